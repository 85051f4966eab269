// What a folder cannot hold: ids that outlive a rename, extra properties, contacts. See docs/stored-formats.md.
import { join } from 'node:path';
import { dayText, twoDigits } from '../../helpers/text';
import type { Key } from '../../protocol/names';
import { parseValue } from '../../protocol/value-parsing';
import { valueToJson } from '../../protocol/value-printing';
import type { ValueType } from '../../protocol/value-types';
import { entriesOf, isDate, toVariant, type Value, type Values } from '../../protocol/values';
import { CompactingLog } from '../../stored/compacting-log';

const VERSION = 1;
/** Days, not instants. */
const DAYS: Key[] = ['WPD_CONTACT_BIRTHDATE', 'WPD_CONTACT_ANNIVERSARY_DATE'];

export interface Location {
  parentId: string;
  name: string;
}

type StoredValues = Record<string, [type: ValueType, text: string] | null>;
/** `changes` and `displaced` are written by compaction, for what the records that it drops had led to. */
type Change = { id: string } & (
  | { op: 'place'; place: Location; displaced?: true }
  | { op: 'set'; values: StoredValues; changes?: number }
  | { op: 'drop' }
);

interface StoredObject {
  values: Values;
  /** The same as they were written, which is how compaction writes them again. */
  stored: StoredValues;
  /** Counts the writes. */
  changes: number;
}

const keyOf = ({ parentId, name }: Location): string => `${parentId}/${name}`;

/** With no zone, so that it is read as the same day and time in any other. */
function wallClockText(date: Date): string {
  return `${dayText(date)}T${[date.getHours(), date.getMinutes(), date.getSeconds()].map(twoDigits).join(':')}`;
}

function store(key: Key, value: Value | undefined): StoredValues[string] {
  if (value === undefined) return null;
  if (DAYS.includes(key) && isDate(value)) return ['VT_DATE', wallClockText(value)];
  const json = valueToJson(value);
  return [toVariant(key, value).type, typeof json === 'string' ? json : JSON.stringify(json)];
}

export class DeviceState {
  readonly folder: string;
  /** By id. */
  readonly objects: Map<string, StoredObject> = new Map();
  /** Where the objects are that were renamed or moved. */
  readonly locations: Map<string, Location> = new Map();
  readonly #idsByLocation: Map<string, string> = new Map();
  readonly #log: CompactingLog<Change>;
  #isWritable = false;

  constructor(folder: string) {
    this.folder = folder;
    this.#log = new CompactingLog(join(folder, 'state.jsonl'), VERSION, {
      apply: (change) => this.#apply(change),
      reset: () => [this.objects, this.locations, this.#idsByLocation].forEach((map) => map.clear()),
      size: () => this.objects.size + this.locations.size,
      snapshot: () => this.#snapshot(),
    });
    this.#log.refresh();
    this.#log.compactIfLong();
  }

  /** Takes in what other processes have written. */
  refresh(): void {
    this.#log.refresh();
  }

  idAt(parentId: string, name: string): string | undefined {
    return this.#idsByLocation.size === 0 ? undefined : this.#idsByLocation.get(keyOf({ parentId, name }));
  }

  /** Called before a change to the folder that will need a record, so that it fails whole or not at all. */
  checkWritable(): void {
    if (!this.#isWritable) this.#log.checkWritable();
    this.#isWritable = true;
  }

  setLocation(id: string, location: Location): void {
    this.#record({ op: 'place', id, place: location });
  }

  /** An undefined value deletes that property. */
  set(id: string, values: Values): void {
    const stored = Object.entries(values).map(([key, value]) => [key, store(key as Key, value)] as const);
    this.#record({ op: 'set', id, values: Object.fromEntries(stored) });
  }

  drop(id: string): void {
    if (this.objects.has(id) || this.locations.has(id)) this.#record({ op: 'drop', id });
  }

  #record(change: Change): void {
    // A record that could not be read back would spoil the state for good.
    if (change.op === 'set') this.#load(change.values);
    this.#log.append(change);
  }

  #load(stored: StoredValues): Values {
    const values: Values = {};
    for (const [key, value] of Object.entries(stored) as [Key, StoredValues[string]][]) {
      values[key] = value ? parseValue(key, ...value) : undefined;
    }
    return values;
  }

  #apply(change: Change): void {
    const { id } = change;
    if (change.op === 'set') {
      const old = this.objects.get(id);
      const values = entriesOf({ ...old?.values, ...this.#load(change.values) });
      const stored = Object.entries({ ...old?.stored, ...change.values }).filter(([, text]) => text);
      const changes = change.changes ?? (old?.changes ?? 0) + 1;
      this.objects.set(id, { values: Object.fromEntries(values), stored: Object.fromEntries(stored), changes });
      return;
    }
    const old = this.locations.get(id);
    if (old && this.#idsByLocation.get(keyOf(old)) === id) this.#idsByLocation.delete(keyOf(old));
    if (change.op === 'place') {
      this.locations.set(id, change.place);
      if (!change.displaced) this.#idsByLocation.set(keyOf(change.place), id);
    } else {
      this.locations.delete(id);
      this.objects.delete(id);
    }
  }

  *#snapshot(): Generator<Change> {
    const holdsItsLocation = (id: string, location: Location): boolean =>
      this.#idsByLocation.get(keyOf(location)) === id;
    // Another program deleted these, and another object took their place. First, for a reader that knows no `displaced`.
    for (const [id, location] of this.locations)
      if (!holdsItsLocation(id, location)) yield { op: 'place', id, place: location, displaced: true };
    for (const [id, location] of this.locations)
      if (holdsItsLocation(id, location)) yield { op: 'place', id, place: location };
    for (const [id, { stored, changes }] of this.objects) yield { op: 'set', id, values: stored, changes };
  }
}
