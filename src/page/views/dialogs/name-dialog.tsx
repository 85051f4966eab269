// Asks for the name of a new folder, or for a new name.
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { reloadFolder } from '../../model/folder';
import { extensionOf, isFolder } from '../../model/items';
import { changeUrl, inspect, messageOf, request, urlOf } from '../../model/requests';
import { selectOnly } from '../../model/selection';
import { keyOf, state, update, type Item } from '../../model/store';
import { startSearch } from '../../model/surveys';
import { Button, Modal } from '../parts';

async function apply(name: string, item: Item | undefined): Promise<void> {
  if (name === item?.name) return;
  if (/^\.{0,2}$|[/\p{Cc}]/u.test(name)) throw new Error('A name cannot be empty, "." or "..", or hold a slash.');
  const target = [...(item ? item.names.slice(0, -1) : state.route.names), name];
  const [holder] = (await inspect([target])).found;
  if (holder?.entry && keyOf(holder.names) !== item?.key)
    throw new Error(`There is already something called “${holder.entry.name}”.`);
  const headers = { Destination: urlOf(target), Overwrite: 'F' };
  await (item
    ? request(changeUrl(item.names), { method: 'MOVE', headers })
    : request(changeUrl(target), { method: 'MKCOL' }));
  await reloadFolder();
  if (state.route.screen === 'search') startSearch(true);
  selectOnly(keyOf(target));
}

export function NameDialog({ item }: { item?: Item }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const [error, setError] = useState('');
  const [isBusy, setBusy] = useState(false);
  const close = (): void => update({ dialog: undefined });
  useLayoutEffect(() => {
    const name = item?.name ?? '';
    const extension = item && !isFolder(item) ? extensionOf(name) : '';
    if (input.current) input.current.value = name;
    input.current?.setSelectionRange(0, name.length - (extension ? extension.length + 1 : 0));
  }, []);
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    if (isBusy) return;
    const { dialog } = state;
    setBusy(true);
    apply(input.current?.value.trim() ?? '', item).then(
      () => state.dialog === dialog && close(),
      (failure: unknown) => {
        setError(messageOf(failure));
        setBusy(false);
      },
    );
  };
  const title = item ? 'Rename' : 'New folder';
  return (
    <Modal label={title} onClose={close}>
      <form onSubmit={onSubmit}>
        <h2>{title}</h2>
        <input ref={input} aria-label="Name" aria-describedby="name-error" autofocus spellcheck={false} />
        <p id="name-error" class="trouble" role="alert">
          {isBusy ? '' : error}
        </p>
        <div class="buttons">
          <Button label="Cancel" onClick={close} />
          <button class="primary">{isBusy ? 'Waiting for the device' : item ? 'Rename' : 'Create'}</button>
        </div>
      </form>
    </Modal>
  );
}
