// What each client has been told. It deletes and replaces on the strength of that, so nothing else may go.
import { isContainer, type ObjectInfo } from '../../operations/objects/description';
import { isWithin, keyOf, type Names } from '../http/address';

/** Past this, the folders that were listed longest ago are forgotten. */
const MOST_ENTRIES = 200_000;

interface FolderView {
  client: string;
  names: Names;
  /** Null stands for a name that the client was told is free, and undefined for one that is taken by who knows what. */
  entries: Map<string, ObjectInfo | null | undefined>;
  /** The client had a whole listing, so it takes every other name for free. */
  isWhole: boolean;
}

export function isSameFile(shown: ObjectInfo, now: ObjectInfo): boolean {
  if (isContainer(shown) || isContainer(now)) return isContainer(shown) && isContainer(now);
  return shown.size === now.size && shown.modified?.getTime() === now.modified?.getTime();
}

/** A client is known by its id: see `Exchange`. Objects are as the device lists them. */
export class Shown {
  readonly #views: Map<string, FolderView> = new Map();
  #entries = 0;

  /** Null if the client takes the name for free; undefined if it has been told nothing of it. */
  get(client: string, names: Names): ObjectInfo | null | undefined {
    const view = this.#views.get(`${client}\0${keyOf(names.slice(0, -1))}`);
    const name = names.at(-1) ?? '';
    if (view?.entries.has(name)) return view.entries.get(name);
    return view?.isWhole ? null : undefined;
  }

  noteListing(client: string, names: Names, entries: Iterable<[string, ObjectInfo]>): void {
    this.#keep({ client, names, entries: new Map(entries), isWhole: true });
  }

  noteEntry(client: string, names: Names, object: ObjectInfo | null): void {
    const folder = names.slice(0, -1);
    const view = this.#drop(`${client}\0${keyOf(folder)}`) ?? {
      client,
      names: folder,
      entries: new Map(),
      isWhole: false,
    };
    view.entries.set(names.at(-1) ?? '', object);
    this.#keep(view);
  }

  /** A client knows what it has written. One that writes without ever looking goes on being trusted. */
  noteOwnChange(client: string, names: Names, object: ObjectInfo | null): void {
    const before = this.get(client, names);
    if (before !== undefined) this.noteEntry(client, names, object);
    if (before && !isContainer(before)) return;
    if (before === null && object && !isContainer(object)) return;
    for (const [key, view] of this.#views) if (view.client === client && isWithin(names, view.names)) this.#drop(key);
  }

  /** In a folder that it has moved, a client still takes the same names for free. A move may change the files' times. */
  noteOwnMove(client: string, from: Names, to: Names, arrived: ObjectInfo): void {
    const views = isContainer(arrived) ? [...this.#views.values()] : [];
    const inside = views.filter((view) => view.client === client && isWithin(from, view.names));
    this.noteOwnChange(client, from, null);
    this.noteOwnChange(client, to, arrived);
    for (const view of inside)
      this.#keep({
        ...view,
        names: [...to, ...view.names.slice(from.length)],
        entries: new Map([...view.entries].map(([name, object]) => [name, object && undefined])),
      });
  }

  #keep(view: FolderView): void {
    const key = `${view.client}\0${keyOf(view.names)}`;
    this.#drop(key);
    this.#entries += view.entries.size + 1;
    for (const oldest of this.#views.keys()) {
      if (this.#entries <= MOST_ENTRIES) break;
      this.#drop(oldest);
    }
    this.#views.set(key, view);
  }

  #drop(key: string): FolderView | undefined {
    const view = this.#views.get(key);
    if (view) this.#entries -= view.entries.size + 1;
    this.#views.delete(key);
    return view;
  }
}
