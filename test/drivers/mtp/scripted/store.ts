// The scripted responder's objects, and the datasets that describe them.
import { join, text, typed, u16, u32 } from './bytes';

export const STORAGE = 0x10001;
export const FOLDER = 0x3001;
export const ALL = 0xffffffff;

export interface Item {
  handle: number;
  storage: number;
  parent: number;
  name: string;
  format: number;
  size: number;
  /** Without it, the file holds the test pattern. */
  data?: Buffer;
  thumbnail?: Buffer;
  modified: string;
  /** A folder or file that could not be made, and is listed all the same. */
  isGhost?: boolean;
  isProtected?: boolean;
  /** By property code. */
  tags: Record<number, number | string>;
}

const STRING = 0xffff;
// prettier-ignore
export const TYPES: Record<number, number> = {
  0xdc01: 6, 0xdc02: 4, 0xdc04: 8, 0xdc07: STRING, 0xdc09: STRING, 0xdc0b: 6, 0xdc41: 10, 0xdc44: STRING,
  0xdc46: STRING, 0xdc89: 6, 0xdc8b: 4, 0xdc9a: STRING,
};

export function propertiesOf(item: Item, withTags: boolean): Record<number, number | string> {
  const { storage, format, size, name, modified, parent, handle, tags } = item;
  const own = { 0xdc01: storage, 0xdc02: format, 0xdc04: size, 0xdc07: name, 0xdc09: modified, 0xdc0b: parent };
  return { ...own, 0xdc41: handle, 0xdc44: tags[0xdc44] ?? name, ...(withTags && tags) };
}

export function propertyList(items: Item[], withTags: boolean) {
  const elements = items.flatMap((item) =>
    Object.entries(propertiesOf(item, withTags)).map(([code, value]) =>
      join(u32(item.handle), u16(+code), u16(TYPES[+code]), typed(TYPES[+code], value)),
    ),
  );
  return Buffer.concat([u32(elements.length), ...elements]);
}

export function objectInfo({ storage, format, size, thumbnail, parent, name, modified, isProtected }: Item) {
  return join(
    ...[u32(storage), u16(format), u16(isProtected ? 1 : 0), u32(Math.min(size, ALL))],
    ...[u16(thumbnail ? 0x3808 : 0), u32(thumbnail?.length ?? 0), Buffer.alloc(20)],
    ...[u32(parent), Buffer.alloc(10), text(name), text(modified), text(modified), text('')],
  );
}

export class Store {
  readonly items = new Map<number, Item>();
  lastHandle = 0;

  add(fields: Partial<Item> & { name: string }) {
    const defaults = { storage: STORAGE, parent: 0, format: 0x3000, modified: '20240506T070809', tags: {} };
    const item = { ...defaults, size: fields.data?.length ?? 0, ...fields, handle: ++this.lastHandle };
    this.items.set(item.handle, item);
    return item;
  }

  addFolder(name: string, parent = 0) {
    return this.add({ name, parent, format: FOLDER });
  }

  childrenOf(parent: number) {
    return [...this.items.values()].filter((item) => item.parent === parent);
  }

  named(name: string) {
    return [...this.items.values()].find((item) => item.name === name);
  }

  get names() {
    return [...this.items.values()].map(({ name }) => name).sort();
  }

  remove(item: Item) {
    for (const child of this.childrenOf(item.handle)) this.remove(child);
    this.items.delete(item.handle);
  }

  /** Like Android's copy, move and rename, it overwrites a file of that name. */
  place(item: Item, changes: Partial<Item>) {
    Object.assign(item, changes);
    const rival = this.childrenOf(item.parent).find((other) => other !== item && other.name === item.name);
    if (rival?.storage === item.storage) this.remove(rival);
    return item;
  }

  copy(item: Item, storage: number, parent: number): Item {
    const copy = this.add({ ...item, storage, parent });
    for (const child of this.childrenOf(item.handle)) this.copy(child, storage, copy.handle);
    return this.place(copy, {});
  }
}
