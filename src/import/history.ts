// Tells whether a file on the device has been imported before. In doubt the file is read, and its checksum decides.
import { groupBy } from '../helpers/group-by';
import { asZoneGap, isPlausibleForDevice, localZone } from '../helpers/wall-clock';
import type { ObjectInfo } from '../operations/objects/description';
import type { DeviceInfo } from '../protocol/driver';
import { asString, type Values } from '../protocol/values';
import { shortHash } from '../stored/short-hash';
import type { Imported, ImportRecord } from './record';

/** A camera that has lost its time starts again on a New Year's Day, in about the year that it was made. */
const LAST_RESET_YEAR = 2019;

/** A clock that is unset or was reset repeats its times, so another picture could have the same name, size and time. */
export function hasReliableTime({ modified }: ObjectInfo): boolean {
  if (!modified || !isPlausibleForDevice(modified.getTime())) return false;
  const isNewYear =
    (modified.getMonth() === 0 && modified.getDate() === 1) ||
    (modified.getUTCMonth() === 0 && modified.getUTCDate() === 1);
  return !isNewYear || modified.getUTCFullYear() > LAST_RESET_YEAR;
}

function keyOf({ name, size }: ObjectInfo): string {
  return shortHash(`${name}\0${size}`);
}

/** The serial number by which the record knows a device. `values` are the device's own properties. */
export function serialOf({ serial, id }: DeviceInfo, values: Values): string {
  return asString(values.WPD_DEVICE_SERIAL_NUMBER) || (serial ?? id);
}

export class ImportHistory {
  readonly #serial: string;
  readonly #entries: Map<string, Imported[]>;
  readonly #groups: Record<'source' | 'digest', Map<Imported[], Map<string, Imported[]>>> = {
    source: new Map(),
    digest: new Map(),
  };
  /** The files that the record identifies without reading them. */
  readonly #known: Map<ObjectInfo, Imported> = new Map();

  /** Without a record, every file counts as new. */
  constructor(serial: string, objects: ObjectInfo[], record: ImportRecord | undefined) {
    const keys = objects.map(keyOf);
    this.#serial = serial;
    this.#entries = record?.read(keys) ?? new Map<string, Imported[]>();
    const marked: { object: ObjectInfo; entry: Imported; shift: number | undefined }[] = [];
    objects.forEach((object, index) => {
      const entries = this.#entries.get(keys[index] ?? '');
      if (!entries || !hasReliableTime(object)) return;
      const source = this.#sourceOf(object);
      const time = object.modified?.getTime() ?? 0;
      const own = this.#having(entries, 'source', source).filter((entry) => entry.time !== null);
      // MTP's times have no zone, so they keep their wall clock when this computer's zone changes.
      const exact = own.findLast(
        (entry) => entry.time === time || (entry.time ?? 0) + entry.zone === time + localZone(time),
      );
      const unread = own.findLast(({ digest }) => digest === undefined);
      if (exact) this.#known.set(object, exact);
      if (unread) marked.push({ object, entry: unread, shift: asZoneGap(time - (unread.time ?? 0), 0) });
    });
    // A marked file has no digest to compare. If most such files have shifted alike, the device's clock has changed.
    for (const group of groupBy(marked, ({ shift }) => String(shift)).values()) {
      if (group[0]?.shift === undefined || group.length <= marked.length / 2) continue;
      for (const { object, entry } of group) if (!this.#known.has(object)) this.#known.set(object, entry);
    }
  }

  known(object: ObjectInfo): Imported | undefined {
    return this.#known.get(object);
  }

  /** Whether a file of that name and size was imported, so that this one may turn out to be it. */
  mayKnow(object: ObjectInfo): boolean {
    return this.#entries.has(keyOf(object));
  }

  byDigest(object: ObjectInfo, digest: string): Imported | undefined {
    return this.#having(this.#entries.get(keyOf(object)), 'digest', digest).at(-1);
  }

  /** Returns undefined if the record holds that very entry already. */
  newEntry(
    object: ObjectInfo,
    facts: Pick<Imported, 'digest' | 'to' | 'shot' | 'size' | 'modified'>,
  ): Imported | undefined {
    const time = object.modified?.getTime() ?? null;
    const entry = { key: keyOf(object), source: this.#sourceOf(object), time, zone: localZone(time ?? 0), ...facts };
    const fields = ['source', 'time', 'digest', 'to'] as const;
    return this.#having(this.#entries.get(entry.key), 'source', entry.source).some((old) =>
      fields.every((field) => old[field] === entry[field]),
    )
      ? undefined
      : entry;
  }

  /** A thousand files may share a name and a size, and none of them should have to look through all the others. */
  #having(entries: Imported[] = [], field: 'source' | 'digest', value: string): Imported[] {
    if (entries.length < 2) return entries.filter((entry) => entry[field] === value);
    const groups = this.#groups[field].get(entries) ?? groupBy(entries, (entry) => entry[field] ?? '');
    this.#groups[field].set(entries, groups);
    return groups.get(value) ?? [];
  }

  #sourceOf({ path }: ObjectInfo): string {
    return shortHash(`${this.#serial}\0${path}`);
  }
}
