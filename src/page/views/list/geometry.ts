// Where each item lies. Only those in view are in the document, so the list computes this itself.

export interface Geometry {
  columns: number;
  /** Of a cell, in pixels. */
  width: number;
  height: number;
  padding: number;
}

const LEAST_TILE = { wide: 148, narrow: 104 } as const;
const CAPTION = 34;

export function geometryOf(layout: 'grid' | 'list', width: number): Geometry {
  const isNarrow = width < 520;
  const padding = isNarrow ? 6 : 12;
  const room = Math.max(1, width - 2 * padding);
  if (layout === 'list') return { columns: 1, width: room, height: isNarrow ? 44 : 36, padding };
  const columns = Math.max(1, Math.floor(room / LEAST_TILE[isNarrow ? 'narrow' : 'wide']));
  const cell = Math.floor(room / columns);
  return { columns, width: cell, height: Math.round(0.8 * cell) + CAPTION, padding };
}

export function topOf({ columns, height }: Geometry, index: number): number {
  return Math.floor(index / columns) * height;
}

export interface Rectangle {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** The indexes of the cells that a rectangle touches. */
export function indexesIn({ columns, width, height, padding }: Geometry, area: Rectangle, count: number): number[] {
  const indexes: number[] = [];
  const [first, last] = [area.left, area.left + area.width].map((x) => Math.floor((x - padding) / width)) as [
    number,
    number,
  ];
  for (
    let row = Math.max(0, Math.floor(area.top / height));
    row * height < area.top + area.height && row * columns < count;
    row++
  )
    for (let column = Math.max(0, first); column <= Math.min(columns - 1, last); column++)
      if (row * columns + column < count) indexes.push(row * columns + column);
  return indexes;
}
