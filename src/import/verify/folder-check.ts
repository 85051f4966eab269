// Reads the library, or one backup, and compares its files with the record.
import { posix } from 'node:path';
import type { LocalEntry } from '../../files/local/entries';
import { mediaKindOf } from '../../files/names/media-kinds';
import { safeName } from '../../files/names/safe-names';
import { attempt } from '../../helpers/attempt';
import { groupBy } from '../../helpers/group-by';
import { leadingParts } from '../../helpers/text';
import { localFileError } from '../../host/file-errors';
import { isWithin } from '../../host/files';
import { hasKind, toWpdError } from '../../protocol/errors';
import type { Job } from '../../transfer/job/job';
import { walkFiles } from '../contents/walk-files';
import { hasTime } from '../library/backup';
import type { Library } from '../library/library';
import { ReadAhead } from './read-ahead';
import type { RecordedFile } from './recorded-files';
import type { Damaged, VerifyReport } from './report';

/** What the checks of all folders share. */
export interface Verification {
  job: Job;
  report: VerifyReport;
  recorded: Map<string, RecordedFile[]>;
  /** Returns a file in any of the folders that was read and has this checksum. */
  intactCopyOf(digest: string): string | undefined;
  /** Each has the size and time with which it was read. */
  damage: { finding: Damaged; file: LocalEntry; digest: string }[];
}

/** Editing a file changes its time, and no edit leaves it empty. */
function damageOf(file: LocalEntry, { times }: RecordedFile): Damaged['reason'] | undefined {
  if (file.size === 0) return 'empty';
  return times.some((time) => hasTime(file.modified.getTime(), time)) ? 'contents' : undefined;
}

/** Returns undefined for a file that has vanished since it was listed. */
const sizeOf = (file: LocalEntry): number | undefined => attempt(() => file.size);

export class FolderCheck {
  /** By recorded checksum, a file in this folder that was read and has it. */
  readonly intact: Map<string, string> = new Map();
  readonly #verification: Verification;
  readonly #folder: Library;
  readonly #isBackup: boolean;
  /** Its files, by their paths below the root. Those that match the record are taken out. */
  readonly #files: Map<string, LocalEntry> = new Map();
  /** The checksums of the files that were read and do not match the record. One that could not be read has none. */
  readonly #digests: Map<LocalEntry, string | undefined> = new Map();
  readonly #unlisted: string[] = [];

  constructor(verification: Verification, folder: Library, isBackup: boolean) {
    this.#verification = verification;
    this.#folder = folder;
    this.#isBackup = isBackup;
  }

  /** Only files that are found this way are ever read or repaired, so no path in the record can lead out of the folder. */
  async list(excluded: string[]): Promise<void> {
    const { job, recorded } = this.#verification;
    const hidden = new Set([...recorded.keys()].filter((to) => /(^|\/)[.#@$]/.test(to)).flatMap(leadingParts));
    job.report('planning', this.#folder.root);
    await walkFiles(this.#folder.root, {
      signal: job.options.signal,
      excluded,
      takesHidden: (path) => hidden.has(path),
      onFile: (file, folder) => void this.#files.set(folder + file.name, file),
      onProblem: (path, error) => {
        this.#unlisted.push(path);
        this.#fail(path, error);
      },
    });
    for (const to of recorded.keys()) this.#expect(this.#files.get(this.#pathOf(to)));
  }

  async check(): Promise<void> {
    const { recorded, report } = this.#verification;
    const lost: RecordedFile[] = [];
    const present = [...recorded.keys()].flatMap((to) => this.#files.get(this.#pathOf(to)) ?? []);
    const reader = new ReadAhead(present);
    try {
      for (const [to, versions] of recorded) {
        const file = this.#files.get(this.#pathOf(to));
        const digest = file && (await this.#read(file, reader));
        const match = versions.find((version) => version.digest === digest);
        if (file && match) this.intact.set(match.digest, file.path);
        else if (file && digest) this.#digests.set(file, digest);
        report.intact += Number(match !== undefined);
        if (file && (match || !digest)) this.#files.delete(this.#pathOf(to));
        // A file that cannot be read has been reported as failed.
        if (digest || !file) lost.push(...versions.filter((version) => version !== match));
      }
    } finally {
      await reader.close();
    }
    this.#explain(await this.#findMoved(lost));
    if (!this.#isBackup) report.unrecorded = [...this.#files.values()].filter(({ name }) => mediaKindOf(name)).length;
  }

  /** Reports the files whose contents lie elsewhere, and returns the others. */
  async #findMoved(lost: RecordedFile[]): Promise<RecordedFile[]> {
    const { report } = this.#verification;
    const sizes = new Set(lost.map(({ size }) => size));
    const mayBeLost = (file: LocalEntry): boolean =>
      sizes.has(sizeOf(file) ?? -1) || (sizes.has(undefined) && mediaKindOf(file.name) !== undefined);
    const unread = lost.length === 0 ? [] : [...this.#files.values()].filter((file) => !this.#digests.has(file));
    const candidates = unread.filter(mayBeLost);
    for (const file of candidates) this.#expect(file);
    await this.#readAll(candidates);

    const wanted = new Set(lost.map(({ digest }) => digest));
    for (const [path, file] of this.#files) {
      const digest = this.#digests.get(file);
      // An empty file is equal to every other empty file.
      if (digest === undefined || !wanted.has(digest) || file.size === 0) continue;
      this.intact.set(digest, file.path);
      this.#files.delete(path);
    }
    return lost.filter((version) => {
      const elsewhere = this.intact.get(version.digest);
      const inPlace = this.#files.get(this.#pathOf(version.to));
      // A second copy must not hide the damage of the first.
      if (elsewhere === undefined || (inPlace && damageOf(inPlace, version))) return true;
      report.moved.push({ ...this.#finding(version.to), to: elsewhere });
      return false;
    });
  }

  /** Sorts the files whose contents are nowhere into damaged, edited and missing ones. */
  #explain(lost: RecordedFile[]): void {
    const { report, recorded } = this.#verification;
    const absent: RecordedFile[] = [];
    for (const [to, versions] of groupBy(lost, (version) => version.to)) {
      const file = this.#files.get(this.#pathOf(to));
      const damaged = file && versions.findLast((version) => damageOf(file, version));
      const current = file && (damaged ?? versions.at(-1));
      if (file && damaged) this.#noteDamage(file, damaged);
      else if (file) report.edited.push(this.#finding(to));
      this.#files.delete(this.#pathOf(to));
      absent.push(...versions.filter((version) => version !== current));
    }
    // A file in a folder that the user has renamed can be damaged too. It still has its name.
    const strays = [...this.#files].filter(([path]) => !recorded.has(path));
    const byName = groupBy(absent.length > 0 ? strays : [], ([, file]) => file.name);
    for (const version of absent) {
      const namesakes = byName.get(posix.basename(version.to)) ?? [];
      const at = namesakes.findIndex(([, file]) => sizeOf(file) !== undefined && damageOf(file, version));
      const [path, file] = (at < 0 ? undefined : namesakes.splice(at, 1)[0]) ?? [];
      const finding = this.#finding(version.to);
      if (path !== undefined && file) {
        this.#files.delete(path);
        this.#noteDamage(file, version);
      } else if (!this.#unlisted.some((folder) => isWithin(folder, finding.path))) report.missing.push(finding);
    }
  }

  #noteDamage(file: LocalEntry, version: RecordedFile): void {
    const finding = { path: file.path, folder: this.#folder.root, reason: damageOf(file, version) ?? 'contents' };
    this.#verification.damage.push({ finding, file, digest: version.digest });
  }

  #finding(to: string): { path: string; folder: string } {
    return { path: this.#folder.pathOf(this.#pathOf(to)), folder: this.#folder.root };
  }

  /** A backup's disk may not take all the names that the library's does. */
  #pathOf(to: string): string {
    if (!this.#isBackup) return to;
    return to
      .split('/')
      .map((name) => safeName(name, this.#folder.rules))
      .join('/');
  }

  #expect(file: LocalEntry | undefined): void {
    const { progress } = this.#verification.job;
    if (!file) return;
    progress.filesTotal++;
    progress.bytesTotal += sizeOf(file) ?? 0;
  }

  async #readAll(files: LocalEntry[]): Promise<void> {
    const reader = new ReadAhead(files);
    try {
      for (const file of files) this.#digests.set(file, await this.#read(file, reader));
    } finally {
      await reader.close();
    }
  }

  /** Returns undefined for a file that cannot be read. */
  async #read(file: LocalEntry, reader: ReadAhead): Promise<string | undefined> {
    const { job, report } = this.#verification;
    const { progress, options } = job;
    const before = progress.bytesDone;
    const onBytes = (done: number): void => {
      progress.bytesDone = before + done;
      job.report('verifying', file.path);
    };
    try {
      const { size } = file;
      const digest = await reader.digestOf(file, options.signal, onBytes);
      report.checked++;
      report.bytes += size;
      return digest;
    } catch (error) {
      if (hasKind(error, 'cancelled')) throw error;
      this.#folder.requirePresent();
      this.#fail(file.path, localFileError(error, `Cannot read ${file.path}`));
      return undefined;
    } finally {
      progress.filesDone++;
    }
  }

  #fail(path: string, error: unknown): void {
    this.#verification.report.failed.push({ path, error: toWpdError(error) });
  }
}
