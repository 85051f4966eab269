// Imports the files of one shot: it fetches, dates, files, backs up and records them.
import { lstatSync } from 'node:fs';
import { attempt } from '../helpers/attempt';
import { wallText } from '../helpers/wall-clock';
import { modifiedTime } from '../host/files';
import { explain, isFatal, throwIfAborted } from '../protocol/errors';
import { pathBelowRoot, type LocalCopy } from './contents/known-files';
import { requireDestinations, type ImportContext } from './context';
import { Dating } from './dating';
import { copyToBackups } from './library/backup';
import { fileShot } from './library/filing';
import type { Filed } from './options';
import { shiftedWall, type Imported, type ShotFiling } from './record';
import type { MediaFile, Shot } from './shots';
import type { BackedUpFile, DatedShot, FetchedFile, FiledFile, StoredShot } from './stages';

function dateFields(shot: ShotFiling): Pick<Filed, 'date' | 'dateFrom'> {
  const wall = shiftedWall(shot);
  return { date: wall === undefined ? null : wallText(wall), dateFrom: shot.dateFrom };
}

/** Damage shows as other contents under the old time, so the record needs that time where it is not the device's. */
function ownTime({ object, copy, earlier, isNew }: FiledFile): number | undefined {
  if (!copy || earlier || (isNew && object.modified)) return undefined;
  const time = attempt(() => modifiedTime(lstatSync(copy.path)).getTime());
  return time === object.modified?.getTime() ? undefined : time;
}

export class Importer {
  readonly dating: Dating = new Dating();
  readonly #context: ImportContext;

  constructor(context: ImportContext) {
    this.#context = context;
  }

  /** Adds a file that the record knows to the summary, and returns its entry there. */
  skipAsImported(path: string, { to, shot }: Imported): Partial<Filed> {
    const { library, summary } = this.#context;
    const entry = { path, reason: 'imported' as const, to: to && library.pathOf(to) };
    if (shot) Object.assign(entry, dateFields(shot));
    summary.skipped.push(entry);
    return entry;
  }

  /**
   * Files that share a name may turn out to be several shots: pass each to `store`. `lacksFile` says that a filter has
   * left out part of the shot. The device may begin on `next`.
   */
  async fetchAndDate(shot: Shot, lacksFile: boolean, next?: Shot): Promise<DatedShot[]> {
    const fetched: FetchedFile[] = [];
    requireDestinations(this.#context);
    try {
      for (const [index, file] of shot.entries())
        fetched.push(...(await this.#fetch(file, shot[index + 1] ?? next?.[0])));
      // Many shots have sidecars with the same contents. Beside a new picture, one that was just read is new too.
      const hasNewPicture = fetched.some(({ kind, earlier }) => kind !== 'sidecar' && !earlier);
      const files = fetched.map((file) =>
        hasNewPicture && file.kind === 'sidecar' && file.staged ? { ...file, earlier: undefined } : file,
      );
      const isWhole = !lacksFile && files.length === shot.length;
      const dated: DatedShot[] = [];
      for (const together of await this.dating.apart(files))
        dated.push({ date: await this.#date(together), files: await this.#recognise(together), isWhole });
      return dated;
    } catch (error) {
      this.#fail(error, fetched, shot);
      return [];
    }
  }

  /** Returns undefined if the shot has failed, which the summary then says. */
  async store(shot: DatedShot): Promise<StoredShot | undefined> {
    const filed: FiledFile[] = [];
    try {
      for await (const file of this.#file(shot)) filed.push(file);
      const isFresh = ({ earlier, to }: FiledFile): boolean => !earlier && to !== undefined;
      const backedUp = [
        ...filed.filter((file) => !isFresh(file)).map((file) => ({ ...file, backups: [] })),
        ...(await copyToBackups(this.#context.backups, filed.filter(isFresh))),
      ];
      this.#record(backedUp);
      for (const { staged } of shot.files) staged?.part.discard();
      return { ...shot, files: backedUp };
    } catch (error) {
      const unfiled = shot.files.filter(({ object }) => !filed.some((file) => file.object === object));
      this.#fail(error, shot.files, unfiled.length > 0 ? unfiled : shot.files);
      return undefined;
    }
  }

  /** After an error that ends the job, the staged files stay, so that the next run can resume them. */
  #fail(error: unknown, fetched: readonly FetchedFile[], failed: readonly MediaFile[]): void {
    for (const { staged } of fetched) staged?.part[isFatal(error) ? 'close' : 'discard']();
    if (!isFatal(error)) requireDestinations(this.#context);
    for (const { object } of failed)
      this.#context.job.fail(object.path, explain(error, `Cannot import ${object.path}`));
  }

  /** Returns nothing for a file that has failed. */
  async #fetch(file: MediaFile, next: MediaFile | undefined): Promise<FetchedFile[]> {
    const { job, summary, history, staging } = this.#context;
    const { object } = file;
    const earlier = history.known(object);
    const upcoming = next && !history.known(next.object) ? next.object : undefined;
    throwIfAborted(job.options.signal);
    try {
      const staged = earlier
        ? undefined
        : await job.counting(object, async (onBytes) => staging?.fetch(object, onBytes, upcoming));
      if (!staged) return [{ ...file, size: object.size, earlier }];
      if (summary.compared !== undefined) summary.compared++;
      const { part, digest } = staged;
      return [{ ...file, staged, size: part.size, data: part.path, earlier: history.byDigest(object, digest) }];
    } catch (error) {
      job.fail(object.path, explain(error, `Cannot import ${object.path}`));
      return [];
    }
  }

  /** A file that comes later than the rest of its shot gets their date and suffix. */
  async #date(files: FetchedFile[]): Promise<DatedShot['date']> {
    const settled = files.find(({ kind, earlier }) => earlier?.shot && kind !== 'sidecar')?.earlier?.shot;
    return settled ?? { ...(await this.dating.dateOf(files)), shift: this.#context.options.timeShift || undefined };
  }

  /** Looks for each new file among those that the user has. A shot's sidecars come after its pictures. */
  async #recognise(files: FetchedFile[]): Promise<FetchedFile[]> {
    const { known } = this.#context;
    const pictures: LocalCopy[] = [];
    const recognised: FetchedFile[] = [];
    for (const file of files) {
      const { object, staged, kind, earlier } = file;
      let found: LocalCopy | undefined;
      if (!earlier && kind === 'sidecar') found = await known.copyOfSidecar(object, staged, pictures);
      else if (!earlier) found = await known.copyOfFetched(object, staged);
      if (found && kind !== 'sidecar') pictures.push(found);
      recognised.push(found ? { ...file, found } : file);
    }
    return recognised;
  }

  async *#file({ files, date }: DatedShot): AsyncGenerator<FiledFile> {
    const { job, summary, library, naming } = this.#context;
    for (const file of files) {
      const { object, earlier } = file;
      if (!earlier) continue;
      const reported = this.skipAsImported(object.path, earlier);
      const copy = reported.to === undefined ? undefined : { path: reported.to, root: library.root };
      yield { ...file, to: earlier.to, copy, shot: earlier.shot, isNew: false, reported };
    }
    const fresh = files.filter(({ earlier }) => !earlier);
    if (fresh.length === 0) return;
    const facts = { ...date, lead: files[0] as FetchedFile };
    for await (const [{ file }, target, number] of fileShot(job, library, naming, facts, fresh)) {
      const { object, size, staged, found } = file;
      const shot = { ...date, number };
      const isNew = !target.isThere && !found;
      const copy = (target.isThere ? undefined : found) ?? { path: target.path, root: library.root };
      const reported = { path: object.path, to: copy.path, ...dateFields(shot) };
      if (isNew) summary.copied.push(Object.assign(reported, { size }, staged?.copied));
      else summary.skipped.push(Object.assign(reported, { reason: 'same' as const }));
      if (isNew) summary.bytes += size ?? 0;
      if (isNew) job.warnIfEmptyVideo(object.path, size);
      yield { ...file, to: copy.root === library.root ? pathBelowRoot(copy) : undefined, copy, shot, isNew, reported };
    }
  }

  /** The record is written last. A run that is interrupted before then reads the files again, and finds them in the library. */
  #record(files: readonly BackedUpFile[]): void {
    const { history, record } = this.#context;
    const entries = files.flatMap((file) => {
      const { object, staged, to, shot } = file;
      const facts = staged && { digest: staged.digest, to, shot, size: staged.part.size, modified: ownTime(file) };
      return (facts && history.newEntry(object, facts)) ?? [];
    });
    record.append(entries);
  }
}
