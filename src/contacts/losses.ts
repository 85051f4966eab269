// Compares a card with what export would give back. Whatever the cause of a difference, it is found here.
import { groupBy } from '../helpers/group-by';
import { ADDRESS_PARTS, loss, NAME_PARTS, type Entry, type Loss } from './entries';
import { identityOf } from './fields/table';

const PART_NAMES: Record<string, string[] | undefined> = { N: NAME_PARTS, ADR: ADDRESS_PARTS };

/** Whether `back` is the entry, but for parts that the device has no place for. */
function isRemnant(back: Entry, { parts, label }: Entry): boolean {
  if (!parts.some(Boolean) || !back.parts.some(Boolean)) return label !== undefined && back.label === label;
  return back.parts.every((part, index) => part === '' || part === parts[index]);
}

export class Comparison {
  readonly #byIdentity: Map<string, Entry[]>;
  readonly #byField: Map<string, Entry[]>;

  constructor(exported: Entry[]) {
    this.#byIdentity = groupBy(exported, identityOf);
    this.#byField = groupBy(exported, ({ field }) => field);
  }

  /** The entries that the value came back as, whole or in part. */
  returned(entry: Entry): Entry[] {
    const whole = entry.parts.some(Boolean) ? this.#byIdentity.get(identityOf(entry)) : undefined;
    if (whole || !PART_NAMES[entry.field]) return whole ?? [];
    return (this.#byField.get(entry.field) ?? []).filter((back) => isRemnant(back, entry)).slice(0, 1);
  }

  losses(entries: Entry[]): Loss[] {
    const kept = new Set(entries.filter((entry) => this.returned(entry).length > 0).map(({ field }) => field));
    return entries.flatMap((entry) => {
      const name = entry.writtenAs ?? entry.field;
      const back = this.returned(entry);
      if (back.length === 0) return loss(name, kept.has(entry.field) ? 'beyond what the device holds' : undefined);
      const parts = PART_NAMES[entry.field]?.filter((_, index) => entry.parts[index] && !back[0]?.parts[index]) ?? [];
      // OTHER only says that the value has no type.
      const types = entry.types.filter((type) => type !== 'OTHER' && !back.some(({ types }) => types.includes(type)));
      return [
        ...parts.map((part) => loss(name, part)),
        ...types.map((type) => loss(name, type === 'PREF' ? 'marked as preferred' : `type ${type}`)),
        ...(entry.label && !back.some(({ label }) => label === entry.label) ? [loss('LABEL')] : []),
      ];
    });
  }
}
