// One file to the device, so that whatever stands under its final name is whole.
import { createWriteStream, renameSync, rmSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { blameName, deleteObject, renameObject } from '../../api/changes/single-steps';
import { joinPath, type ObjectInfo } from '../../api/objects/description';
import { createObject, type Writer } from '../../api/streams/open-streams';
import { readChunks } from '../../api/streams/reading';
import { fileProperties } from '../../api/streams/writing';
import { attempt } from '../../helpers/attempt';
import { localFileError } from '../../host/file-errors';
import { flushToDisk, makeFolders } from '../../host/files';
import { hasKind, isFatal, quietly, toWpdError, unlessRefused, WpdError } from '../../protocol/errors';
import { fileTypeOf, GENERIC_FILE, splitExtension } from '../../protocol/formats';
import type { Guid } from '../../protocol/names';
import { asBoolean, type Values } from '../../protocol/values';
import { shortHash } from '../../stored/short-hash';
import { verifyCopy } from '../job/compare-contents';
import type { Job } from '../job/job';
import { deviceKey } from '../job/ledger';
import { retrying } from '../job/retry';
import type { LocalEntry } from '../local/local-tree';
import { cutTo } from '../local/safe-names';
import { uploadName } from '../local/temporary-names';
import type { FileStep } from '../plan/route';
import { MusicTags } from './music-tags';
import { pumpFile } from './pump-file';

/** Some devices show a file while it arrives, and keep what they have if we are killed. Below this, it is one write. */
const LARGE_FILE_BYTES: number = 1 << 20;

export interface Uploaded {
  object: ObjectInfo;
  /** Of the local file, when it was read. */
  modified: Date;
  sha256?: string;
}

interface Upload {
  path: string;
  folder: ObjectInfo;
  name: string;
  tags: Values;
  onBytes: (done: number) => void;
}

export class Uploader {
  readonly #job: Job;
  readonly #tags: MusicTags;
  readonly #renames: Map<Guid, boolean> = new Map();

  constructor(job: Job) {
    this.#job = job;
    this.#tags = new MusicTags(job.channel);
  }

  async upload(
    { source, name, existing }: FileStep<LocalEntry, ObjectInfo>,
    folder: ObjectInfo,
    onBytes: Upload['onBytes'],
  ): Promise<Uploaded> {
    const upload = {
      path: source.path,
      folder,
      name,
      onBytes,
      tags: await this.#tags.of(source.path, name, this.#job.options),
    };
    try {
      if (!existing && source.size < LARGE_FILE_BYTES) return await this.#send(upload, name);
      if (await this.#canRename(fileTypeOf(name).format)) return await this.#sendAndSwap(upload, existing);
      const uploaded = existing ? await this.#replaceInPlace(upload, existing) : await this.#send(upload, name);
      rmSync(this.#rescuePath(upload), { force: true });
      return uploaded;
    } catch (error) {
      throw blameName(error, name);
    }
  }

  async #canRename(format: Guid): Promise<boolean> {
    if (!this.#renames.has(format)) {
      const parameters = { format, key: 'WPD_OBJECT_ORIGINAL_FILE_NAME' } as const;
      const answer = await unlessRefused(
        this.#job.channel.send('WPD_COMMAND_CAPABILITIES_GET_FIXED_PROPERTY_ATTRIBUTES', parameters, this.#job.options),
      );
      this.#renames.set(format, asBoolean(answer?.attributes.WPD_PROPERTY_ATTRIBUTE_CAN_WRITE) === true);
    }
    return this.#renames.get(format) === true;
  }

  async #create({ folder, name, tags }: Upload, fileName: string, size: number, modified: Date): Promise<Writer> {
    const create = (properties: Values): Promise<Writer> =>
      this.#job.ids.use(folder, ({ id }) =>
        createObject(
          this.#job.channel,
          fileProperties(id, fileName, size, { modified, properties }),
          this.#job.options,
        ),
      );
    try {
      return await create({ WPD_OBJECT_NAME: splitExtension(name)[0], ...tags });
    } catch (error) {
      if (!hasKind(error, 'invalid', 'unsupported')) throw error;
      // A device that does not know the format, or minds a tag, may still take a plain file.
      return create({ WPD_OBJECT_CONTENT_TYPE: GENERIC_FILE.contentType, WPD_OBJECT_FORMAT: GENERIC_FILE.format });
    }
  }

  #send(upload: Upload, fileName: string): Promise<Uploaded> {
    const { folder, path, onBytes } = upload;
    return retrying(this.#job.options.signal, async () => {
      const { id, size, modified } = await pumpFile(
        this.#job,
        path,
        (bytes, time) => this.#create(upload, fileName, bytes, time),
        onBytes,
      );
      const object: ObjectInfo = {
        id,
        parentId: folder.id,
        name: fileName,
        path: joinPath(folder.path, fileName),
        kind: 'file',
        size,
        modified,
      };
      if (!this.#job.options.verify) return { object, modified };
      try {
        return { object, modified, sha256: await verifyCopy(this.#job, object, path) };
      } catch (error) {
        await quietly(this.#delete(object));
        throw error;
      }
    });
  }

  /** From the moment that the old file goes, Ctrl-C is not heeded until the new one has its name. */
  async #sendAndSwap(upload: Upload, existing: ObjectInfo | undefined): Promise<Uploaded> {
    const { name, folder } = upload;
    const uploaded = await this.#send(upload, uploadName(name));
    const { object } = uploaded;
    try {
      if (existing) await this.#delete(existing);
    } catch (error) {
      await quietly(this.#delete(object));
      throw error;
    }
    try {
      await this.#job.ids.use(object, (fresh) => renameObject(this.#job.channel, fresh, name, {}));
      return { ...uploaded, object: { ...object, name, path: joinPath(folder.path, name) } };
    } catch (error) {
      if (isFatal(error)) throw error;
      if (!existing) await quietly(this.#delete(object));
      if (hasKind(error, 'exists')) throw error;
    }
    // The device said that it renames, and did not. After a replacement, the whole copy stays until there is another.
    this.#renames.set(fileTypeOf(name).format, false);
    const second = await this.#send(upload, name);
    if (existing) await quietly(this.#delete(object));
    return second;
  }

  /** Where the device cannot rename, the old file waits on this computer until the new one is whole. */
  async #replaceInPlace(upload: Upload, existing: ObjectInfo): Promise<Uploaded> {
    const rescue = this.#rescuePath(upload);
    await retrying(this.#job.options.signal, () => this.#job.ids.use(existing, (fresh) => this.#save(fresh, rescue)));
    await this.#delete(existing).catch((error: unknown) => {
      if (!isFatal(error)) rmSync(rescue);
      throw error;
    });
    try {
      return await this.#send(upload, upload.name);
    } catch (error) {
      const { kind, message, code } = toWpdError(error);
      const restored =
        !isFatal(error) && (await unlessRefused(this.#send({ ...upload, path: rescue, tags: {} }, existing.name)));
      if (!restored)
        throw new WpdError(kind, message, {
          code,
          advice: `The old ${existing.path} is kept as ${rescue}.`,
          cause: error,
        });
      rmSync(rescue);
      throw error;
    }
  }

  async #save(object: ObjectInfo, path: string): Promise<void> {
    const draft = `${path}.part`;
    try {
      makeFolders(dirname(path));
      await pipeline(readChunks(this.#job.channel, object, this.#job.options), createWriteStream(draft));
      if (object.modified) utimesSync(draft, new Date(), object.modified);
      flushToDisk(draft, 'file');
      renameSync(draft, path);
    } catch (error) {
      attempt(() => rmSync(draft));
      throw localFileError(error, `Cannot keep the old file as ${path}`);
    }
  }

  #rescuePath({ folder, name }: Upload): string {
    const readable = cutTo(name.replace(/[^\p{L}\p{N}._-]/gu, '_'), 200);
    return join(
      this.#job.device.home,
      'rescue',
      `${shortHash(`${deviceKey(this.#job.device)}${folder.path}/${name}`)}-${readable}`,
    );
  }

  #delete(object: ObjectInfo): Promise<void> {
    return this.#job.ids.use(object, (fresh) => deleteObject(this.#job.channel, fresh, {}));
  }
}
