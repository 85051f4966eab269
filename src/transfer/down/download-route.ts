import { lutimesSync, mkdirSync, rmdirSync, rmSync, unlinkSync } from 'node:fs';
import type { ObjectInfo } from '../../operations/objects/description';
import type { Listing } from '../../operations/objects/listing';
import { getProperties } from '../../operations/objects/properties';
import { attempt } from '../../helpers/attempt';
import { fold } from '../../helpers/text';
import { locally } from '../../host/file-errors';
import { childPath, flushToDisk, toFileTime } from '../../host/files';
import { retryWhileLocked } from '../../host/held-files';
import { unlessRefused } from '../../protocol/errors';
import { asString } from '../../protocol/values';
import { shortHash } from '../../stored/short-hash';
import type { Job } from '../job/job';
import type { Copied } from '../job/summary';
import { Backups } from '../keep/backups';
import { Rescues } from '../../files/device/rescues';
import { FolderGuard } from '../../files/local/folder-guard';
import { freeSpaceIn, listLocal, LocalEntry, realLocalPath } from '../../files/local/entries';
import { localNameRules, safeName, type NameRules } from '../../files/names/safe-names';
import { isAsideName, mayBeGhost, parseDownloadName, realNameIn } from '../../files/names/temporary-names';
import type { Entry, FileStep, FolderStep, Route, Verdict } from '../plan/route';
import { Sameness } from '../plan/sameness';
import { downloadFile } from './download-file';
import { fingerprintOf } from '../../files/local/fetch-part';
import { canTakeOver, isAbandoned } from '../../files/local/part-file';
import { proveEarlierCopy, requireSafeCopy } from './remove-original';

type File = FileStep<ObjectInfo, LocalEntry>;

export class DownloadRoute implements Route<ObjectInfo, LocalEntry> {
  readonly #job: Job;
  readonly #base: string;
  readonly #guard: FolderGuard;
  readonly #rules: NameRules;
  readonly #sameness: Sameness;
  readonly backups: Backups;
  readonly #rescues: Rescues;
  /** The folders that hold what wpd keeps. */
  readonly #ownFolders: (string | undefined)[];
  readonly #resumable: Map<File, LocalEntry> = new Map();

  /** `base` is a local folder that exists, on the destination's disk. */
  constructor(job: Job, base: string) {
    this.#job = job;
    this.#base = base;
    this.#guard = new FolderGuard(base);
    this.#rules = localNameRules(base);
    this.#sameness = new Sameness(job, true);
    this.backups = new Backups(job, base);
    this.#rescues = new Rescues(job);
    this.#ownFolders = [this.backups.chosenFolder, attempt(() => realLocalPath(job.device.home))];
  }

  asSources(objects: ObjectInfo[]): ObjectInfo[] {
    // A thumbnail's size is not the file's.
    if (this.#job.resource) return objects.map((object) => ({ ...object, size: null }));
    let sources = objects;
    for (const aside of objects.filter(({ name }) => isAsideName(name))) {
      const standsFor = realNameIn(aside.name);
      const holder = objects.find(({ name }) => fold(name) === fold(standsFor ?? ''));
      if (standsFor && (!holder || mayBeGhost(holder)))
        sources = sources.flatMap((object) =>
          object === holder ? [] : object === aside ? { ...object, standsFor } : object,
        );
    }
    return sources;
  }

  async listSource(folder: ObjectInfo): Promise<Listing> {
    const { entries, problems } = await this.#job.list(folder);
    return { entries: this.asSources(entries), problems };
  }

  listTarget(folder: LocalEntry): Promise<Listing<LocalEntry>> {
    return Promise.resolve({ entries: listLocal(folder.path), problems: [] });
  }

  nameFor({ kind, name: listed, standsFor: name = listed }: Entry): string {
    const needsExtension = this.#job.resource && kind === 'file' && !/\.jpe?g$/i.test(name);
    return safeName(needsExtension ? `${name}.jpg` : name, this.#rules);
  }

  keyOf(name: string): string {
    return this.#rules.foldsCase ? fold(name) : name;
  }

  async identityOf(object: ObjectInfo): Promise<string> {
    const values = await unlessRefused(
      getProperties(this.#job.channel, object, ['WPD_OBJECT_PERSISTENT_UNIQUE_ID'], this.#job.options),
    );
    return asString(values?.WPD_OBJECT_PERSISTENT_UNIQUE_ID) ?? object.id;
  }

  pathIn(folder: string, name: string): string {
    return childPath(folder, name);
  }

  baseOf(source: ObjectInfo | undefined): string {
    return (source && source.path.slice(0, -source.name.length - 1)) || '/';
  }

  rescueOf(devicePath: string): string | undefined {
    return this.#rescues.find(devicePath);
  }

  isProtected(target: LocalEntry): boolean {
    if (parseDownloadName(target.name)) return !isAbandoned(target);
    return this.#ownFolders.includes(target.path);
  }

  compare(source: ObjectInfo, target: LocalEntry): Verdict | Promise<Verdict> {
    return this.#sameness.check(source, target);
  }

  freeSpace(): Promise<number | null> {
    return Promise.resolve(freeSpaceIn(this.#base));
  }

  makeFolder(parent: LocalEntry, name: string): Promise<LocalEntry> {
    const path = childPath(parent.path, name);
    locally(`Cannot create ${path}`, () => {
      mkdirSync(path);
      if (this.#job.options.move) flushToDisk(parent.path, 'folder');
    });
    return Promise.resolve(new LocalEntry(name, path, 'folder'));
  }

  beginFolder({ files, leftovers }: FolderStep<ObjectInfo, LocalEntry>): Promise<void> {
    if (leftovers.length === 0) return Promise.resolve();
    const wanted = new Map(files.filter(({ same }) => !same).map((file) => [shortHash(file.name), file]));
    for (const leftover of leftovers.filter(isAbandoned)) {
      const { nameHash = '', fingerprint } = parseDownloadName(leftover.name) ?? {};
      const file = wanted.get(nameHash);
      if (
        file &&
        !this.#resumable.has(file) &&
        canTakeOver(leftover) &&
        fingerprint === fingerprintOf(this.#job, file.source)
      )
        this.#resumable.set(file, leftover);
      else attempt(() => rmSync(leftover.path));
    }
    return Promise.resolve();
  }

  copyFile(file: File, folder: LocalEntry, onBytes: (done: number) => void): Promise<Partial<Copied>> {
    return downloadFile(this.#job, this.backups, file, folder.path, this.#resumable.get(file), onBytes);
  }

  endFolder(): Promise<void> {
    this.#job.ledger.save();
    return Promise.resolve();
  }

  /** A new copy is verified and flushed by now. */
  async removeSource({ source, path, same, existing }: File): Promise<string | undefined> {
    if (same) await proveEarlierCopy(this.#job, source, path);
    this.#guard.requirePresent();
    await requireSafeCopy(this.#job, source, { path, root: this.#base, isNew: !existing });
    const kept = await this.backups.keepFromDevice(source, path);
    await this.#job.deleteUnchanged(source);
    return kept;
  }

  setFolderTime({ path }: LocalEntry, time: Date): Promise<void> {
    return Promise.resolve(attempt(() => lutimesSync(path, new Date(), toFileTime(time))));
  }

  async remove(target: LocalEntry): Promise<string | undefined> {
    const { path, kind } = target;
    const kept = kind === 'file' ? await this.backups.keepLocal(path, 'deleted') : undefined;
    target.requireUnchanged();
    locally(`Cannot delete ${path}`, () =>
      retryWhileLocked(() => (kind === 'folder' ? rmdirSync(path) : unlinkSync(path))),
    );
    return kept;
  }
}
