// The page that `wpd serve` gives a browser. The build puts it, with its style, into the server.
import { count, fold, formatSize } from '../helpers/text';
import type { EntryView, FolderView } from '../serve/folder-view';
import { byId, element } from './dom';
import { Grid } from './grid';
import { Uploads } from './uploads';
import { Viewer } from './viewer';

type Order = (a: EntryView, b: EntryView) => number;

const collator: Intl.Collator = new Intl.Collator(undefined, { numeric: true });
const ORDERS: Record<string, Order> = {
  time: (a, b) => (b.modified ?? 0) - (a.modified ?? 0),
  size: (a, b) => (b.size ?? 0) - (a.size ?? 0),
};

const filter: HTMLInputElement = byId('filter');
const order: HTMLSelectElement = byId('order');
let view: FolderView = JSON.parse(byId('view').textContent ?? '') as FolderView;
let shown: EntryView[] = [];

const viewer: Viewer = new Viewer((entry) => grid.focus(entry));
const grid: Grid = new Grid((entry) => viewer.open(entry, shown));

function drawEntries(): void {
  const isFolder = ({ type }: EntryView): number => Number(type === 'folder');
  shown = view.entries
    .filter(({ name }) => fold(name).includes(fold(filter.value)))
    .sort((a, b) => isFolder(b) - isFolder(a) || ORDERS[order.value]?.(a, b) || collator.compare(a.name, b.name));
  grid.show(shown);
  drawCount();
}

function drawCount(): void {
  const bytes = shown.reduce((sum, { size }) => sum + (size ?? 0), 0);
  byId('count').textContent = count(shown.length, 'item') + (bytes > 0 ? ` · ${formatSize(bytes)}` : '');
  Object.assign(byId('empty'), {
    hidden: shown.length > 0,
    textContent: view.entries.length > 0 ? 'Nothing matches.' : 'This folder is empty.',
  });
}

function drawFrame(): void {
  const names = [view.top, ...view.names];
  document.title = `${names.at(-1)} · wpd`;
  byId('path').replaceChildren(
    ...names.map((name, depth) =>
      element('a', { href: `./${'../'.repeat(view.names.length - depth)}` }, element('bdi', {}, name)),
    ),
  );
  byId('storages').replaceChildren(
    ...view.storages.map(({ name, free, capacity }) =>
      free === null || capacity === null
        ? element('span', {}, name)
        : element(
            'span',
            {},
            name,
            element('progress', { max: capacity, value: capacity - free, ariaLabel: 'Used space' }),
            `${formatSize(free)} free of ${formatSize(capacity)}`,
          ),
    ),
  );
}

async function refresh(): Promise<void> {
  const response = await fetch('./?json').catch(() => undefined);
  const text = (await response?.text()) ?? 'wpd is no longer serving.';
  if (!response?.ok) return byId('count').replaceChildren(text);
  const before = JSON.stringify(view.entries);
  view = JSON.parse(text) as FolderView;
  drawFrame();
  if (JSON.stringify(view.entries) === before) drawCount();
  else drawEntries();
}

order.value = sessionStorage.getItem('order') ?? 'name';
order.onchange = () => {
  sessionStorage.setItem('order', order.value);
  drawEntries();
};
filter.oninput = drawEntries;
addEventListener('keydown', (event) => {
  if (document.querySelector('dialog[open]')) return;
  const keys: Record<string, () => void> =
    event.target === filter
      ? { Enter: () => grid.focus() }
      : { '/': () => filter.focus(), Backspace: () => view.names.length > 0 && location.assign('../') };
  if (!Object.hasOwn(keys, event.key)) return;
  event.preventDefault();
  keys[event.key]?.();
});
addEventListener('focus', () => void refresh());
// A browser would leave the page to show a file that is dropped on it.
for (const event of ['dragover', 'drop']) addEventListener(event, (drag) => drag.preventDefault());
if (view.canUpload) new Uploads(() => void refresh());
drawFrame();
drawEntries();
grid.focus();
