// The keys that work in the list of files.
import { fold } from '../../../helpers/text';
import { open, paste, putOnClipboard, runCommand, selectionCommands } from '../../model/commands';
import { indexOf, isFolder, shownItems } from '../../model/items';
import { goUp } from '../../model/navigation';
import { moveTo, selectAll, selectOnly, toggle } from '../../model/selection';
import { state } from '../../model/store';

const TYPING_PAUSE_MS = 800;

let typed = { text: '', at: 0 };

function jumpToName(letter: string): void {
  const isFirst = Date.now() - typed.at > TYPING_PAUSE_MS;
  typed = { text: (isFirst ? '' : typed.text) + fold(letter), at: Date.now() };
  const items = shownItems();
  const start = Math.max(0, indexOf(state.focus) + Number(isFirst));
  const found = [...items.slice(start), ...items.slice(0, start)].find(({ name }) => fold(name).startsWith(typed.text));
  if (found) selectOnly(found.key);
}

/** Gives whether the key was used. `rows` is how many fit in view. */
export function handleListKey(event: KeyboardEvent, columns: number, rows: number): boolean {
  const { key, altKey } = event;
  const hasControl = event.ctrlKey || event.metaKey;
  const at = indexOf(state.focus);
  const item = shownItems()[at];
  const sideways = columns > 1 ? 1 : 0;
  const steps: Record<string, number> = {
    ArrowLeft: -sideways,
    ArrowRight: sideways,
    ArrowUp: -columns,
    ArrowDown: columns,
    PageUp: -columns * rows,
    PageDown: columns * rows,
    Home: -Infinity,
    End: Infinity,
  };
  const remove = (): void => runCommand(selectionCommands().delete);
  const plain: Record<string, () => unknown> = {
    Enter: () => item && open(item),
    ' ': () => item && (isFolder(item) ? toggle(item.key) : open(item)),
    Escape: () => selectOnly(undefined),
    Backspace: goUp,
    Delete: remove,
    F2: () => runCommand(selectionCommands().rename),
  };
  const withControl: Record<string, () => unknown> = {
    a: selectAll,
    c: () => putOnClipboard('copy'),
    x: () => putOnClipboard('move'),
    v: paste,
    ' ': () => item && toggle(item.key),
    Backspace: remove,
  };
  const action = altKey ? key === 'ArrowUp' && goUp : hasControl ? withControl[key] : plain[key];
  const step = altKey ? undefined : steps[key];
  if (action) action();
  else if (step !== undefined) moveTo(at < 0 && Number.isFinite(step) ? 0 : at + step, event);
  else if (!hasControl && !altKey && /^[^/?]$/u.test(key)) jumpToName(key);
  else return false;
  return true;
}
