import { createFolder } from '../../operations/changes';
import { describeObject, joinPath, OBJECT_KEYS, ROOT, type ObjectInfo } from '../../operations/objects/description';
import { readMany, type Listing } from '../../operations/objects/listing';
import { canWrite, setProperties } from '../../operations/objects/properties';
import type { StorageInfo } from '../../operations/objects/storages';
import { fold } from '../../helpers/text';
import { unlessRefused } from '../../protocol/errors';
import type { Job } from '../job/job';
import type { Copied } from '../job/summary';
import { Backups } from '../keep/backups';
import { Rescues } from '../../files/device/rescues';
import { listLocal, type LocalEntry } from '../../files/local/entries';
import { isAsideName } from '../../files/names/temporary-names';
import type { FileStep, FolderStep, Route, Verdict } from '../plan/route';
import { matchOf, needsLedger, Sameness } from '../plan/sameness';
import { MusicTags } from '../../files/device/music-tags';
import { filePayload, type Uploaded } from './new-object';
import { undoCutSwaps } from './swap-names';
import { Uploader } from './upload-file';

export class UploadRoute implements Route<LocalEntry, ObjectInfo> {
  readonly #job: Job;
  readonly #storage: StorageInfo | undefined;
  readonly #sameness: Sameness;
  readonly #backups: Backups;
  readonly #rescues: Rescues;
  readonly #tags: MusicTags;
  readonly #uploader: Uploader;
  /** Of the current folder, by local path. */
  readonly #uploaded: Map<string, Uploaded> = new Map();
  #setsFolderTimes: boolean | undefined;

  /** `base` is a folder that exists, on the way to the destination. */
  constructor(job: Job, storage: StorageInfo | undefined, base: ObjectInfo) {
    this.#job = job;
    this.#storage = storage;
    this.#sameness = new Sameness(job, false);
    this.#backups = new Backups(job, base.path);
    this.#rescues = new Rescues(job);
    this.#tags = new MusicTags(job.channel);
    this.#uploader = new Uploader(job, this.#backups, this.#rescues);
  }

  listSource(folder: LocalEntry): Promise<Listing<LocalEntry>> {
    return Promise.resolve({ entries: listLocal(folder.path), problems: [] });
  }

  async listTarget(folder: ObjectInfo, names: readonly string[]): Promise<Listing> {
    return undoCutSwaps(this.#job, await this.#job.list(folder), names, (name) => this.keyOf(name));
  }

  baseOf(_source: LocalEntry | undefined, { path }: FolderStep<LocalEntry, ObjectInfo>): string {
    return path;
  }

  rescueOf(): undefined {
    return undefined;
  }

  isProtected(): boolean {
    return false;
  }

  nameFor({ name }: LocalEntry): string {
    return name;
  }

  keyOf(name: string): string {
    return this.#storage?.caseSensitive ? name : fold(name);
  }

  identityOf({ path }: LocalEntry): Promise<string> {
    return Promise.resolve(path);
  }

  pathIn(folder: string, name: string): string {
    return joinPath(folder, name);
  }

  compare(source: LocalEntry, target: ObjectInfo): Verdict | Promise<Verdict> {
    const verdict = this.#sameness.check(target, source);
    if (this.#job.options.dryRun || !this.#rescues.find(target.path)) return verdict;
    return Promise.resolve(verdict).then((settled) => {
      // The run that left the rescue was cut just after its upload.
      if (settled === 'same') this.#rescues.dropAll(target.path);
      return settled;
    });
  }

  freeSpace(): Promise<number | null> {
    return Promise.resolve(this.#storage?.free ?? null);
  }

  makeFolder(parent: ObjectInfo, name: string): Promise<ObjectInfo> {
    return this.#job.ids.use(parent, (fresh) => createFolder(this.#job.channel, fresh, name, this.#job.options));
  }

  async beginFolder({ leftovers }: FolderStep<LocalEntry, ObjectInfo>): Promise<void> {
    for (const leftover of leftovers)
      await unlessRefused<unknown>(
        isAsideName(leftover.name) ? this.remove(leftover) : this.#job.deleteUnchanged(leftover),
      );
  }

  async copyFile(
    file: FileStep<LocalEntry, ObjectInfo>,
    folder: ObjectInfo,
    onBytes: (done: number) => void,
  ): Promise<Partial<Copied>> {
    const { source, name, existing } = file;
    const payload = filePayload(
      source.path,
      source.size,
      await this.#tags.of(source.path, name, this.#job.options),
      onBytes,
    );
    const uploaded = await this.#uploader.upload({ folder, name, payload }, existing);
    this.#uploaded.set(file.source.path, uploaded);
    const { object, sha256, kept } = uploaded;
    return { id: object.id, to: object.path, size: object.size, ...(sha256 && { sha256 }), ...(kept && { kept }) };
  }

  /** Many devices stamp an upload with their own time. Noting it now spares the next run from reading the file back. */
  async endFolder(): Promise<void> {
    const { channel, ledger, options } = this.#job;
    const ids = [...this.#uploaded.values()].map(({ object }) => object.id);
    const stored = await readMany(channel, ids, OBJECT_KEYS, options, () => undefined);
    for (const [path, { object, modified }] of this.#uploaded) {
      const now = describeObject(object.id, ROOT, stored.get(object.id) ?? {});
      const match = matchOf(now, { size: object.size ?? 0, modified });
      if (stored.has(object.id) && needsLedger(now, match)) ledger.add(object.path, path, match);
    }
    this.#uploaded.clear();
    ledger.save();
  }

  async setFolderTime(folder: ObjectInfo, time: Date): Promise<void> {
    const { channel, options } = this.#job;
    this.#setsFolderTimes ??= await canWrite(channel, folder.id, 'WPD_OBJECT_DATE_MODIFIED', options);
    if (this.#setsFolderTimes)
      await unlessRefused(setProperties(channel, folder, { WPD_OBJECT_DATE_MODIFIED: time }, options));
  }

  async remove(target: ObjectInfo): Promise<string | undefined> {
    const kept = await this.#backups.keepFromDevice(target);
    await this.#job.deleteUnchanged(target);
    return kept;
  }
}
