import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { count } from '../../../helpers/text';
import type { Inspection } from '../../../serve/app/messages';
import { inspect, messageOf } from '../../model/requests';
import { keyOf, update, type Item } from '../../model/store';
import { addBatch } from '../../transfers/queue';
import { sizeText, totalsText } from '../format';
import { Button, Modal, Name } from '../parts';

const MOST_NAMED = 5;

/** The server counts what would go, and later deletes only that. */
export function DeleteDialog({ items }: { items: Item[] }): JSX.Element {
  const [inspection, setInspection] = useState<Inspection>();
  const [error, setError] = useState('');
  const close = (): void => update({ dialog: undefined });
  useEffect(() => {
    const stop = new AbortController();
    const keys = new Set(items.map(({ key }) => key));
    // A search may show a folder together with what is in it.
    const tops = items.filter(({ names }) => !names.some((_, depth) => keys.has(keyOf(names.slice(0, depth)))));
    inspect(
      tops.map(({ names }) => names),
      true,
      stop.signal,
    ).then(setInspection, (failure: unknown) => setError(messageOf(failure)));
    return () => stop.abort();
  }, []);
  const found = inspection?.found.filter(({ entry }) => entry) ?? [];
  const sum = (field: 'files' | 'folders' | 'bytes'): number => found.reduce((total, each) => total + each[field], 0);
  const confirm = (): void => {
    if (!inspection) return;
    const steps = found.map(({ names, bytes, folders }) => ({
      label: names.at(-1) ?? '',
      isFolder: folders > 0,
      target: names,
      size: bytes,
      modified: null,
      token: inspection.token,
      state: 'waiting' as const,
    }));
    addBatch('delete', [], steps);
    update({ dialog: undefined, selection: new Set() });
  };
  const title = `Delete ${count(items.length, 'item')}?`;
  return (
    <Modal label={title} onClose={close}>
      <h2>{title}</h2>
      <ul class="named">
        {items.slice(0, MOST_NAMED).map(({ name }) => (
          <li>
            <Name text={name} />
          </li>
        ))}
        {items.length > MOST_NAMED && <li>and {items.length - MOST_NAMED} more</li>}
      </ul>
      <p role="status" class={error && 'trouble'}>
        {inspection ? (
          <>
            This deletes{' '}
            <strong>
              {totalsText({ files: sum('files'), folders: sum('folders') })}, {sizeText(sum('bytes'))}
            </strong>
            . A device has no bin, so it cannot be undone.
          </>
        ) : (
          error || 'Counting…'
        )}
      </p>
      <div class="buttons">
        <Button label="Cancel" onClick={close} />
        <Button
          label="Delete"
          look="danger"
          objection={inspection ? undefined : 'It is still counting.'}
          onClick={confirm}
        />
      </div>
    </Modal>
  );
}
