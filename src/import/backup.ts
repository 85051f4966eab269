// A folder that holds a second copy of each imported file, under the path that the file has in the library.
import { lstatSync, realpathSync, statSync, utimesSync, type Stats } from 'node:fs';
import { isMissingOrEmpty } from '../files/local/folder-guard';
import { mediaKindOf } from '../files/names/media-kinds';
import { safeName } from '../files/names/safe-names';
import { attempt } from '../helpers/attempt';
import { groupBy } from '../helpers/group-by';
import { locally } from '../host/file-errors';
import { childPath, isWithin, modifiedTime, toFileTime } from '../host/files';
import { mountPointOf } from '../host/mounts';
import { explain, throwIfAborted, WpdError } from '../protocol/errors';
import type { Job } from '../transfer/job/job';
import { placeTogether } from './filing';
import type { Library, Place } from './library';
import type { BackupSummary } from './options';
import type { Imported, ImportRecord } from './record';
import { shotKeyOf, splitMediaName } from './shots';

/** A file in the library. */
interface LibraryFile {
  /** Below the library, with slashes. */
  to: string;
  /** Its shot's suffix; 1 is none. */
  number: number;
  size: number | null;
  /** The run did not file it; an earlier one did. */
  isEarlier: boolean;
}

/** FAT keeps times to two seconds, and exFAT to a hundredth. */
function hasTime(stats: Stats, time: number): boolean {
  return Math.abs(stats.mtimeMs - time) < (stats.mtimeMs % 1000 === 0 ? 2000 : 10);
}

function withoutNumber(name: string, number: number): string {
  const [stem, extensions] = splitMediaName(name);
  return number > 1 && stem.endsWith(`-${number}`) ? stem.slice(0, stem.lastIndexOf('-')) + extensions : name;
}

export class Backup {
  readonly folder: Library;
  readonly summary: BackupSummary;
  /** What catching up will write. */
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
  survey(mayBeNew: boolean): void {
    const { root, base } = this.folder;
    const visit = (entry: Imported): void => this.#noteIfMissing(entry);
    const before = (this.#notedMountPoint = this.#record.readAll(visit).get(root));
    const now = (this.#mountPoint = locally(`Cannot read ${base}`, () => mountPointOf(base)));
    const isUnmounted = before !== undefined && before !== now && isWithin(now, before);
    if (before !== undefined && !mayBeNew && (isUnmounted || isMissingOrEmpty(root))) {
      const cause = isUnmounted ? `no disk is mounted at ${before}` : 'its folder is missing or empty';
      throw new WpdError('local', `The backup in ${root} is not there: ${cause}`, {
        advice: 'Connect and mount its disk. To start a new backup in that place, run this once with --new-backup.',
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
      const path = this.#inLibrary(files[0]?.to ?? '');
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
  async copy<File extends LibraryFile>(files: File[]): Promise<Map<File, Place>> {
    const { dryRun, signal } = this.#job.options;
    const items = files.map((file) => {
      const names = this.#namesOf(file.to);
      const name = withoutNumber(names.pop() ?? '', file.number);
      const data = dryRun ? undefined : this.#inLibrary(file.to);
      const size = data ? locally(`Cannot read ${data}`, () => statSync(data).size) : file.size;
      return { file, arrival: { names: [...names, name], size, data, isSidecar: mediaKindOf(name) === 'sidecar' } };
    });
    const places = new Map<File, Place>();
    for await (const [{ file, arrival }, place] of placeTogether(
      this.folder,
      items,
      files[0]?.number,
      'copy',
      signal,
    )) {
      const { data, size } = arrival;
      places.set(file, place);
      if (!place.isThere) {
        this.summary.copied++;
        this.summary.caughtUp += Number(file.isEarlier);
        this.summary.bytes += size ?? 0;
      } else if (data) {
        // With the library's time, it need not be read again on the next run.
        attempt(() => utimesSync(place.path, new Date(), toFileTime(modifiedTime(statSync(data)))));
      }
      this.#noteInRecord();
    }
    return places;
  }

  /** From then on, an empty folder in its place is taken for a disk that is not mounted. */
  #noteInRecord(): void {
    if (this.#job.options.dryRun || !this.#mountPoint || this.#mountPoint === this.#notedMountPoint) return;
    this.#record.appendBackup(this.folder.root, this.#mountPoint);
    this.#notedMountPoint = this.#mountPoint;
  }

  /** It goes by size and time, so that a run with nothing new reads no file. */
  #noteIfMissing({ to, time, shot }: Imported): void {
    if (typeof to !== 'string' || this.#missing.has(to)) return;
    const path = this.#inLibrary(to);
    const own = attempt(() => lstatSync(path, { throwIfNoEntry: false }));
    if (!own?.isFile()) return;
    const place = this.#namesOf(to).reduce(childPath, this.folder.root);
    const copy = attempt(() => lstatSync(place, { throwIfNoEntry: false }));
    if (copy?.isFile()) {
      const isEditedSince = time !== null && hasTime(copy, time) && !hasTime(own, time);
      const isKept = isEditedSince || (copy.size === own.size && hasTime(copy, own.mtimeMs));
      this.#holdsFiles ||= isKept;
      if (isKept) return;
    }
    // A path in the record may leave the library, by `..` or through a link.
    if (!isWithin(this.#library.root, attempt(() => realpathSync.native(path)) ?? '') || /(^|\/)\.\.\//.test(to))
      return;
    this.#missing.set(to, { to, number: shot?.number ?? 1, size: own.size, isEarlier: true });
    if (copy?.size !== own.size) this.missingBytes += own.size;
  }

  #inLibrary(to: string): string {
    return to.split('/').reduce(childPath, this.#library.root);
  }

  #namesOf(to: string): string[] {
    return to.split('/').map((name) => safeName(name, this.folder.rules));
  }
}
