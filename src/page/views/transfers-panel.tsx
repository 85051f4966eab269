import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { count } from '../../helpers/text';
import { isReady, state } from '../model/store';
import { isActive, millisecondsLeft, tallyOf, type Batch, type Tally } from '../transfers/batch';
import { cancel, dismiss, retry } from '../transfers/queue';
import { Clash } from './dialogs/clash';
import { joined, sizeText, timeLeftText } from './format';
import { Icon } from './icon';
import { Bar, Button, Name } from './parts';
import { ImportProgress, isImportRunning } from './screens/import-screen';

const MOST_FAILURES_SHOWN = 100;
const VERBS: Record<Batch['verb'], [doing: string, done: string]> = {
  upload: ['Uploading', 'Uploaded'],
  move: ['Moving', 'Moved'],
  copy: ['Copying', 'Copied'],
  delete: ['Deleting', 'Deleted'],
  zip: ['Downloading', 'Downloaded'],
};

function titleOf(batch: Batch, tally: Tally, isOn: boolean): string {
  const { verb, place, steps } = batch;
  const [doing, done] = VERBS[verb];
  if (verb === 'zip') return `${isOn ? doing : tally.done > 0 ? done : 'Did not download'} ${steps[0]?.label} as a ZIP`;
  const total =
    tally.done + tally.running + tally.waiting + tally.asking + tally.skipped + tally.failed + tally.cancelled;
  const things = count(total, verb === 'upload' ? 'file' : 'item');
  const what = isOn ? `${doing} ${things}` : `${done} ${tally.done === total ? '' : `${tally.done} of `}${things}`;
  return verb === 'delete' ? what : `${what} to ${place}`;
}

function progressText(batch: Batch, { done, asking, waiting, bytesDone, bytesTotal }: Tally): string {
  if (batch.isStopping) return 'Stopping…';
  if (!isReady()) return 'Waiting for the device';
  if (!batch.running && waiting === 0 && asking > 0) return `${count(asking, 'question')} to answer`;
  if (!batch.running && done === 0) return batch.isGrowing ? 'Reading the folder' : 'Waiting for its turn';
  const left = timeLeftText(millisecondsLeft(batch.samples, bytesDone, bytesTotal));
  return joined(
    batch.steps.length > 1 && `${done} done`,
    bytesTotal > 0 && `${sizeText(bytesDone)} of ${sizeText(bytesTotal)}`,
    left,
  );
}

function outcomeText({ leftOut }: Batch, { skipped, failed, cancelled, bytesDone }: Tally): string {
  return joined(
    bytesDone > 0 && sizeText(bytesDone),
    skipped && `${skipped} skipped`,
    failed && `${failed} failed`,
    cancelled && `${cancelled} cancelled`,
    leftOut && `${count(leftOut, 'system file')} left out`,
  );
}

function BatchRow({ batch }: { batch: Batch }): JSX.Element {
  const [tally, isOn] = [tallyOf(batch), isActive(batch)];
  const asking = tally.asking > 0 && batch.steps.find((step) => step.state === 'asking');
  const failures = tally.failed > 0 ? batch.steps.filter((step) => step.state === 'failed') : [];
  const title = titleOf(batch, tally, isOn);
  return (
    <li class={isOn ? 'batch' : 'batch ended'}>
      <div class="line">
        {!isOn && <Icon name={tally.failed > 0 ? 'warning' : tally.cancelled > 0 ? 'close' : 'check'} />}
        <strong role="status">{title}</strong>
        {!isOn && tally.failed + tally.cancelled > 0 && (
          <Button label="Retry" look="quiet" onClick={() => retry(batch)} />
        )}
        {isOn ? (
          <Button label="Cancel" look="quiet" onClick={() => cancel(batch)} />
        ) : (
          <Button label="Dismiss" icon="close" look="quiet bare" onClick={() => dismiss(batch)} />
        )}
      </div>
      {isOn && <Bar label={title} done={tally.bytesDone} total={tally.bytesTotal} />}
      <small>{isOn ? progressText(batch, tally) : outcomeText(batch, tally)}</small>
      {isOn && batch.verb !== 'zip' && (tally.waiting > 0 || batch.running) && (
        <small class="current">
          <Name text={(batch.running?.step ?? batch.steps[batch.next])?.label ?? ''} end={14} />
        </small>
      )}
      {failures.length > 0 && (
        <ul class="failures" tabIndex={0} aria-label="Failures">
          {failures.slice(0, MOST_FAILURES_SHOWN).map(({ label, error }) => (
            <li>
              <Name text={label} end={16} />
              <small class="trouble">{error}</small>
            </li>
          ))}
          {failures.length > MOST_FAILURES_SHOWN && <li>and {failures.length - MOST_FAILURES_SHOWN} more</li>}
        </ul>
      )}
      {asking && <Clash batch={batch} step={asking} others={tally.asking + tally.waiting + tally.running - 1} />}
    </li>
  );
}

export function TransfersPanel(): JSX.Element | null {
  const [isFolded, setFolded] = useState(false);
  const { batches, route } = state;
  const showsImport = isImportRunning() && route.screen !== 'import';
  if (batches.length === 0 && !showsImport) return null;
  const isAsking = batches.some(({ steps }) => steps.some((step) => step.state === 'asking'));
  const isOpen = !isFolded || isAsking;
  const active = batches.filter(isActive).length + Number(showsImport);
  return (
    <section id="transfers" aria-label="Transfers">
      <button type="button" class="head" aria-expanded={isOpen} onClick={() => setFolded(isOpen)}>
        {joined('Transfers', active > 0 && `${active} under way`)}
        <Icon name="fold" />
      </button>
      {isOpen && (
        <ul>
          {showsImport && (
            <li class="batch">
              <ImportProgress />
            </li>
          )}
          {batches.map((batch) => (
            <BatchRow key={batch.id} batch={batch} />
          ))}
        </ul>
      )}
    </section>
  );
}
