// Fields that a contact has once. The card's value replaces the stored one whole.
import type { Key } from '../../protocol/names';
import { NO_TYPES } from '../entries';
import { putText, textAt, type Field, type Texts } from './field';

/** `keys` are those that devices use for it, the best first. */
export function textField(name: string, ...keys: Key[]): Field {
  const textOf = (texts: Texts): string => keys.map((key) => textAt(texts, key)).find(Boolean) ?? '';
  return {
    name,
    keys,
    read: (texts) => (textOf(texts) ? [{ field: name, parts: [textOf(texts)], types: NO_TYPES }] : []),
    merge(texts, [entry], room) {
      const [old, text] = [textOf(texts), entry?.parts[0]];
      if (!text || text === old) return;
      // A key that repeats the old value follows it.
      keys
        .filter((key) => room(key) > 0)
        .forEach((key, index) => (index === 0 || (old && textAt(texts, key) === old)) && putText(texts, key, text));
    },
  };
}

/** One key for each part. */
export function partsField(name: string, keys: Key[]): Field {
  return {
    name,
    keys,
    read: (texts) =>
      keys.some((key) => texts.has(key))
        ? [{ field: name, parts: keys.map((key) => textAt(texts, key)), types: NO_TYPES }]
        : [],
    merge(texts, [entry], room) {
      const parts = keys.map((key, index) => {
        const part = entry?.parts[index];
        return room(key) > 0 || part === textAt(texts, key) ? part : '';
      });
      if (parts.some(Boolean)) keys.forEach((key, index) => putText(texts, key, parts[index]));
    },
  };
}

/**
 * A company and its departments share one key, as `Acme; Sales`. Where a name itself has a semicolon and a space, that
 * is stored as a no-break space, which looks the same on the device.
 */
export function organizationField(name: string, key: Key): Field {
  return {
    name,
    keys: [key],
    read(texts) {
      const parts = textAt(texts, key)
        .split('; ')
        .map((part) => part.replaceAll(';\u00a0', '; '));
      return texts.has(key) ? [{ field: name, parts, types: NO_TYPES }] : [];
    },
    merge(texts, [entry], room) {
      if (entry && room(key) > 0)
        putText(texts, key, entry.parts.map((part) => part.replaceAll('; ', ';\u00a0')).join('; '));
    },
  };
}
