// The grid or the list. It draws only what is in view, and keeps the user's place while the items change.
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { indexOf, shownItems } from '../../model/items';
import { notePosition } from '../../model/navigation';
import { selectOnly } from '../../model/selection';
import { state, update, type Item, type Position } from '../../model/store';
import { wantThumbnails } from '../../model/thumbnails';
import { FileItem } from './file-item';
import { geometryOf, topOf, type Geometry } from './geometry';
import { handleListKey } from './list-keys';
import { useRubberBand } from './rubber-band';

const EXTRA_ROWS = 2;

/** What was drawn last. */
interface Drawn extends Position {
  items?: Item[];
  geometry?: Geometry;
  order?: string;
}

function reveal(list: HTMLElement, geometry: Geometry, index: number): void {
  const top = topOf(geometry, index);
  if (index >= 0) list.scrollTop = Math.min(top, Math.max(list.scrollTop, top + geometry.height - list.clientHeight));
}

function scrollTo(list: HTMLElement, geometry: Geometry, { anchor, offset = 0 }: Position): boolean {
  const index = indexOf(anchor);
  if (index >= 0) list.scrollTop = topOf(geometry, index) + Math.min(offset, geometry.height - 1);
  return index >= 0;
}

function keepPlace(list: HTMLElement, geometry: Geometry, drawn: Drawn): void {
  const { restore, sort, route, focus, loadingSince, search } = state;
  const items = shownItems();
  const order = JSON.stringify([sort, route.query]);
  const isWaiting =
    route.screen === 'search' ? !search?.isDone && restore?.anchor !== undefined : loadingSince !== undefined;
  if (restore && isWaiting) return;
  if (restore) {
    if (!scrollTo(list, geometry, restore)) {
      list.scrollTop = 0;
      reveal(list, geometry, indexOf(focus));
    }
    update({ restore: undefined });
    if (!(document.activeElement instanceof HTMLInputElement) && !document.querySelector('dialog')) list.focus();
  } else if (order !== drawn.order) list.scrollTop = 0;
  else if (
    items !== drawn.items ||
    geometry.height !== drawn.geometry?.height ||
    geometry.columns !== drawn.geometry.columns
  ) {
    // At the very top, new items come into view.
    if (drawn.offset !== 0 || drawn.anchor !== drawn.items?.[0]?.key) scrollTo(list, geometry, drawn);
  } else if (focus !== drawn.focus) reveal(list, geometry, indexOf(focus));
  const row = Math.floor(list.scrollTop / geometry.height);
  const position = {
    anchor: items[row * geometry.columns]?.key,
    offset: list.scrollTop - row * geometry.height,
    focus,
  };
  Object.assign(drawn, position, { items, geometry, order });
  notePosition(position);
}

export function FileList(): JSX.Element {
  const ref = useRef<HTMLDivElement>(null);
  const drawn = useRef<Drawn>({}).current;
  const [view, setView] = useState({ width: 0, height: 0, top: 0 });
  const measure = (): void => {
    const { clientWidth: width = 0, clientHeight: height = 0, scrollTop: top = 0 } = ref.current ?? {};
    setView((old) => (old.width === width && old.height === height && old.top === top ? old : { width, height, top }));
  };
  const items = shownItems();
  const geometry = geometryOf(state.layout, view.width);
  const { columns, height } = geometry;
  const [band, beginBand] = useRubberBand(geometry);
  const [first, end] = [
    Math.floor(view.top / height) * columns,
    Math.ceil((view.top + view.height) / height) * columns,
  ];

  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    observer.observe(ref.current as HTMLElement);
    return () => {
      observer.disconnect();
      wantThumbnails([]);
    };
  }, []);
  useLayoutEffect(() => {
    if (ref.current && view.width > 0) keepPlace(ref.current, geometry, drawn);
    measure();
    wantThumbnails(items.slice(first, end));
  });

  const start = Math.max(0, first - EXTRA_ROWS * columns);
  const indexes = items.slice(start, view.width > 0 ? end + EXTRA_ROWS * columns : 0).map((_, at) => start + at);
  const focused = indexOf(state.focus);
  // A screen reader must find the focused item, also when it has scrolled away.
  if (focused >= 0 && !indexes.includes(focused)) indexes.push(focused);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (!handleListKey(event, columns, Math.max(1, Math.floor(view.height / height)))) return;
    event.preventDefault();
    if (/^(Arrow|Page|Home|End)/.test(event.key) && ref.current) reveal(ref.current, geometry, indexOf(state.focus));
  };
  const onContextMenu = (event: MouseEvent): void => {
    event.preventDefault();
    // From the keyboard, the event comes from the list itself.
    const byKey = event.target === ref.current && event.button !== 2;
    const element = byKey
      ? document.getElementById(`item-${focused}`)
      : (event.target as Element).closest<HTMLElement>('.item');
    const key = element?.dataset.key;
    if (key === undefined || !state.selection.has(key)) selectOnly(key);
    const box = byKey ? element?.getBoundingClientRect() : undefined;
    update({ menu: box ? { x: box.left + 40, y: box.top + 24 } : { x: event.clientX, y: event.clientY } });
  };
  return (
    <div
      id="files"
      ref={ref}
      class={state.layout}
      role="listbox"
      tabIndex={0}
      aria-label="Files"
      aria-multiselectable
      aria-activedescendant={focused >= 0 ? `item-${focused}` : undefined}
      onScroll={measure}
      onKeyDown={onKeyDown}
      onPointerDown={beginBand}
      onContextMenu={onContextMenu}
    >
      <div role="presentation" style={{ height: `${Math.ceil(items.length / columns) * height + 24}px` }}>
        {indexes.map((index) => (
          <FileItem
            key={items[index]?.key}
            item={items[index] as Item}
            index={index}
            count={items.length}
            geometry={geometry}
          />
        ))}
        {band && (
          <div
            class="band"
            style={{
              left: `${band.left}px`,
              top: `${band.top}px`,
              width: `${band.width}px`,
              height: `${band.height}px`,
            }}
          />
        )}
      </div>
    </div>
  );
}
