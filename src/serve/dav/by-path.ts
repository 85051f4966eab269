import { keyOf, type Names } from '../http/address';

/** What clients store that has no place on a device. It lives in memory, and past the limit the oldest goes. */
export class ByPath<Item> {
  readonly #items: Map<string, Item> = new Map();
  readonly #mostBytes: number;
  readonly #sizeOf: (item: Item) => number;
  #bytes = 0;

  constructor(mostBytes: number, sizeOf: (item: Item) => number) {
    this.#mostBytes = mostBytes;
    this.#sizeOf = sizeOf;
  }

  get(names: Names): Item | undefined {
    return this.#items.size === 0 ? undefined : this.#items.get(keyOf(names));
  }

  /** Those right inside a folder, by name. */
  inside(names: Names): [string, Item][] {
    const start = keyOf(names).length + 1;
    return this.#within(names).flatMap(([key, item]) =>
      key.length > start && !key.includes('/', start) ? [[key.slice(start), item]] : [],
    );
  }

  set(names: Names, item: Item): void {
    this.#put(keyOf(names), item);
  }

  /** With all that lies below. */
  remove(names: Names): void {
    for (const [key] of this.#within(names)) this.#drop(key);
  }

  copy(from: Names, to: Names): void {
    for (const [key, item] of this.#within(from)) this.#put(keyOf(to) + key.slice(keyOf(from).length), item);
  }

  #within(names: Names): [string, Item][] {
    const start = `${keyOf(names)}/`;
    return [...this.#items].filter(([key]) => `${key}/`.startsWith(start));
  }

  #put(key: string, item: Item): void {
    this.#drop(key);
    this.#items.set(key, item);
    this.#bytes += this.#costOf(key, item);
    for (const oldest of this.#items.keys()) {
      if (this.#bytes <= this.#mostBytes) break;
      this.#drop(oldest);
    }
  }

  #drop(key: string): void {
    const item = this.#items.get(key);
    if (item !== undefined) this.#bytes -= this.#costOf(key, item);
    this.#items.delete(key);
  }

  /** An empty one costs memory too. */
  #costOf(key: string, item: Item): number {
    return 256 + key.length + this.#sizeOf(item);
  }
}
