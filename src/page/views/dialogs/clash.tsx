// The question about a name that is taken.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { EntryView } from '../../../serve/app/messages';
import { isFolder } from '../../model/items';
import type { Answer, Batch, Step } from '../../transfers/batch';
import { answerClash } from '../../transfers/queue';
import { canReplace } from '../../transfers/run-step';
import { dateText, joined, sizeText } from '../format';
import { Button, Name, useDelay } from '../parts';

/** The next question's button appears under the pointer, so it must not take the rest of a double click. */
const DEAF_MS = 450;

export function Clash({ batch, step, others }: { batch: Batch; step: Step; others: number }): JSX.Element {
  const [forAll, setForAll] = useState(false);
  const isListening = useDelay(DEAF_MS, step);
  const old = step.clash as EntryView;
  const facts = ({ size, modified }: Pick<EntryView, 'size' | 'modified'>, isAFolder: boolean): string =>
    joined(isAFolder ? 'A folder' : sizeText(size), dateText(modified));
  const button = (label: string, answer: Answer): JSX.Element => (
    <Button
      key={answer}
      label={label}
      objection={isListening ? undefined : ''}
      onClick={({ detail }) => isListening && detail <= 1 && answerClash(batch, step, answer, forAll)}
    />
  );
  return (
    // A key that is held down must not answer question after question.
    <div
      class="clash"
      role="group"
      aria-label="That name is taken"
      onKeyDown={(event) => event.repeat && event.preventDefault()}
    >
      <p role="alert">
        <Name text={step.label} end={14} />
        <span>is there already.</span>
      </p>
      <dl>
        <dt>There now</dt>
        <dd>{facts(old, isFolder(old))}</dd>
        <dt>New</dt>
        <dd>{facts(step, step.isFolder)}</dd>
      </dl>
      {others > 0 && (
        <label>
          <input type="checkbox" checked={forAll} onChange={({ currentTarget }) => setForAll(currentTarget.checked)} />
          Do the same for all
        </label>
      )}
      <div class="buttons">
        {button('Skip', 'skip')}
        {button('Keep both', 'keep-both')}
        {canReplace(step) && button('Replace', 'replace')}
      </div>
    </div>
  );
}
