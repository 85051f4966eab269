// The browser downloads a ZIP itself, so the panel follows it through the server's events.
import { count } from '../../helpers/text';
import type { Totals } from '../../serve/app/messages';
import { act, messageOf, newId, urlOf } from '../model/requests';
import { state, update, type Item } from '../model/store';
import type { Batch, Step } from './batch';
import { addBatch, dismiss, noteEnd } from './queue';

const START_WITHIN_MS = 20_000;

export function saveAs(url: string, name: string): void {
  Object.assign(document.createElement('a'), { href: url, download: name }).click();
}

function end(batch: Batch, outcome: Pick<Step, 'state' | 'error'>): void {
  if (!batch.running) return;
  Object.assign(batch.running.step, outcome);
  Object.assign(batch, { running: undefined, isStopping: false });
  noteEnd(batch);
  update();
}

export async function downloadZip(items: Item[]): Promise<void> {
  const label = items.length === 1 ? (items[0]?.name ?? '') : count(items.length, 'item');
  const step: Step = { label, isFolder: false, target: [], size: 0, modified: null, state: 'running' };
  const batch = addBatch('zip', [], [step]);
  const [task, stop] = [newId(), new AbortController()];
  batch.running = { step, task, stop };
  batch.retry = () => {
    dismiss(batch);
    void downloadZip(items);
  };
  stop.signal.onabort = () =>
    void act('cancel', { id: task })
      .catch(() => undefined)
      .then(() => end(batch, { state: 'cancelled' }));
  try {
    const { id, files, bytes } = await act<Totals & { id: string }>(
      'zip',
      { paths: items.map(({ names }) => names) },
      stop.signal,
    );
    Object.assign(step, { size: bytes, label: items.length === 1 ? label : count(files, 'file') });
    saveAs(urlOf([], { zip: id, task }), '');
    setTimeout(
      () =>
        state.server?.tasks[task] ?? end(batch, { state: 'failed', error: 'The browser did not start the download.' }),
      START_WITHIN_MS,
    );
    update();
  } catch (error) {
    if (!stop.signal.aborted) end(batch, { state: 'failed', error: messageOf(error) });
  }
}

export function followZips(): void {
  for (const batch of state.batches.filter(({ verb, isStopping }) => verb === 'zip' && !isStopping)) {
    const { state: outcome = 'running', error } = state.server?.tasks[batch.running?.task ?? ''] ?? {};
    if (outcome !== 'running') end(batch, { state: outcome, error });
  }
}
