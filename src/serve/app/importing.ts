// The import that a page has started. It runs in the server, so it lasts through a reload.
import { importMedia } from '../../import';
import type { MediaImportSummary } from '../../import/options';
import { hasKind } from '../../protocol/errors';
import { TransferError } from '../../transfer/job/summary';
import type { Context } from '../dav/resource';
import { Refusal, refusalFor } from '../http/refusal';
import type { ImportResult, ImportStep, ImportView } from './messages';

const STEPS: ImportStep[] = ['count', 'import', 'estimate', 'free'];
const MOST_NOTES = 20;

function resultOf(summary: MediaImportSummary, isDryRun: boolean): ImportResult {
  const { copied, skipped, deleted, failed, bytes, freed = 0, warnings = [] } = summary;
  // The page shows no dates, so a dry run's remark on them would only puzzle.
  const remarks = warnings.filter((warning) => !(isDryRun && warning.startsWith('A dry run')));
  const notes = [...failed.map(({ error }) => error.message), ...remarks].slice(0, MOST_NOTES);
  return {
    files: copied.length,
    bytes,
    already: skipped.length,
    deleted: deleted.length,
    freed,
    failed: failed.length,
    notes,
  };
}

export class Importing {
  /** It comes from whoever started the server, and never from a request. */
  readonly library: string | undefined;
  view: ImportView | undefined;
  #running: { stop: AbortController; done: Promise<void> } | undefined;

  constructor(library: string | undefined) {
    this.library = library;
  }

  get isRunning(): boolean {
    return this.#running !== undefined;
  }

  start({ drive, readOnly, attachment }: Context, wanted: unknown, keep: unknown): void {
    const step = STEPS.find((each) => each === wanted);
    const frees = step === 'estimate' || step === 'free';
    if (this.library === undefined) throw new Refusal(403, 'This server has no photo library.');
    if (!step || (frees && !(typeof keep === 'string' && /^\d{1,3}(d|mo|y)$/.test(keep))))
      throw new Refusal(400, 'An import needs a step, and to free space an age.');
    if (frees && readOnly) throw new Refusal(403, 'This is served read-only.');
    if (this.#running) throw new Refusal(409, 'An import is running already.');

    const view: ImportView = (this.view = { step, state: 'running', ...(frees && { keep: keep as string }) });
    const stop = new AbortController();
    const dryRun = step === 'count' || step === 'estimate';
    const importing = importMedia(drive.device, this.library, {
      dryRun,
      move: frees,
      keep: view.keep,
      from: drive.top.kind === 'device' ? undefined : `id:${drive.top.id}`,
      signal: stop.signal,
      onProgress: (progress) => (view.progress = progress),
    });
    const done = importing.then(
      (summary) => void Object.assign(view, { state: 'done', result: resultOf(summary, dryRun) }),
      (error: unknown) => {
        attachment.notice(drive, error);
        if (error instanceof TransferError) view.result = resultOf(error.summary as MediaImportSummary, dryRun);
        Object.assign(
          view,
          hasKind(error, 'cancelled') ? { state: 'stopped' } : { state: 'failed', error: refusalFor(error).message },
        );
      },
    );
    this.#running = { stop, done: done.finally(() => (this.#running = undefined)) };
  }

  async stop(): Promise<void> {
    if (!this.#running || !this.view) return;
    this.view.state = 'stopping';
    this.#running.stop.abort();
    await this.#running.done;
  }
}
