import { createFolder, deleteObject } from '../../api/changes/single-steps';
import { describeObject, joinPath, OBJECT_KEYS, ROOT, type ObjectInfo } from '../../api/objects/description';
import { readMany, type Listing } from '../../api/objects/listing';
import { canWrite, setProperties } from '../../api/objects/properties';
import type { StorageInfo } from '../../api/objects/storages';
import { fold } from '../../helpers/text';
import { unlessRefused } from '../../protocol/errors';
import type { Job } from '../job/job';
import type { Copied } from '../job/summary';
import { listLocal, type LocalEntry } from '../local/local-tree';
import type { FileStep, FolderStep, Route } from '../plan/route';
import { matchOf, needsLedger, Sameness } from '../plan/sameness';
import { Uploader, type Uploaded } from './upload-file';

export class UploadRoute implements Route<LocalEntry, ObjectInfo> {
  readonly #job: Job;
  readonly #storage: StorageInfo | undefined;
  readonly #sameness: Sameness;
  readonly #uploader: Uploader;
  /** Of the current folder, by local path. */
  readonly #uploaded: Map<string, Uploaded> = new Map();
  #setsFolderTimes: boolean | undefined;

  constructor(job: Job, storage: StorageInfo | undefined) {
    this.#job = job;
    this.#storage = storage;
    this.#sameness = new Sameness(job, false);
    this.#uploader = new Uploader(job);
  }

  listSource(folder: LocalEntry): Promise<Listing<LocalEntry>> {
    return Promise.resolve({ entries: listLocal(folder.path), problems: [] });
  }

  listTarget(folder: ObjectInfo): Promise<Listing> {
    return this.#job.list(folder);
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

  isSame(source: LocalEntry, target: ObjectInfo): boolean | Promise<boolean> {
    return this.#sameness.check(target, source);
  }

  freeSpace(): Promise<number | null> {
    return Promise.resolve(this.#storage?.free ?? null);
  }

  makeFolder(parent: ObjectInfo, name: string): Promise<ObjectInfo> {
    return this.#job.ids.use(parent, (fresh) => createFolder(this.#job.channel, fresh, name, this.#job.options));
  }

  async beginFolder({ leftovers }: FolderStep<LocalEntry, ObjectInfo>): Promise<void> {
    for (const leftover of leftovers) await unlessRefused(this.remove(leftover));
  }

  async copyFile(
    file: FileStep<LocalEntry, ObjectInfo>,
    folder: ObjectInfo,
    onBytes: (done: number) => void,
  ): Promise<Partial<Copied>> {
    const uploaded = await this.#uploader.upload(file, folder, onBytes);
    this.#uploaded.set(file.source.path, uploaded);
    const { object, sha256 } = uploaded;
    return { id: object.id, to: object.path, size: object.size, ...(sha256 && { sha256 }) };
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

  remove(target: ObjectInfo): Promise<void> {
    return this.#job.ids.use(target, (fresh) => deleteObject(this.#job.channel, fresh, this.#job.options));
  }
}
