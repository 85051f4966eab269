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

export interface Place {
  parentId: string;
  name: string;
}

type StoredValues = Record<string, [type: ValueType, text: string] | null>;
/** `changes` and `displaced` are written by compaction, for what the records that it drops had led to. */
type Change = { id: string } & (
  | { op: 'place'; place: Place; displaced?: true }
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

const keyOf = ({ parentId, name }: Place): string => `${parentId}/${name}`;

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
  readonly places: Map<string, Place> = new Map();
  readonly #idsByPlace: Map<string, string> = new Map();
  readonly #log: CompactingLog<Change>;
  #isWritable = false;

  constructor(folder: string) {
    this.folder = folder;
    this.#log = new CompactingLog(join(folder, 'state.jsonl'), VERSION, {
      apply: (change) => this.#apply(change),
      reset: () => [this.objects, this.places, this.#idsByPlace].forEach((map) => map.clear()),
      size: () => this.objects.size + this.places.size,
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
    return this.#idsByPlace.size === 0 ? undefined : this.#idsByPlace.get(keyOf({ parentId, name }));
  }

  /** Called before a change to the folder that will need a record, so that it fails whole or not at all. */
  checkWritable(): void {
    if (!this.#isWritable) this.#log.checkWritable();
    this.#isWritable = true;
  }

  place(id: string, place: Place): void {
    this.#record({ op: 'place', id, place });
  }

  /** An undefined value deletes that property. */
  set(id: string, values: Values): void {
    const stored = Object.entries(values).map(([key, value]) => [key, store(key as Key, value)] as const);
    this.#record({ op: 'set', id, values: Object.fromEntries(stored) });
  }

  drop(id: string): void {
    if (this.objects.has(id) || this.places.has(id)) this.#record({ op: 'drop', id });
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
    const old = this.places.get(id);
    if (old && this.#idsByPlace.get(keyOf(old)) === id) this.#idsByPlace.delete(keyOf(old));
    if (change.op === 'place') {
      this.places.set(id, change.place);
      if (!change.displaced) this.#idsByPlace.set(keyOf(change.place), id);
    } else {
      this.places.delete(id);
      this.objects.delete(id);
    }
  }

  *#snapshot(): Generator<Change> {
    const holdsItsPlace = (id: string, place: Place): boolean => this.#idsByPlace.get(keyOf(place)) === id;
    // Another program deleted these, and another object took their place. First, for a reader that knows no `displaced`.
    for (const [id, place] of this.places)
      if (!holdsItsPlace(id, place)) yield { op: 'place', id, place, displaced: true };
    for (const [id, place] of this.places) if (holdsItsPlace(id, place)) yield { op: 'place', id, place };
    for (const [id, { stored, changes }] of this.objects) yield { op: 'set', id, values: stored, changes };
  }
}
