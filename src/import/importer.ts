// One shot's way: fetched, dated, filed, backed up, recorded, and with --move deleted from the device.
import { existsSync } from 'node:fs';
import { sep } from 'node:path';
import type { DeviceTree } from '../files/device/device-tree';
import { LocalEntry } from '../files/local/entries';
import { LocalSource } from '../files/local/local-source';
import { requireIndependentCopy } from '../files/proof/independent-copy';
import { proveCopy } from '../files/proof/prove-copy';
import { commonHash } from '../files/reading';
import { wallText } from '../helpers/wall-clock';
import { haveSameBytes } from '../host/file-contents';
import { localFileError } from '../host/file-errors';
import { explain, isFatal, throwIfAborted, WpdError } from '../protocol/errors';
import type { Job } from '../transfer/job/job';
import type { Backup } from './backup';
import { Dating } from './dating';
import { fileShot, type Naming, type Parcel } from './filing';
import type { ImportHistory } from './history';
import type { Library, Place } from './library';
import type { Filed, MediaImportSummary } from './options';
import type { Imported, ImportRecord, ShotFiling } from './record';
import type { Shot } from './shots';
import type { Staged, Staging } from './staging';

export interface Setting {
  job: Job;
  tree: DeviceTree;
  library: Library;
  backups: Backup[];
  naming: Naming;
  record: ImportRecord;
  history: ImportHistory;
  /** None in a dry run. */
  staging: Staging | undefined;
}

interface Member extends Parcel {
  /** What the record says of it. */
  earlier?: Imported;
  staged?: Staged;
  /** Its entry in the summary, once it is in the library. */
  filed?: Partial<Filed>;
  shot?: ShotFiling;
  /** This run has written the library's copy. */
  isNew?: boolean;
}

function dateFields({ wall, dateFrom }: ShotFiling): Pick<Filed, 'date' | 'dateFrom'> {
  return { date: wall === undefined ? null : wallText(wall), dateFrom };
}

export class Importer {
  readonly dating: Dating = new Dating();
  /** The files that --move has left because the library no longer has them as they were. */
  unmatched = 0;
  readonly #setting: Setting;
  readonly #job: Job;
  readonly #summary: MediaImportSummary;

  constructor(setting: Setting) {
    this.#setting = setting;
    this.#job = setting.job;
    this.#summary = setting.job.summary as MediaImportSummary;
  }

  skipAsImported(path: string, { to, shot }: Imported): Partial<Filed> {
    const { root } = this.#setting.library;
    const entry = { path, reason: 'imported' as const, to: to && root + sep + to.replaceAll('/', sep) };
    if (shot) Object.assign(entry, dateFields(shot));
    this.#summary.skipped.push(entry);
    return entry;
  }

  async importShot(shot: Shot): Promise<void> {
    const members: Member[] = [];
    this.#requireFolders();
    try {
      await this.#fetch(shot, members);
      for (const together of await this.dating.apart(members)) {
        await this.#file(together);
        if (this.#job.options.move) await this.#keepOnlyProven(together);
        await this.#backUp(together);
      }
      this.#record(members);
    } catch (error) {
      if (isFatal(error)) for (const { staged } of members.splice(0)) staged?.part.close();
      else this.#requireFolders();
      const unfiled = members.filter(({ filed }) => !filed);
      for (const { object } of unfiled.length > 0 ? unfiled : shot)
        this.#job.fail(object.path, explain(error, `Cannot import ${object.path}`));
      return;
    } finally {
      for (const { staged } of members) staged?.part.discard();
    }
    if (this.#job.options.move) for (const member of members) await this.#removeOriginal(member);
  }

  /** A disk that has gone ends the job, and is not reported as a fault of each file. */
  #requireFolders(): void {
    this.#setting.library.requirePresent();
    for (const { folder } of this.#setting.backups) folder.requirePresent();
  }

  #belowLibrary(path: string): string {
    return path.slice(this.#setting.library.root.length).split(sep).filter(Boolean).join('/');
  }

  async #fetch(shot: Shot, members: Member[]): Promise<void> {
    const job = this.#job;
    const { history, staging } = this.#setting;
    for (const file of shot) {
      const { object } = file;
      const earlier = history.known(object);
      const member: Member = { ...file, size: object.size, earlier };
      throwIfAborted(job.options.signal);
      try {
        if (!earlier) member.staged = await job.counting(object, async (onBytes) => staging?.fetch(object, onBytes));
        const { part, digest } = member.staged ?? {};
        if (part && digest)
          Object.assign(member, { size: part.size, data: part.path, earlier: history.byDigest(object, digest) });
        members.push(member);
      } catch (error) {
        job.fail(object.path, explain(error, `Cannot import ${object.path}`));
      }
    }
    // Many shots have sidecars with the same contents. Beside a new picture, one that was just read is new too.
    if (members.some(({ kind, earlier }) => kind !== 'sidecar' && !earlier))
      for (const member of members) if (member.kind === 'sidecar' && member.staged) member.earlier = undefined;
  }

  /** A file that comes later than the rest of its shot joins them. */
  async #file(members: Member[]): Promise<void> {
    const { library, naming } = this.#setting;
    for (const member of members.filter(({ earlier }) => earlier)) {
      const earlier = member.earlier as Imported;
      Object.assign(member, { shot: earlier.shot, filed: this.skipAsImported(member.object.path, earlier) });
    }
    const fresh = members.filter(({ earlier }) => !earlier);
    if (fresh.length === 0) return;
    const settled = members.find(({ kind, shot }) => shot && kind !== 'sidecar')?.shot;
    const date = settled ?? (await this.dating.dateOf(members));
    const facts = { ...date, leadKind: members[0]?.kind ?? 'other' };
    for await (const [{ file: member }, place, number] of fileShot(this.#job, library, naming, facts, fresh)) {
      member.isNew = !place.isThere;
      member.shot = { ...date, number };
      member.filed = this.#report(member, place, member.shot);
    }
  }

  #report({ object, size, staged }: Member, { path: to, isThere }: Place, shot: ShotFiling): Filed {
    const summary = this.#summary;
    const filed = { path: object.path, to, ...dateFields(shot) };
    if (isThere) summary.skipped.push(Object.assign(filed, { reason: 'same' as const }));
    else summary.copied.push(Object.assign(filed, { size }, staged?.copied));
    if (!isThere) summary.bytes += size ?? 0;
    return filed;
  }

  /** The record is no proof: a file that it names is compared with the library's, which the user may have changed. */
  async #keepOnlyProven(members: Member[]): Promise<void> {
    const job = this.#job;
    const { tree } = this.#setting;
    for (const member of members.filter(({ earlier }) => earlier)) {
      const copy = member.filed?.to;
      job.report('verifying', member.object.path);
      try {
        if (copy && existsSync(copy)) {
          if (job.options.dryRun) continue;
          await requireIndependentCopy(tree, member.object, { path: copy, root: this.#setting.library.root });
          if (await commonHash(tree.read(member.object), new LocalSource(copy), tree.signal)) continue;
        }
        this.unmatched++;
      } catch (error) {
        job.fail(member.object.path, explain(error, `Cannot move ${member.object.path}`));
      }
      member.filed = undefined;
    }
  }

  /** What was imported earlier has been caught up by its size and time. Before --move deletes it, it is compared. */
  async #backUp(members: Member[]): Promise<void> {
    const { backups } = this.#setting;
    if (backups.length === 0) return;
    const files = members.flatMap(({ filed, earlier, shot, size }) =>
      filed?.to && (this.#job.options.move || !earlier)
        ? { filed, to: this.#belowLibrary(filed.to), number: shot?.number ?? 1, size, isEarlier: earlier !== undefined }
        : [],
    );
    const failures: unknown[] = [];
    for (const backup of backups) {
      try {
        for (const [{ filed }, { path }] of await backup.copy(files)) {
          if (backup === backups[0]) filed.backup = path;
          (filed.backups ??= []).push(path);
        }
      } catch (error) {
        // The other backups still get their copies.
        if (isFatal(error)) throw error;
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
  }

  /** Last, so that a run which is cut before it reads the files again, and finds them there. */
  #record(members: Member[]): void {
    const { history, record } = this.#setting;
    const entries = members.flatMap(({ object, staged, earlier, filed, shot }) => {
      const to = earlier ? earlier.to : filed?.to && this.#belowLibrary(filed.to);
      return (staged && history.newEntry(object, { digest: staged.digest, to, shot })) ?? [];
    });
    record.append(entries);
  }

  async #removeOriginal({ object, filed, isNew }: Member): Promise<void> {
    const job = this.#job;
    const { tree, library, backups } = this.#setting;
    if (!filed?.to) return;
    try {
      if (!job.options.dryRun) {
        const copies = [filed.to, ...(filed.backups ?? [])];
        for (const [index, folder] of [library, ...backups.map((backup) => backup.folder)].entries()) {
          const path = copies[index];
          if (!path || (index > 0 && !(await haveSameBytes(filed.to, path, job.options.signal))))
            throw new WpdError('local', 'It was kept on the device: its backup differs from it');
          folder.flushWayTo(path);
          const others = copies.slice(0, index);
          await proveCopy(tree, object, {
            file: new LocalEntry(object.name, path, 'file'),
            root: folder.root,
            others,
            isNew: index === 0 && isNew,
          });
        }
        this.#requireFolders();
        await tree.remove(object);
      }
      job.summary.deleted.push({ path: object.path });
    } catch (error) {
      if (!isFatal(error)) this.#requireFolders();
      job.fail(object.path, explain(localFileError(error, `Cannot read ${filed.to}`), `Cannot move ${object.path}`));
    }
  }
}
