// The tiles. Only those in view exist, so ten thousand files cost no more than fifty.
import { dayText, formatSize } from '../helpers/text';
import type { EntryView } from '../serve/folder-view';
import { byId, element, kindOf, urlOf } from './dom';
import { showThumbnail } from './thumbnails';

const LEAST_TILE_WIDTH = 160;
const CAPTION_HEIGHT = 44;
const SVG = 'http://www.w3.org/2000/svg';

function tileOf(entry: EntryView): HTMLAnchorElement {
  const { name, size, modified } = entry;
  const kind = kindOf(entry);
  const icon = document.createElementNS(SVG, 'svg');
  icon.appendChild(document.createElementNS(SVG, 'use')).setAttribute('href', `#${kind}-icon`);
  const frame = element('span', { className: 'picture' }, icon);
  if (kind === 'image' || kind === 'video') showThumbnail(frame, entry);
  const facts = [size !== null && formatSize(size), modified !== null && dayText(new Date(modified))].filter(Boolean);
  return element(
    'a',
    {
      className: `tile ${kind}`,
      href: urlOf(entry),
      title: name,
      draggable: false,
      ...(kind === 'file' && { download: name }),
    },
    frame,
    element('span', { className: 'name', dir: 'auto' }, name),
    element('span', { className: 'facts' }, facts.join(' · ')),
  );
}

export class Grid {
  readonly #box: HTMLElement = byId('grid');
  readonly #tiles: Map<number, HTMLAnchorElement> = new Map();
  readonly #onView: (entry: EntryView) => void;
  #entries: EntryView[] = [];
  /** The one tile that Tab stops at. */
  #current = 0;
  #columns = 1;
  #rowHeight = 1;

  /** `onView` gets a picture, video or track that was opened. */
  constructor(onView: (entry: EntryView) => void) {
    this.#onView = onView;
    for (const event of ['scroll', 'resize']) addEventListener(event, () => this.#draw(), { passive: true });
    this.#box.addEventListener('keydown', (event) => this.#onKey(event));
  }

  show(entries: EntryView[]): void {
    const hadFocus = this.#box.contains(document.activeElement);
    this.#current = Math.max(
      0,
      entries.findIndex(({ name }) => name === this.#entries[this.#current]?.name),
    );
    this.#entries = entries;
    this.#tiles.clear();
    this.#box.replaceChildren();
    this.#draw();
    if (hadFocus) this.#tiles.get(this.#current)?.focus({ preventScroll: true });
  }

  focus(entry: EntryView | undefined = this.#entries[this.#current]): void {
    this.#current = Math.max(0, entry ? this.#entries.indexOf(entry) : 0);
    this.#draw();
    this.#tiles.get(this.#current)?.focus({ preventScroll: true });
    this.#tiles.get(this.#current)?.scrollIntoView({ block: 'nearest' });
  }

  #onKey(event: KeyboardEvent): void {
    const [row, all] = [this.#columns, this.#entries.length];
    const page = row * Math.max(1, Math.floor(innerHeight / this.#rowHeight) - 1);
    const steps: Record<string, number> = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -row,
      ArrowDown: row,
      PageUp: -page,
      PageDown: page,
      Home: -all,
      End: all,
    };
    const step = steps[event.key];
    if (step === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    this.focus(this.#entries[Math.max(0, Math.min(all - 1, this.#current + step))]);
  }

  #draw(): void {
    const columns = (this.#columns = Math.max(2, Math.floor(this.#box.clientWidth / LEAST_TILE_WIDTH)));
    const rowHeight = (this.#rowHeight = Math.round((0.8 * this.#box.clientWidth) / columns) + CAPTION_HEIGHT);
    this.#box.style.height = `${Math.ceil(this.#entries.length / columns) * rowHeight}px`;
    const top = -this.#box.getBoundingClientRect().top;
    const first = Math.max(0, Math.floor(top / rowHeight) - 1) * columns;
    const end = Math.min(this.#entries.length, (Math.ceil((top + innerHeight) / rowHeight) + 1) * columns);
    const wanted = new Set([
      ...Array.from({ length: Math.max(0, end - first) }, (_, index) => first + index),
      this.#current,
    ]);

    for (const [index, tile] of this.#tiles) if (!wanted.has(index) && this.#tiles.delete(index)) tile.remove();
    for (const index of wanted) {
      const entry = this.#entries[index];
      if (!entry) continue;
      const tile = this.#tiles.get(index) ?? this.#add(index, entry);
      tile.tabIndex = index === this.#current ? 0 : -1;
      Object.assign(tile.style, {
        left: `${(100 * (index % columns)) / columns}%`,
        top: `${Math.floor(index / columns) * rowHeight}px`,
        width: `${100 / columns}%`,
        height: `${rowHeight}px`,
      });
    }
  }

  #add(index: number, entry: EntryView): HTMLAnchorElement {
    const tile = tileOf(entry);
    tile.onfocus = () => (this.#current = index);
    tile.onclick = (event) => {
      if (/folder|file/.test(kindOf(entry)) || event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.#onView(entry);
    };
    // In order, for a screen reader.
    const next = Math.min(...[...this.#tiles.keys()].filter((other) => other > index));
    this.#box.insertBefore(tile, this.#tiles.get(next) ?? null);
    this.#tiles.set(index, tile);
    return tile;
  }
}
