// What a folder cannot hold: ids that outlive a rename, extra properties, contacts. See docs/stored-formats.md.
import { join } from 'node:path';
import { dayText, twoDigits } from '../../helpers/text';
import type { Key } from '../../protocol/names';
import { parseValue } from '../../protocol/value-parsing';
import { valueToJson } from '../../protocol/value-printing';
import type { ValueType } from '../../protocol/value-types';
import { isDate, toVariant, type Value, type Values } from '../../protocol/values';
import { JsonLog } from '../../stored/json-log';

const VERSION: number = 1;
/** Days, not instants. */
const DAYS: Key[] = ['WPD_CONTACT_BIRTHDATE', 'WPD_CONTACT_ANNIVERSARY_DATE'];

export interface Place {
  parentId: string;
  name: string;
}

type StoredValues = Record<string, [type: ValueType, text: string] | null>;
type Change = { id: string } & ({ op: 'place'; place: Place } | { op: 'set'; values: StoredValues } | { op: 'drop' });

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
  /** By id. `changes` counts the writes. */
  readonly objects: Map<string, { values: Values; changes: number }> = new Map();
  /** Where the objects are that were renamed or moved. */
  readonly places: Map<string, Place> = new Map();
  readonly #idsByPlace: Map<string, string> = new Map();
  readonly #log: JsonLog<Change>;
  #isWritable: boolean = false;

  constructor(folder: string) {
    this.folder = folder;
    this.#log = new JsonLog(join(folder, 'state.jsonl'), VERSION);
    this.refresh();
  }

  /** Takes in what other processes have written. */
  refresh(): void {
    for (const change of this.#log.readNew()) this.#apply(change);
  }

  idAt(parentId: string, name: string): string | undefined {
    return this.#idsByPlace.size === 0 ? undefined : this.#idsByPlace.get(`${parentId}/${name}`);
  }

  /** Called before a change to the folder that will need a record, so that it fails whole or not at all. */
  checkWritable(): void {
    if (!this.#isWritable) this.#log.append([]);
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
    this.#log.append([change]);
    this.refresh();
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
      const { values, changes } = this.objects.get(id) ?? { values: {}, changes: 0 };
      const merged = Object.entries({ ...values, ...this.#load(change.values) }).filter(
        ([, value]) => value !== undefined,
      );
      this.objects.set(id, { values: Object.fromEntries(merged), changes: changes + 1 });
      return;
    }
    const old = this.places.get(id);
    if (old && this.idAt(old.parentId, old.name) === id) this.#idsByPlace.delete(`${old.parentId}/${old.name}`);
    if (change.op === 'place') {
      this.places.set(id, change.place);
      this.#idsByPlace.set(`${change.place.parentId}/${change.place.name}`, id);
    } else {
      this.places.delete(id);
      this.objects.delete(id);
    }
  }
}
