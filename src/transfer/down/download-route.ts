import { lutimesSync, mkdirSync, rmdirSync, rmSync, statfsSync, unlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { deleteObject } from '../../api/changes/single-steps';
import type { ObjectInfo } from '../../api/objects/description';
import type { Listing } from '../../api/objects/listing';
import { getProperties } from '../../api/objects/properties';
import { attempt } from '../../helpers/attempt';
import { fold } from '../../helpers/text';
import { locally } from '../../host/file-errors';
import { childPath, flushToDisk, isWithin, toFileTime } from '../../host/files';
import { unlessRefused, WpdError } from '../../protocol/errors';
import { asString } from '../../protocol/values';
import { shortHash } from '../../stored/short-hash';
import { commonHash } from '../job/compare-contents';
import type { Job } from '../job/job';
import type { Copied } from '../job/summary';
import { listLocal, LocalEntry } from '../local/local-tree';
import { localNameRules, safeName, type NameRules } from '../local/safe-names';
import { parseDownloadName } from '../local/temporary-names';
import type { FileStep, FolderStep, Route } from '../plan/route';
import { Sameness } from '../plan/sameness';
import { downloadFile, fingerprintOf } from './download-file';
import { isAbandoned } from './part-file';

type File = FileStep<ObjectInfo, LocalEntry>;

export class DownloadRoute implements Route<ObjectInfo, LocalEntry> {
  readonly #job: Job;
  readonly #base: string;
  readonly #rules: NameRules;
  readonly #sameness: Sameness;
  readonly #resumable: Map<File, LocalEntry> = new Map();

  /** `base` is a local folder that exists, on the destination's disk. */
  constructor(job: Job, base: string) {
    this.#job = job;
    this.#base = base;
    this.#rules = localNameRules(base);
    this.#sameness = new Sameness(job, true);
  }

  /** A thumbnail's size is not the file's. */
  asSources(objects: ObjectInfo[]): ObjectInfo[] {
    return this.#job.resource ? objects.map((object) => ({ ...object, size: null })) : objects;
  }

  async listSource(folder: ObjectInfo): Promise<Listing> {
    const { entries, problems } = await this.#job.list(folder);
    return { entries: this.asSources(entries), problems };
  }

  listTarget(folder: LocalEntry): Promise<Listing<LocalEntry>> {
    return Promise.resolve({ entries: listLocal(folder.path), problems: [] });
  }

  nameFor({ name, kind }: ObjectInfo): string {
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

  isSame(source: ObjectInfo, target: LocalEntry): boolean | Promise<boolean> {
    return this.#sameness.check(source, target);
  }

  freeSpace(): Promise<number | null> {
    const { bavail, bsize, blocks } = statfsSync(this.#base);
    return Promise.resolve(blocks === 0 ? null : bavail * bsize);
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
      if (file && !this.#resumable.has(file) && fingerprint === fingerprintOf(this.#job, file.source))
        this.#resumable.set(file, leftover);
      else attempt(() => rmSync(leftover.path));
    }
    return Promise.resolve();
  }

  copyFile(file: File, folder: LocalEntry, onBytes: (done: number) => void): Promise<Partial<Copied>> {
    return downloadFile(this.#job, file, folder.path, this.#resumable.get(file), onBytes);
  }

  endFolder(): Promise<void> {
    this.#job.ledger.save();
    return Promise.resolve();
  }

  /** A new copy is verified and flushed by now. One that was there already has only been judged by its time. */
  async removeSource({ source, path, same }: File): Promise<void> {
    const { channel, ids, device, options } = this.#job;
    const { hostFolder } = device.connection;
    if (hostFolder && isWithin(hostFolder, path))
      throw new WpdError('invalid', `${path} lies in the device's own folder`);
    if (same) {
      this.#job.report('verifying', source.path);
      if (!(await commonHash(this.#job, source, path))) {
        throw new WpdError('exists', `${path} has its size and time, but other contents`, {
          advice: 'Choose another destination.',
        });
      }
      locally(`Cannot flush ${path}`, () => {
        flushToDisk(path, 'file');
        flushToDisk(dirname(path), 'folder');
      });
    }
    await ids.use(source, (fresh) => deleteObject(channel, fresh, options));
  }

  setFolderTime({ path }: LocalEntry, time: Date): Promise<void> {
    return Promise.resolve(attempt(() => lutimesSync(path, new Date(), toFileTime(time))));
  }

  remove({ path, kind }: LocalEntry): Promise<void> {
    return Promise.resolve(
      locally(`Cannot delete ${path}`, () => (kind === 'folder' ? rmdirSync(path) : unlinkSync(path))),
    );
  }
}
