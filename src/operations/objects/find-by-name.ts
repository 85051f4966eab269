import { groupBy } from '../../helpers/group-by';
import { fold } from '../../helpers/text';
import type { ObjectInfo } from './description';

/** So that many names in one large folder cost one pass over it. */
const indexes: WeakMap<ObjectInfo[], Map<string, ObjectInfo[]>> = new WeakMap();

/** An exact match wins over those that ignore case and Unicode normalization. */
export function findByName(entries: ObjectInfo[], name: string): ObjectInfo[] {
  let index = indexes.get(entries);
  if (!index) indexes.set(entries, (index = groupBy(entries, (entry) => fold(entry.name))));
  const alike = index.get(fold(name)) ?? [];
  const exact = alike.filter((entry) => entry.name === name);
  return exact.length > 0 ? exact : alike;
}
