// All of the page's state. Views read it, and everything else changes it through `update`.
import type { EntryView, FolderView, ServerState, Totals } from '../../serve/app/messages';
import type { Batch } from '../transfers/batch';

export type Names = readonly string[];

export interface Item extends EntryView {
  names: Names;
  /** Its path as text, which tells it from every other. */
  key: string;
}

/** What the URL holds. */
export interface Route {
  names: Names;
  screen: 'files' | 'search' | 'space' | 'import' | 'camera';
  /** The filter, or what is searched for. */
  query: string;
  /** The key of the file in the viewer. */
  open?: string;
}

/** What the browser's history holds beside the URL. */
export interface Position {
  /** The first item in view, and how far it has scrolled out. */
  anchor?: string;
  offset?: number;
  focus?: string;
}

export interface Sort {
  column: 'name' | 'modified' | 'size' | 'type';
  isDescending: boolean;
}

export interface Usage extends Totals {
  name: string;
  type: string;
  children: Map<string, Usage>;
}

/** A walk over many folders, whose results come bit by bit. */
export interface Survey {
  top: Names;
  folders: number;
  isDone: boolean;
  problems: string[];
}

type Dialog =
  | { kind: 'new-folder' }
  | { kind: 'rename'; item: Item }
  | { kind: 'delete'; items: Item[] }
  | { kind: 'move' | 'copy'; items: Item[] }
  | { kind: 'keys' };

interface State {
  route: Route;
  /** The list goes there once it has its items. */
  restore?: Position;
  server?: ServerState;
  isServerGone: boolean;
  folder?: FolderView;
  /** The folder's entries, or the results of a search. */
  items: Item[];
  /** When the folder was asked for, while it has not come. */
  loadingSince?: number;
  folderError?: string;
  search?: Survey;
  space?: Survey & { usage: Usage };
  sort: Sort;
  layout: 'grid' | 'list';
  selection: ReadonlySet<string>;
  focus?: string;
  /** Where a selection with Shift begins. */
  rangeStart?: string;
  clipboard?: { verb: 'move' | 'copy'; items: Item[] };
  batches: Batch[];
  dialog?: Dialog;
  menu?: { x: number; y: number };
  toast?: string;
  /** The folder that a drag would land in. */
  dropTarget?: Names;
}

const TOAST_MS = 6000;

function remembered<Value>(name: string, otherwise: Value): Value {
  try {
    return (JSON.parse(localStorage.getItem(name) ?? 'null') as Value | null) ?? otherwise;
  } catch {
    return otherwise;
  }
}

const current: State = {
  route: { names: [], screen: 'files', query: '' },
  isServerGone: false,
  items: [],
  sort: remembered('sort', { column: 'name', isDescending: false }),
  layout: remembered('layout', 'grid'),
  selection: new Set(),
  batches: [],
};
export const state: Readonly<State> = current;

let listener: () => void = () => undefined;
let isDue = false;
let toastTimer: number | undefined;

export function onChange(draw: () => void): void {
  listener = draw;
}

/** Without `changes` it only draws, for a batch that has changed in place. */
export function update(changes: Partial<State> = {}): void {
  Object.assign(current, changes);
  if (isDue) return;
  isDue = true;
  queueMicrotask(() => {
    isDue = false;
    listener();
  });
}

export function setPreference<Name extends 'sort' | 'layout'>(name: Name, value: State[Name]): void {
  update({ [name]: value });
  try {
    localStorage.setItem(name, JSON.stringify(value));
  } catch {
    // Without storage, it holds until the page is closed.
  }
}

export function tell(toast: string): void {
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => update({ toast: undefined }), TOAST_MS);
  update({ toast });
}

export function keyOf(names: Names): string {
  return names.join('/');
}

export function isReady(): boolean {
  return !state.isServerGone && state.server?.status === 'ready';
}
