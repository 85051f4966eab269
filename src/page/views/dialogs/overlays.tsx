// The dialog and the context menu that are open.
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { menuCommands, runCommand } from '../../model/commands';
import { state, update } from '../../model/store';
import { Icon } from '../icon';
import { Button, Modal } from '../parts';
import { DeleteDialog } from './delete-dialog';
import { FolderDialog } from './folder-dialog';
import { NameDialog } from './name-dialog';

const KEYS: [string, string][] = [
  ['Arrows, Home, End, letters', 'Move among the files'],
  ['Shift, Ctrl+Space, Ctrl+A', 'Select a range, one more, or all'],
  ['Enter, Space', 'Open; in the viewer, Space plays'],
  ['Backspace', 'Go up a folder'],
  ['F2, Delete', 'Rename, delete'],
  ['Ctrl+C, Ctrl+X, Ctrl+V', 'Copy or move to another folder'],
  ['/', 'Filter; Shift+Enter searches the whole device'],
  ['F6', 'Go between the files and the transfers'],
];

export function Dialogs(): JSX.Element | null {
  const { dialog } = state;
  const close = (): void => update({ dialog: undefined });
  if (!dialog) return null;
  if (dialog.kind === 'new-folder') return <NameDialog />;
  if (dialog.kind === 'rename') return <NameDialog item={dialog.item} />;
  if (dialog.kind === 'delete') return <DeleteDialog items={dialog.items} />;
  if (dialog.kind !== 'keys') return <FolderDialog verb={dialog.kind} items={dialog.items} />;
  return (
    <Modal label="Keyboard" onClose={close}>
      <h2>Keyboard</h2>
      <dl>{KEYS.map(([keys, effect]) => [<dt>{keys}</dt>, <dd>{effect}</dd>])}</dl>
      <div class="buttons">
        <Button label="Close" onClick={close} />
      </div>
    </Modal>
  );
}

export function ContextMenu({ x, y }: { x: number; y: number }): JSX.Element {
  const ref = useRef<HTMLDivElement>(null);
  const buttons = (): HTMLElement[] => [...(ref.current?.querySelectorAll('button') ?? [])];
  const close = (): void => {
    document.getElementById('files')?.focus();
    update({ menu: undefined });
  };
  useLayoutEffect(() => {
    const menu = ref.current as HTMLElement;
    menu.style.left = `${Math.min(x, innerWidth - menu.offsetWidth - 8)}px`;
    menu.style.top = `${Math.min(y, innerHeight - menu.offsetHeight - 8)}px`;
    buttons()[0]?.focus();
    const onPointerDown = ({ target }: Event): unknown => menu.contains(target as Node) || close();
    addEventListener('pointerdown', onPointerDown);
    addEventListener('resize', close);
    return () => {
      removeEventListener('pointerdown', onPointerDown);
      removeEventListener('resize', close);
    };
  }, [x, y]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step)
      buttons()
        .at((buttons().indexOf(event.target as HTMLElement) + step) % buttons().length)
        ?.focus();
    else if (event.key === 'Escape' || event.key === 'Tab') close();
    else return;
    event.preventDefault();
  };
  return (
    <div ref={ref} class="menu" role="menu" aria-label="Actions" onKeyDown={onKeyDown}>
      {menuCommands().map((command) => (
        <button
          type="button"
          role="menuitem"
          class={`quiet ${command.icon}`}
          aria-disabled={command.objection !== undefined}
          onClick={() => {
            close();
            runCommand(command);
          }}
        >
          <Icon name={command.icon} />
          {command.label}
        </button>
      ))}
    </div>
  );
}
