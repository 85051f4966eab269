// Selecting, as a desktop's file manager does it.
import { indexOf, shownItems } from './items';
import { state, update } from './store';

interface Modifiers {
  shiftKey: boolean;
  ctrlKey: boolean;
  metaKey: boolean;
}

export function selectOnly(key: string | undefined): void {
  update({ selection: new Set(key === undefined ? [] : [key]), focus: key ?? state.focus, rangeStart: key });
}

export function toggle(key: string): void {
  const selection = new Set(state.selection);
  if (!selection.delete(key)) selection.add(key);
  update({ selection, focus: key, rangeStart: key });
}

export function selectAll(): void {
  update({ selection: new Set(shownItems().map(({ key }) => key)) });
}

function selectRange(key: string, adds: boolean): void {
  const rangeStart = [state.rangeStart, state.focus].find((each) => indexOf(each) >= 0) ?? key;
  const [from, to] = [indexOf(rangeStart), indexOf(key)];
  const range = shownItems().slice(Math.min(from, to), Math.max(from, to) + 1);
  update({
    selection: new Set([...(adds ? state.selection : []), ...range.map((item) => item.key)]),
    focus: key,
    rangeStart,
  });
}

export function click(key: string, { shiftKey, ctrlKey, metaKey }: Modifiers): void {
  if (shiftKey) selectRange(key, ctrlKey || metaKey);
  else if (ctrlKey || metaKey) toggle(key);
  else selectOnly(key);
}

/** With Ctrl, only the focus moves. */
export function moveTo(index: number, modifiers: Modifiers): void {
  const items = shownItems();
  const key = items[Math.max(0, Math.min(items.length - 1, index))]?.key;
  if (key === undefined) return;
  if (!modifiers.shiftKey && (modifiers.ctrlKey || modifiers.metaKey)) update({ focus: key });
  else click(key, modifiers);
}
