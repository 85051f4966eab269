import { mediaKindOf } from '../../files/names/media-kinds';
import { readOptions, wrongType } from '../../helpers/options';
import type { Listing } from '../../operations/objects/listing';
import { hasKind, isFatal, toWpdError } from '../../protocol/errors';
import type { JobOptions, Progress } from './options';
import { emptySummary, TransferError, type TransferSummary } from './summary';

/** The options, progress and summary of one transfer. */
export class Job {
  readonly options: JobOptions;
  readonly summary: TransferSummary = emptySummary();
  readonly progress: Progress = {
    phase: 'planning',
    path: '',
    filesDone: 0,
    filesTotal: 0,
    bytesDone: 0,
    bytesTotal: 0,
  };

  constructor(options: JobOptions) {
    if (typeof (options.backup ?? true) !== 'boolean') throw wrongType('option "backup"', 'true or false');
    this.options = readOptions(options);
  }

  readonly reportVerifying = (): void => this.report('verifying', this.progress.path);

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

  /** Some cameras list a large video as empty, and then send nothing. Nothing tells that from an empty file. */
  warnIfEmptyVideo(path: string, size: number | null): void {
    if (size === 0 && mediaKindOf(path) === 'video' && !this.options.dryRun)
      this.warn(`${path} arrived empty. If it plays on the camera, copy it with a card reader`);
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
    }
  }
}
