// Which items are shown, and in which order.
import { matcherFor } from '../../serve/app/matching';
import type { EntryView } from '../../serve/app/messages';
import { keyOf, state, type Item, type Names, type Sort } from './store';

type Kind = 'folder' | 'image' | 'video' | 'audio' | 'text' | 'file';

const RAW_NAME: RegExp = /\.(dng|cr[23w]|nef|nrw|arw|sr[2f]|raf|orf|rw2|pef|srw)$/i;
const collator: Intl.Collator = new Intl.Collator(undefined, { numeric: true });

export const extensionOf = (name: string): string => /.\.([^. ]{1,8})$/s.exec(name)?.[1] ?? '';
export const isFolder = ({ type }: Pick<EntryView, 'type'>): boolean => type === 'folder';

export function kindOf({ type, name }: Pick<EntryView, 'type' | 'name'>): Kind {
  if (RAW_NAME.test(name) && type !== 'folder') return 'image';
  if (/^text\/(plain|markdown|csv|x-vcard|vcard)$|^application\/json$/.test(type)) return 'text';
  return (['folder', 'image', 'video', 'audio'] as const).find((kind) => type.split('/')[0] === kind) ?? 'file';
}

export function itemsIn(folder: Names, entries: EntryView[]): Item[] {
  return entries.map((entry) => {
    const names = [...folder, entry.name];
    return { ...entry, names, key: keyOf(names) };
  });
}

const ORDERS: Record<Sort['column'], (a: Item, b: Item) => number> = {
  name: () => 0,
  modified: (a, b) => (a.modified ?? 0) - (b.modified ?? 0),
  size: (a, b) => (a.size ?? 0) - (b.size ?? 0),
  type: (a, b) => collator.compare(extensionOf(a.name), extensionOf(b.name)),
};

/** Gives the last result again while the arguments are the same objects. */
function remembering<Args extends unknown[], Result>(work: (...args: Args) => Result): (...args: Args) => Result {
  let last: [Args, Result] | undefined;
  return (...args) => {
    if (!last || args.some((arg, index) => arg !== last?.[0][index])) last = [args, work(...args)];
    return last[1];
  };
}

const sorted = remembering((items: Item[], { column, isDescending }: Sort) =>
  items.toSorted(
    (a, b) =>
      Number(isFolder(b)) - Number(isFolder(a)) ||
      (isDescending ? -1 : 1) * (ORDERS[column](a, b) || collator.compare(a.name, b.name)),
  ),
);
const filtered = remembering((items: Item[], query: string) =>
  query.trim() ? items.filter(matcherFor(query)) : items,
);
const indexed = remembering((items: Item[]) => new Map(items.map(({ key }, index) => [key, index])));

export function shownItems(): Item[] {
  const { items, sort, route } = state;
  return filtered(sorted(items, sort), route.screen === 'files' ? route.query : '');
}

/** -1 for one that is not shown. */
export function indexOf(key: string | undefined): number {
  return key === undefined ? -1 : (indexed(shownItems()).get(key) ?? -1);
}

const chosen = remembering((items: Item[], keys: ReadonlySet<string>) =>
  keys.size === 0 ? [] : items.filter(({ key }) => keys.has(key)),
);

/** What the filter hides is not acted on. */
export function selectedItems(): Item[] {
  return chosen(shownItems(), state.selection);
}
