import { deleteObject } from '../../operations/changes';
import type { SharedChannel } from '../../operations/connection/shared-channel';
import type { Device } from '../../api/device';
import type { ObjectInfo } from '../../operations/objects/description';
import { listFolder, type Listing } from '../../operations/objects/listing';
import { lookAgain, requireUnchanged } from '../../operations/objects/look-again';
import { readOptions, wrongType } from '../../helpers/options';
import { fileBuffer } from '../../host/file-buffer';
import { readMounts, type Mount } from '../../host/mounts';
import { hasKind, isFatal, toWpdError } from '../../protocol/errors';
import type { Key } from '../../protocol/names';
import { FreshIds } from './fresh-ids';
import { Ledger } from './ledger';
import type { JobOptions, Progress } from './options';
import { retrying } from '../../helpers/retry';
import { emptySummary, TransferError, type TransferSummary } from './summary';

/** What all parts of one transfer share. */
export class Job {
  readonly device: Device;
  readonly channel: SharedChannel;
  readonly options: JobOptions;
  readonly resource: Key | undefined;
  readonly summary: TransferSummary = emptySummary();
  readonly progress: Progress = {
    phase: 'planning',
    path: '',
    filesDone: 0,
    filesTotal: 0,
    bytesDone: 0,
    bytesTotal: 0,
  };
  readonly ledger: Ledger;
  readonly ids: FreshIds;
  readonly #buffers: Buffer[] = [];
  #mounts: Mount[] | undefined;

  constructor(device: Device, options: JobOptions) {
    this.device = device;
    this.channel = device.channel;
    if (typeof (options.backup ?? true) !== 'boolean') throw wrongType('option "backup"', 'true or false');
    this.options = readOptions(options);
    this.resource = options.thumbnail ? 'WPD_RESOURCE_THUMBNAIL' : undefined;
    this.ledger = new Ledger(device, this.resource);
    this.ids = new FreshIds(device.channel, options);
  }

  /** This computer's, as they were when first asked for. */
  get mounts(): Mount[] {
    return (this.#mounts ??= readMounts());
  }

  report(phase: Progress['phase'], path: string): void {
    this.progress.phase = phase;
    this.progress.path = path;
    this.options.onProgress?.({ ...this.progress });
  }

  /** One bad file does not stop the rest, but a lost device, a full disk or an endless tree does. */
  fail(path: string, error: unknown): void {
    if (isFatal(error) || hasKind(error, 'full', 'limit')) throw error;
    this.summary.failed.push({ path, error: toWpdError(error) });
  }

  /** Runs the copying of one file, and keeps the progress true whether or not it succeeds. */
  async counting<Result>(
    { path, size }: { path: string; size: number | null },
    copy: (onBytes: (done: number) => void) => Promise<Result>,
  ): Promise<Result> {
    const { progress } = this;
    const before = progress.bytesDone;
    const onBytes = (done: number): void => {
      progress.bytesDone = before + done;
      this.report('copying', path);
    };
    try {
      onBytes(0);
      return await copy(onBytes);
    } finally {
      const done = Math.max(progress.bytesDone - before, size ?? 0);
      progress.bytesTotal += done - (size ?? 0);
      progress.bytesDone = before + done;
      progress.filesDone++;
    }
  }

  /** Reports what could not be listed, and gives the rest. */
  accept<Item>({ entries, problems }: Listing<Item>): Item[] {
    for (const { path, error } of problems) this.fail(path, error);
    return entries;
  }

  warn(warning: string): void {
    (this.summary.warnings ??= []).push(warning);
    this.options.onWarning?.(warning);
  }

  /** Deletes an object, but no file that has changed since it was described. It takes no signal: it ends a swap. */
  deleteUnchanged(object: ObjectInfo): Promise<void> {
    return this.ids.use(object, async (fresh) => {
      await requireUnchanged(this.channel, fresh, {});
      await deleteObject(this.channel, fresh, {});
    });
  }

  lookAgain(object: ObjectInfo): Promise<ObjectInfo> {
    return this.ids.use(object, (fresh) => lookAgain(this.channel, fresh, this.options));
  }

  list(folder: ObjectInfo): Promise<Listing> {
    return retrying(this.options.signal, () =>
      this.ids.use(folder, (fresh) => listFolder(this.channel, fresh, this.options)),
    );
  }

  /** Three buffers take turns: one is with the disk, one with the device, and one waits for the device. */
  buffer(turn: number, size: number): Buffer {
    const known = this.#buffers[turn % 3];
    return known?.length === size ? known : (this.#buffers[turn % 3] = fileBuffer(size));
  }

  async run(work: () => Promise<void>): Promise<TransferSummary> {
    try {
      await work();
      return this.summary;
    } catch (error) {
      const { phase, filesTotal } = this.progress;
      throw phase === 'planning' && filesTotal === 0
        ? toWpdError(error)
        : new TransferError(toWpdError(error), this.summary);
    } finally {
      if (!this.options.dryRun) this.ledger.save();
    }
  }
}
