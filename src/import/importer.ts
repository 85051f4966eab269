// Imports the files of one shot: it fetches, dates, files, backs up and records them.
import { wallText } from '../helpers/wall-clock';
import { explain, isFatal, throwIfAborted } from '../protocol/errors';
import { copyToBackups } from './backup';
import { requireDestinations, type ImportContext } from './context';
import { Dating } from './dating';
import { fileShot } from './filing';
import type { Filed } from './options';
import type { Imported, ShotFiling } from './record';
import type { MediaFile, Shot } from './shots';
import type { BackedUpFile, DatedShot, FetchedFile, FiledFile } from './stages';

function dateFields({ wall, dateFrom }: ShotFiling): Pick<Filed, 'date' | 'dateFrom'> {
  return { date: wall === undefined ? null : wallText(wall), dateFrom };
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

  /** Files that share a name may turn out to be several shots. Pass each to `store`. */
  async fetchAndDate(shot: Shot): Promise<DatedShot[]> {
    const fetched: FetchedFile[] = [];
    requireDestinations(this.#context);
    try {
      for (const file of shot) fetched.push(...(await this.#fetch(file)));
      // Many shots have sidecars with the same contents. Beside a new picture, one that was just read is new too.
      const hasNewPicture = fetched.some(({ kind, earlier }) => kind !== 'sidecar' && !earlier);
      const files = fetched.map((file) =>
        hasNewPicture && file.kind === 'sidecar' && file.staged ? { ...file, earlier: undefined } : file,
      );
      const dated: DatedShot[] = [];
      for (const together of await this.dating.apart(files)) dated.push(await this.#date(together));
      return dated;
    } catch (error) {
      this.#fail(error, fetched, shot);
      return [];
    }
  }

  /** Returns undefined if the shot has failed, which the summary then says. */
  async store(shot: DatedShot): Promise<BackedUpFile[] | undefined> {
    const filed: FiledFile[] = [];
    try {
      for await (const file of this.#file(shot)) filed.push(file);
      const isFresh = ({ earlier }: FiledFile): boolean => !earlier;
      const backedUp = [
        ...filed.filter((file) => !isFresh(file)).map((file) => ({ ...file, backups: [] })),
        ...(await copyToBackups(this.#context.backups, filed.filter(isFresh))),
      ];
      this.#record(backedUp);
      for (const { staged } of shot.files) staged?.part.discard();
      return backedUp;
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
  async #fetch(file: MediaFile): Promise<FetchedFile[]> {
    const { job, history, staging } = this.#context;
    const { object } = file;
    const earlier = history.known(object);
    throwIfAborted(job.options.signal);
    try {
      const staged = earlier
        ? undefined
        : await job.counting(object, async (onBytes) => staging?.fetch(object, onBytes));
      if (!staged) return [{ ...file, size: object.size, earlier }];
      const { part, digest } = staged;
      return [{ ...file, staged, size: part.size, data: part.path, earlier: history.byDigest(object, digest) }];
    } catch (error) {
      job.fail(object.path, explain(error, `Cannot import ${object.path}`));
      return [];
    }
  }

  /** A file that comes later than the rest of its shot gets their date and suffix. */
  async #date(files: FetchedFile[]): Promise<DatedShot> {
    const settled = files.find(({ kind, earlier }) => earlier?.shot && kind !== 'sidecar')?.earlier?.shot;
    return { files, date: settled ?? (await this.dating.dateOf(files)) };
  }

  async *#file({ files, date }: DatedShot): AsyncGenerator<FiledFile> {
    const { job, summary, library, naming } = this.#context;
    for (const file of files) {
      const { object, earlier } = file;
      if (!earlier) continue;
      const reported = this.skipAsImported(object.path, earlier);
      yield { ...file, to: earlier.to, shot: earlier.shot, isNew: false, reported };
    }
    const fresh = files.filter(({ earlier }) => !earlier);
    if (fresh.length === 0) return;
    const facts = { ...date, leadKind: files[0]?.kind ?? 'other' };
    for await (const [{ file }, target, number] of fileShot(job, library, naming, facts, fresh)) {
      const { object, size, staged } = file;
      const shot = { ...date, number };
      const reported = { path: object.path, to: target.path, ...dateFields(shot) };
      if (target.isThere) summary.skipped.push(Object.assign(reported, { reason: 'same' as const }));
      else summary.copied.push(Object.assign(reported, { size }, staged?.copied));
      if (!target.isThere) summary.bytes += size ?? 0;
      yield { ...file, to: [...target.folders, target.name].join('/'), shot, isNew: !target.isThere, reported };
    }
  }

  /** The record is written last. A run that is interrupted before then reads the files again, and finds them in the library. */
  #record(files: readonly BackedUpFile[]): void {
    const { history, record } = this.#context;
    const entries = files.flatMap(
      ({ object, staged, to, shot }) => (staged && history.newEntry(object, { digest: staged.digest, to, shot })) ?? [],
    );
    record.append(entries);
  }
}
