// One file to the device, so that whatever stands under its final name is whole, and a whole copy is always there.
import { blameName } from '../../operations/changes';
import type { ObjectInfo } from '../../operations/objects/description';
import { lookAgain, requireUnchanged } from '../../operations/objects/look-again';
import { isExactSize } from '../../operations/streams/lengths';
import { hasKind, isFatal, toWpdError, unlessRefused, WpdError } from '../../protocol/errors';
import { fileTypeOf } from '../../protocol/formats';
import type { Guid } from '../../protocol/names';
import { asBoolean } from '../../protocol/values';
import { Job } from '../job/job';
import type { Backups } from '../keep/backups';
import type { Rescues } from '../../files/device/rescues';
import { asideName, uploadName } from '../../files/names/temporary-names';
import { discard, filePayload, sendNewObject, type Upload, type Uploaded } from './new-object';
import { renameOnDevice } from './swap-names';

/** Some devices show a file while it arrives, and keep what they have if we are killed. Below this, it is one write. */
const LARGE_FILE_BYTES: number = 1 << 20;

function withAdvice(error: unknown, advice: string): WpdError {
  const { kind, message, code } = toWpdError(error);
  return new WpdError(kind, message, { code, advice, cause: error });
}

export class Uploader {
  readonly #job: Job;
  readonly #backups: Backups;
  readonly #rescues: Rescues;
  readonly #renames: Map<Guid, boolean> = new Map();

  constructor(job: Job, backups: Backups, rescues: Rescues) {
    this.#job = job;
    this.#backups = backups;
    this.#rescues = rescues;
  }

  async upload(upload: Upload, existing: ObjectInfo | undefined): Promise<Uploaded> {
    try {
      const kept = existing && (await this.#backups.keepFromDevice(existing));
      const uploaded = existing ? await this.#replace(upload, existing) : await this.#add(upload);
      for (const { path } of [uploaded.object, existing ?? uploaded.object]) this.#rescues.dropAll(path);
      return kept ? { ...uploaded, kept } : uploaded;
    } catch (error) {
      throw blameName(error, upload.name);
    }
  }

  async canRename({ name }: Pick<Upload, 'name'>): Promise<boolean> {
    const { format } = fileTypeOf(name);
    if (!this.#renames.has(format)) {
      const parameters = { format, key: 'WPD_OBJECT_ORIGINAL_FILE_NAME' } as const;
      const answer = await unlessRefused(
        this.#job.channel.send('WPD_COMMAND_CAPABILITIES_GET_FIXED_PROPERTY_ATTRIBUTES', parameters, this.#job.options),
      );
      this.#renames.set(format, asBoolean(answer?.attributes.WPD_PROPERTY_ATTRIBUTE_CAN_WRITE) === true);
    }
    return this.#renames.get(format) === true;
  }

  /** Such a file travels under its final name, which is also the one that Android will index it by. */
  async #arrivesWholeOrNot({ payload }: Upload): Promise<boolean> {
    const { device, channel, options } = this.#job;
    const ask = async (): Promise<number> => (await device.connection.wholeUploadLimit?.(options)) ?? 0;
    return payload.size < ((await unlessRefused(channel.inTurn(ask, options.signal))) ?? 0);
  }

  async #add(upload: Upload): Promise<Uploaded> {
    const { name, payload } = upload;
    if (payload.size < LARGE_FILE_BYTES || (await this.#arrivesWholeOrNot(upload)) || !(await this.canRename(upload)))
      return sendNewObject(this.#job, upload, name);
    const uploaded = await sendNewObject(this.#job, upload, uploadName(name));
    try {
      return { ...uploaded, object: await renameOnDevice(this.#job, uploaded.object, name) };
    } catch (error) {
      if (isFatal(error)) throw error;
      await discard(this.#job, uploaded.object);
      if (hasKind(error, 'exists') || payload.path === undefined) throw error;
    }
    // If this works, it was not the name: the device said that it renames, and does not.
    const second = await sendNewObject(this.#job, upload, name);
    this.#renames.set(fileTypeOf(name).format, false);
    return second;
  }

  /** The old file steps aside, the new one takes its name, and only then does the old one go. */
  async #replace(upload: Upload, existing: ObjectInfo): Promise<Uploaded> {
    if (!(await this.canRename(upload))) return this.#replaceInPlace(upload, existing);
    const job = this.#job;
    const { name } = upload;
    // A stream may stall for good, and the old file must keep its name meanwhile.
    const waiting =
      upload.payload.path !== undefined && (await this.#arrivesWholeOrNot(upload))
        ? undefined
        : await this.#sendWhole(upload, uploadName(name));
    let aside: ObjectInfo;
    let isUnchanged = false;
    try {
      await job.ids.use(existing, (fresh) => requireUnchanged(job.channel, fresh, job.options));
      isUnchanged = true;
      aside = await renameOnDevice(job, existing, asideName(name));
    } catch (error) {
      if (waiting) await discard(job, waiting.object);
      if (!isUnchanged || isFatal(error) || upload.payload.path === undefined) throw error;
      return this.#replaceInPlace(upload, existing);
    }

    let uploaded: Uploaded;
    try {
      uploaded = waiting
        ? { ...waiting, object: await renameOnDevice(job, waiting.object, name) }
        : await this.#sendWhole(upload, name);
    } catch (error) {
      const isBack = await renameOnDevice(job, aside, existing.name).then(
        () => true,
        () => false,
      );
      if (isBack && waiting) await discard(job, waiting.object);
      if (isBack) throw error;
      const newOne = waiting ? `, and the new one as ${waiting.object.path}` : '';
      throw withAdvice(error, `The old file is whole as ${aside.path}${newOne}. Repeat the command to finish.`);
    }
    // If this fails, the next run clears it away.
    await discard(job, aside);
    return uploaded;
  }

  /** An old file gives way only to one that the device lists at its full size. */
  async #sendWhole(upload: Upload, fileName: string): Promise<Uploaded> {
    const job = this.#job;
    const uploaded = await sendNewObject(job, upload, fileName);
    const { object } = uploaded;
    const { size } = (await unlessRefused(job.ids.use(object, (fresh) => lookAgain(job.channel, fresh, {})))) ?? object;
    if (!isExactSize(size) || size === object.size) return uploaded;
    await discard(job, object);
    throw new WpdError('transient', `The device stored ${size} of its ${object.size} bytes`);
  }

  /** Where the device cannot rename, the old file waits on this computer until the new one is whole. */
  async #replaceInPlace(upload: Upload, existing: ObjectInfo): Promise<Uploaded> {
    const job = this.#job;
    // A stream may break off or prove too large, so it must have arrived once before the old file goes.
    if (upload.payload.path === undefined)
      await discard(job, (await this.#sendWhole(upload, uploadName(upload.name))).object);
    const rescue = await this.#rescues.save(existing);
    await job.deleteUnchanged(existing).catch((error: unknown) => {
      if (!isFatal(error)) this.#rescues.dropLatest(existing.path);
      throw error;
    });
    try {
      return await this.#sendWhole(upload, upload.name);
    } catch (error) {
      const payload = filePayload(rescue, existing.size ?? 0, {}, () => undefined);
      // Ctrl-C has stopped the new file, and must not stop this.
      const unstoppable = new Job(job.device, {});
      const isBack = await sendNewObject(unstoppable, { ...upload, payload }, existing.name).then(
        () => true,
        () => false,
      );
      if (!isBack) throw withAdvice(error, `The old ${existing.path} is kept as ${rescue}.`);
      this.#rescues.dropLatest(existing.path);
      throw error;
    }
  }
}
