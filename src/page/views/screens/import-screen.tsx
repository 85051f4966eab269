// Counts the new photos, imports them, and then offers to free the space of the old ones.
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { count } from '../../../helpers/text';
import type { ImportResult, ImportStep, ImportView } from '../../../serve/app/messages';
import { act, messageOf } from '../../model/requests';
import { isReady, state, tell } from '../../model/store';
import { millisecondsLeft, type Batch } from '../../transfers/batch';
import { joined, sizeText, timeLeftText } from '../format';
import { Icon } from '../icon';
import { Bar, Button, Modal, Name } from '../parts';

const DOING: Record<ImportStep, string> = {
  count: 'Looking for new photos',
  import: 'Importing photos',
  estimate: 'Working out what can go',
  free: 'Comparing and deleting',
};
const AGES: [string, string][] = [
  ['1mo', '1 month'],
  ['3mo', '3 months'],
  ['6mo', '6 months'],
  ['1y', '1 year'],
  ['2y', '2 years'],
  ['5y', '5 years'],
];

function start(step: ImportStep, keep?: string): void {
  act('import', { step, keep }).catch((error: unknown) => tell(messageOf(error)));
}

export function isImportRunning(): boolean {
  return ['running', 'stopping'].includes(state.server?.importing?.state ?? '');
}

export function ImportProgress(): JSX.Element {
  const samples = useRef<Batch['samples']>([]).current;
  const { step, state: stage, progress } = state.server?.importing as ImportView;
  const { phase, path = '', filesDone = 0, filesTotal = 0, bytesDone = 0, bytesTotal = 0 } = progress ?? {};
  const total = phase === 'planning' || step === 'count' || step === 'estimate' ? 0 : bytesTotal;
  const left = timeLeftText(millisecondsLeft(samples, bytesDone, total));
  return (
    <>
      <div class="line">
        <strong role="status">{DOING[step]}</strong>
        <Button label="Cancel" look="quiet" onClick={() => void act('stop-import').catch(() => undefined)} />
      </div>
      <Bar label={DOING[step]} done={bytesDone} total={total} />
      <small>
        {stage === 'stopping'
          ? 'Stopping…'
          : total > 0 &&
            joined(
              `${filesDone} of ${count(filesTotal, 'file')}`,
              `${sizeText(bytesDone)} of ${sizeText(total)}`,
              left,
            )}
      </small>
      <small class="current">
        <Name text={path} end={16} />
      </small>
    </>
  );
}

function Notes({ result }: { result?: ImportResult }): JSX.Element | null {
  if (!result?.notes.length) return null;
  return (
    <ul class={`notes ${result.failed > 0 ? 'trouble' : ''}`}>
      {result.notes.map((note) => (
        <li>{note}.</li>
      ))}
    </ul>
  );
}

function Outcome({ view }: { view: ImportView }): JSX.Element {
  const { step, result, error } = view;
  const { files = 0, bytes = 0, already = 0, failed = 0, deleted = 0, freed = 0 } = result ?? {};
  const again = (
    <Button label={view.state === 'done' && failed === 0 ? 'Look again' : 'Retry'} onClick={() => start('count')} />
  );
  const hasNew = step === 'count' && files > 0 && view.state === 'done';
  const headlines: Record<ImportStep, string> = {
    count: hasNew
      ? `${files} new ${files === 1 ? 'photo or video' : 'photos and videos'}`
      : failed > 0
        ? 'Some folders could not be read'
        : 'Nothing is new',
    import: `Imported ${count(files, 'file')}`,
    estimate: files > 0 ? 'Some photos are new' : 'Everything is imported',
    free: `Freed ${sizeText(freed)}`,
  };
  const details = {
    count: joined(hasNew && sizeText(bytes), already > 0 && `${already} imported before`),
    import: joined(sizeText(bytes), already > 0 && `${already} imported before`),
    estimate: '',
    free: `Deleted ${count(deleted, 'file')} from the device`,
  }[step];
  const isCut = view.state !== 'done';
  return (
    <>
      <h2 aria-live="polite">
        {isCut && (step === 'count' || step === 'estimate' || !result) ? 'It was stopped' : headlines[step]}
      </h2>
      <p>{joined(details, failed > 0 && `${failed} failed`, isCut && (error ?? 'It was cancelled before the end'))}</p>
      {step !== 'estimate' && <Notes result={result} />}
      <div class="buttons">
        {hasNew ? <Button label="Import" icon="download" look="primary" onClick={() => start('import')} /> : again}
      </div>
    </>
  );
}

function FreeSpace({ view }: { view: ImportView }): JSX.Element {
  const [keep, setKeep] = useState(view.keep ?? '1y');
  const [isAsking, setAsking] = useState(false);
  const estimate = view.step === 'estimate' && view.state === 'done' && view.keep === keep ? view.result : undefined;
  const age = AGES.find(([value]) => value === keep)?.[1];
  const what = estimate && `${count(estimate.deleted, 'file')}, ${sizeText(estimate.freed)}`;
  return (
    <section class="card" aria-labelledby="free">
      <h2 id="free">Free up space</h2>
      <p>Each file is compared with its copy in the library before it is deleted from the device.</p>
      <label>
        Delete those older than{' '}
        <select value={keep} onChange={({ currentTarget }) => setKeep(currentTarget.value)}>
          {AGES.map(([value, label]) => (
            <option value={value}>{label}</option>
          ))}
        </select>
      </label>
      {estimate && <p role="status">{estimate.deleted > 0 ? <strong>{what}, can go.</strong> : 'None is that old.'}</p>}
      <Notes result={estimate} />
      <div class="buttons">
        {estimate?.deleted ? (
          <Button label={`Free ${sizeText(estimate.freed)}`} look="danger" onClick={() => setAsking(true)} />
        ) : (
          <Button label="See how much" onClick={() => start('estimate', keep)} />
        )}
      </div>
      {isAsking && (
        <Modal label="Free up space" onClose={() => setAsking(false)}>
          <h2>Delete photos older than {age}?</h2>
          <p>
            This deletes <strong>{what}</strong> from the device. They stay in the library.
          </p>
          <div class="buttons">
            <Button label="Cancel" onClick={() => setAsking(false)} />
            <Button label="Delete" look="danger" onClick={() => start('free', keep)} />
          </div>
        </Modal>
      )}
    </section>
  );
}

export function ImportScreen(): JSX.Element {
  const { library, importing: view, readOnly } = state.server ?? {};
  const isRunning = isImportRunning();
  const isStale = !view || view.step === 'count' || view.step === 'estimate';
  useEffect(() => void (isReady() && library !== undefined && !isRunning && isStale && start('count')), [isReady()]);
  const isAllImported =
    view?.state === 'done' &&
    view.result?.failed === 0 &&
    (view.step !== 'count' || (view.result.files === 0 && view.result.already > 0));
  return (
    <div class="sheet">
      <section class="card" aria-label="Import">
        {view && (isRunning ? <ImportProgress /> : <Outcome view={view} />)}
        <p class="library">
          <Icon name="folder" />
          {library === undefined ? 'This server was started without a library.' : <Name text={library} end={20} />}
        </p>
      </section>
      {isAllImported && !readOnly && <FreeSpace view={view} />}
    </div>
  );
}
