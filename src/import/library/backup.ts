// A folder that holds a second copy of each imported file, under the path that the file has in the library.
import { lstatSync, realpathSync, statSync, utimesSync } from 'node:fs';
import { isMissingOrEmpty } from '../../files/local/folder-guard';
import { mediaKindOf } from '../../files/names/media-kinds';
import { safeName } from '../../files/names/safe-names';
import { attempt } from '../../helpers/attempt';
import { groupBy } from '../../helpers/group-by';
import { phrase } from '../../helpers/phrases';
import { locally } from '../../host/file-errors';
import { childPath, isWithin, modifiedTime, toFileTime } from '../../host/files';
import { mountPointOf } from '../../host/mounts';
import { explain, isFatal, throwIfAborted, WpdError } from '../../protocol/errors';
import type { Job } from '../../transfer/job/job';
import { pathBelowRoot } from '../contents/known-files';
import type { BackupSummary } from '../options';
import type { Imported, ImportRecord } from '../record';
import { shotKeyOf, splitMediaName } from '../shots';
import type { BackedUpFile, FiledFile } from '../stages';
import { storeTogether } from './filing';
import type { Library, Target } from './library';

/** A file in the library. */
interface LibraryFile {
  /** Below the library, with slashes. */
  to: string;
  /** Where its data is, if that is not at `to`. */
  source?: string;
  /** Its shot's suffix; 1 is none. */
  number: number;
  size: number | null;
  /** Whether an earlier run imported it. */
  isEarlier: boolean;
}

/** Compares a file's time with one that it was given. FAT keeps times to two seconds, and exFAT to a hundredth. */
export function hasTime(kept: number, given: number): boolean {
  return Math.abs(kept - given) < (kept % 1000 === 0 ? 2000 : 10);
}

function withoutNumber(name: string, number: number): string {
  const [stem, extensions] = splitMediaName(name);
  return number > 1 && stem.endsWith(`-${number}`) ? stem.slice(0, stem.lastIndexOf('-')) + extensions : name;
}

export class Backup {
  readonly folder: Library;
  readonly summary: BackupSummary;
  /** The size of the files that `catchUp` will copy. */
  missingBytes = 0;
  readonly #job: Job;
  readonly #library: Library;
  readonly #record: ImportRecord;
  readonly #missing: Map<string, LibraryFile> = new Map();
  /** Where the record says that its disk is mounted. */
  #notedMountPoint: string | undefined;
  #mountPoint: string | undefined;
  #holdsFiles = false;

  constructor(job: Job, folder: Library, library: Library, record: ImportRecord) {
    this.folder = folder;
    this.summary = { folder: folder.root, copied: 0, caughtUp: 0, bytes: 0 };
    this.#job = job;
    this.#library = library;
    this.#record = record;
  }

  /** Finds what it lacks, and refuses a backup that an earlier run wrote and that is not there now. */
  findMissing(mayBeNew: boolean): void {
    const { root, base } = this.folder;
    const visit = (entry: Imported): void => this.#noteIfMissing(entry);
    const before = (this.#notedMountPoint = this.#record.readAll(visit).get(root));
    const now = (this.#mountPoint = locally(`Cannot read ${base}`, () => mountPointOf(base)));
    const isUnmounted = before !== undefined && before !== now && isWithin(now, before);
    if (before !== undefined && !mayBeNew && (isUnmounted || isMissingOrEmpty(root))) {
      const cause = isUnmounted ? `no disk is mounted at ${before}` : 'its folder is missing or empty';
      throw new WpdError('local', `The backup in ${root} is not there: ${cause}`, {
        advice: `Connect and mount its disk. ${phrase('startNewBackup')}`,
      });
    }
    if (statSync(base).dev === statSync(this.#library.base).dev)
      this.#job.warn(`The backup ${root} is on the same disk as the library, so one failure can take both`);
  }

  /** Copies what earlier runs imported without it. The device is not read. */
  async catchUp(): Promise<void> {
    const job = this.#job;
    job.progress.filesTotal += this.#missing.size;
    for (const { size } of this.#missing.values()) job.progress.bytesTotal += size ?? 0;
    const shotOf = ({ to, number }: LibraryFile): string => shotKeyOf(withoutNumber(to, number)) + `\0${number}`;
    for (const files of groupBy(this.#missing.values(), shotOf).values()) {
      const path = this.#library.pathOf(files[0]?.to ?? '');
      const size = files.reduce((sum, file) => sum + (file.size ?? 0), 0);
      throwIfAborted(job.options.signal);
      try {
        await job.counting({ path, size }, () => this.copy(files));
      } catch (error) {
        this.folder.requirePresent();
        job.fail(path, explain(error, `Cannot back up ${path}`));
      }
      job.progress.filesDone += files.length - 1;
    }
    if (this.#holdsFiles) this.#noteInRecord();
  }

  /** Takes the files of one shot, and gives where each is now. What it has already is compared, and not copied again. */
  async copy<File extends LibraryFile>(files: File[]): Promise<Map<File, Target>> {
    const { dryRun, signal } = this.#job.options;
    const items = files.map((file) => {
      const names = this.#namesOf(file.to);
      const name = withoutNumber(names.pop() ?? '', file.number);
      const data = dryRun ? undefined : (file.source ?? this.#library.pathOf(file.to));
      const size = data ? locally(`Cannot read ${data}`, () => statSync(data).size) : file.size;
      return { file, incoming: { names: [...names, name], size, data, isSidecar: mediaKindOf(name) === 'sidecar' } };
    });
    const targets = new Map<File, Target>();
    for await (const [{ file, incoming }, target] of storeTogether(
      this.folder,
      items,
      files[0]?.number,
      'copy',
      signal,
    )) {
      const { data, size } = incoming;
      targets.set(file, target);
      if (!target.isThere) {
        this.summary.copied++;
        this.summary.caughtUp += Number(file.isEarlier);
        this.summary.bytes += size ?? 0;
      } else if (data) {
        // With the library's time, it need not be read again on the next run.
        attempt(() => utimesSync(target.path, new Date(), toFileTime(modifiedTime(statSync(data)))));
      }
      this.#noteInRecord();
    }
    return targets;
  }

  /** From then on, an empty folder in its place is taken for a disk that is not mounted. */
  #noteInRecord(): void {
    if (this.#job.options.dryRun || !this.#mountPoint || this.#mountPoint === this.#notedMountPoint) return;
    this.#record.appendBackup(this.folder.root, this.#mountPoint);
    this.#notedMountPoint = this.#mountPoint;
  }

  /** It goes by size and time, so that a run with nothing new reads no file. */
  #noteIfMissing({ to, time: onDevice, modified, shot }: Imported): void {
    if (typeof to !== 'string' || this.#missing.has(to)) return;
    const time = modified ?? onDevice;
    const path = this.#library.pathOf(to);
    const own = attempt(() => lstatSync(path, { throwIfNoEntry: false }));
    if (!own?.isFile()) return;
    const inBackup = this.#namesOf(to).reduce(childPath, this.folder.root);
    const copy = attempt(() => lstatSync(inBackup, { throwIfNoEntry: false }));
    if (copy?.isFile()) {
      const isEditedSince = time !== null && hasTime(copy.mtimeMs, time) && !hasTime(own.mtimeMs, time);
      const isKept = isEditedSince || (copy.size === own.size && hasTime(copy.mtimeMs, own.mtimeMs));
      this.#holdsFiles ||= isKept;
      if (isKept) return;
    }
    // A path in the record may leave the library, by `..` or through a link.
    if (!isWithin(this.#library.root, attempt(() => realpathSync.native(path)) ?? '') || /(^|\/)\.\.\//.test(to))
      return;
    this.#missing.set(to, { to, number: shot?.number ?? 1, size: own.size, isEarlier: true });
    if (copy?.size !== own.size) this.missingBytes += own.size;
  }

  #namesOf(to: string): string[] {
    return to.split('/').map((name) => safeName(name, this.folder.rules));
  }
}

/** Copies the files of one shot to every backup. If one backup fails, the others still get their copies. */
export async function copyToBackups<File extends FiledFile>(
  backups: Backup[],
  files: readonly File[],
): Promise<(File & BackedUpFile)[]> {
  const items = files.map((file) => {
    const { copy, shot, size, earlier } = file;
    // A file from a known folder has the same path in the backup as it has there.
    const to = file.to ?? (copy ? pathBelowRoot(copy) : '');
    return {
      file,
      to,
      source: copy?.path,
      number: shot?.number ?? 1,
      size,
      isEarlier: earlier !== undefined,
      paths: [] as string[],
    };
  });
  const failures: unknown[] = [];
  for (const backup of backups) {
    try {
      for (const [{ file, paths }, { path }] of await backup.copy(items)) {
        paths.push(path);
        Object.assign(file.reported, { backups: paths }, backup === backups[0] && { backup: path });
      }
    } catch (error) {
      if (isFatal(error)) throw error;
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
  return items.map(({ file, paths }) => ({ ...file, backups: paths }));
}
