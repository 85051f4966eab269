import type { Key } from '../../protocol/names';
import type { Entry } from '../entries';

/** A contact's properties as text: one for most keys, several for a list, `YYYY-MM-DD` for a day. None is empty. */
export type Texts = Map<Key, string[]>;

/** How many texts the device can be given for a key: 0, 1 or Infinity. */
export type Room = (key: Key) => number;

/** One vCard field, and the WPD properties that hold it. They change together or not at all. */
export interface Field {
  name: string;
  keys: Key[];
  /** Whether a contact has any number of these, so that a new value takes no other's place. */
  isMultiple?: boolean;
  read(texts: Texts): Entry[];
  /** Puts a card's entries of this field into `texts`, as far as there is room. */
  merge(texts: Texts, entries: Entry[], room: Room): void;
  /** The same for two spellings of one value. */
  identity?(this: void, text: string): string;
}

export function textAt(texts: Texts, key: Key): string {
  return texts.get(key)?.[0] ?? '';
}

export function putText(texts: Texts, key: Key, text: string = ''): void {
  if (text === '') texts.delete(key);
  else texts.set(key, [text]);
}
