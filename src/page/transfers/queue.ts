// Runs the steps of all batches, one at a time, as the device does.
import { folderLoaded, reloadFolder } from '../model/folder';
import { isFolder } from '../model/items';
import { act, messageOf, newId, RequestError } from '../model/requests';
import { isReady, state, update, type Item, type Names } from '../model/store';
import { startSearch } from '../model/surveys';
import { isActive, type Answer, type Batch, type Step } from './batch';
import { runStep } from './run-step';

/** A file at which the device always drops off must not be tried for ever. */
const MOST_INTERRUPTIONS = 3;
const SUCCESS_SHOWN_MS = 8000;

let isRunning = false;

export function hasWork(): boolean {
  return state.batches.some(isActive);
}

export function dismiss(batch: Batch): void {
  update({ batches: state.batches.filter((other) => other !== batch) });
}

export function noteEnd(batch: Batch): void {
  const isClean = (): boolean => batch.steps.every((step) => step.state === 'done') && !batch.leftOut;
  if (isClean()) setTimeout(() => isClean() && dismiss(batch), SUCCESS_SHOWN_MS);
  if (batch.verb === 'zip' || !isReady()) return;
  void reloadFolder();
  if (state.route.screen === 'search') startSearch(true);
}

function nextStep(): [Batch, Step] | undefined {
  for (const batch of state.batches.filter(({ verb }) => verb !== 'zip')) {
    while (batch.next < batch.steps.length && batch.steps[batch.next]?.state !== 'waiting') batch.next++;
    const step = batch.steps[batch.next];
    if (step) return [batch, step];
  }
  return undefined;
}

async function run(batch: Batch, step: Step): Promise<void> {
  const [task, stop] = [newId(), new AbortController()];
  step.state = 'running';
  batch.running = { step, task, stop };
  update();
  try {
    step.state = await runStep(batch, step, { task, signal: stop.signal });
  } catch (error) {
    const isAway = error instanceof RequestError && error.isAway;
    if (stop.signal.aborted) {
      await act('cancel', { id: task }).catch(() => undefined);
      step.state = 'cancelled';
    } else if (isAway && (step.interruptions = (step.interruptions ?? 0) + 1) <= MOST_INTERRUPTIONS) {
      // By then the server has said whether the device is still there.
      await new Promise((resolve) => setTimeout(resolve, 1500));
      step.state = batch.isStopping ? 'cancelled' : 'waiting';
    } else Object.assign(step, { state: 'failed', error: messageOf(error) });
  }
  Object.assign(batch, { running: undefined, isStopping: false });
  if (!isActive(batch)) noteEnd(batch);
  update();
}

/** It pauses while the device is away, and is called again when that is back. */
export async function runQueue(): Promise<void> {
  update();
  if (isRunning) return;
  isRunning = true;
  for (let next; await folderLoaded(), (next = isReady() && nextStep());) await run(...next);
  isRunning = false;
}

export function addBatch(verb: Batch['verb'], folder: Names, steps: Step[]): Batch {
  const batch: Batch = {
    id: newId(),
    verb,
    place: folder.at(-1) ?? state.folder?.top ?? '',
    steps,
    next: 0,
    samples: [],
  };
  update({ batches: [...state.batches, batch] });
  void runQueue();
  return batch;
}

export function relocationSteps(items: Item[], folder: Names): Step[] {
  return items.map((item) => ({
    label: item.name,
    isFolder: isFolder(item),
    source: item.names,
    target: [...folder, item.name],
    size: item.size,
    modified: item.modified,
    state: 'waiting',
  }));
}

function restart(batch: Batch, steps: Step[]): void {
  for (const step of steps) Object.assign(step, { state: 'waiting', error: undefined, interruptions: 0 });
  batch.next = 0;
  void runQueue();
}

export function answerClash(batch: Batch, step: Step, answer: Answer, forAll: boolean): void {
  step.answer = answer;
  if (forAll) batch.answer = answer;
  restart(batch, forAll ? batch.steps.filter((each) => each.state === 'asking') : [step]);
}

export function retry(batch: Batch): void {
  if (batch.retry) return batch.retry();
  restart(
    batch,
    batch.steps.filter((step) => step.state === 'failed' || step.state === 'cancelled'),
  );
}

export function cancel(batch: Batch): void {
  for (const step of batch.steps) if (step.state === 'waiting' || step.state === 'asking') step.state = 'cancelled';
  Object.assign(batch, { isGrowing: false, isStopping: batch.running !== undefined });
  batch.running?.stop.abort();
  update();
}

/** For when another device is chosen. */
export function cancelAll(): void {
  state.batches.forEach(cancel);
  update({ batches: [] });
}
