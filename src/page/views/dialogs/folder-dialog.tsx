// Asks where to move or copy to.
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { count } from '../../../helpers/text';
import type { FolderView } from '../../../serve/app/messages';
import { relocate } from '../../model/commands';
import { isFolder } from '../../model/items';
import { messageOf, request, urlOf } from '../../model/requests';
import { keyOf, state, update, type Item, type Names } from '../../model/store';
import { topName } from '../header';
import { Icon } from '../icon';
import { Button, Modal, Name } from '../parts';

export function FolderDialog({ verb, items }: { verb: 'move' | 'copy'; items: Item[] }): JSX.Element {
  const [names, setNames] = useState<Names>(state.route.names);
  const [{ folder, error }, setListed] = useState<{ folder?: FolderView; error?: string }>({});
  const list = useRef<HTMLUListElement>(null);
  useEffect(() => {
    const stop = new AbortController();
    request(urlOf(names, { json: '' }, true), { signal: stop.signal })
      .then(async (response) => setListed({ folder: (await response.json()) as FolderView }))
      .catch((failure: unknown) => stop.signal.aborted || setListed({ error: messageOf(failure) }));
    return () => stop.abort();
  }, [names]);
  const enter = (next: Names): void => {
    setNames(next);
    setListed({});
    list.current?.focus();
  };
  const close = (): void => update({ dialog: undefined });
  const keys = new Set(items.map(({ key }) => key));
  const folders = folder?.entries.filter((entry) => isFolder(entry) && !keys.has(keyOf([...names, entry.name]))) ?? [];
  const isThere = verb === 'move' && items.every((item) => keyOf(item.names.slice(0, -1)) === keyOf(names));
  const objection = folder
    ? (folder.uploadObjection ?? (isThere ? 'It is here already.' : undefined))
    : (error ?? 'Reading the folder.');
  const word = verb === 'move' ? 'Move' : 'Copy';
  const confirm = (): void => {
    if (objection) return;
    relocate(verb, items, names);
    close();
  };
  return (
    <Modal label={`${word} to a folder`} onClose={close}>
      <h2>
        {word} {count(items.length, 'item')} to
      </h2>
      <div class="where">
        <Button
          label="Go up"
          icon="up"
          look="quiet bare"
          objection={names.length > 0 ? undefined : 'This is the top.'}
          onClick={() => enter(names.slice(0, -1))}
        />
        <Name text={names.join(' / ') || topName()} end={16} />
      </div>
      <ul ref={list} class="folders" aria-label="Folders" tabIndex={-1}>
        {folders.map(({ name }) => (
          <li key={name}>
            <button type="button" class="quiet" onClick={() => enter([...names, name])}>
              <Icon name="folder" />
              <Name text={name} />
            </button>
          </li>
        ))}
        {folders.length === 0 && (
          <li class="none">{folder ? 'No folders in here' : (error ?? 'Reading the folder…')}</li>
        )}
      </ul>
      <div class="buttons">
        <Button label="Cancel" onClick={close} />
        <Button label={`${word} here`} look="primary" objection={objection} onClick={confirm} />
      </div>
    </Modal>
  );
}
