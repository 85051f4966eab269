import { join } from 'node:path';
import type { DeviceState } from '../../files/device/device-state';
import { JsonLog } from '../../stored/json-log';
import { shortHash } from '../../stored/short-hash';

const VERSION = 1;
const OUTDATED_RECORDS_KEPT = 10_000;

/** Two files that had the same contents when they had these times, in milliseconds. */
export interface Match {
  size: number;
  local: number | null;
  device: number | null;
  /** Set where the device's file is the local one converted: how. `size` is then the result's. */
  recipe?: string;
}

/**
 * Remembers the pairs of files whose times cannot show that they are the same. It is only a cache: without it their
 * contents are compared again, so no fault in reading or writing it stops a transfer.
 */
export class Ledger {
  readonly #log: JsonLog<Match & { key: string }>;
  readonly #resource: string;
  readonly #unsaved: (Match & { key: string })[] = [];
  #known: Map<string, Match & { key: string }> | undefined;
  #outdated = 0;

  constructor(device: DeviceState, resource: string = '') {
    this.#log = new JsonLog(join(device.home, 'times', `${device.key}.jsonl`), VERSION);
    this.#resource = resource;
  }

  get(devicePath: string, localPath: string): Match | undefined {
    this.#known ??= this.#load();
    return this.#known.get(this.#key(devicePath, localPath));
  }

  add(devicePath: string, localPath: string, match: Match): void {
    this.#unsaved.push({ key: this.#key(devicePath, localPath), ...match });
  }

  save(): void {
    const records = this.#unsaved.splice(0);
    try {
      if (this.#outdated > OUTDATED_RECORDS_KEPT) this.#log.replace([...(this.#known?.values() ?? [])]);
      this.#outdated = 0;
      if (records.length > 0) this.#log.append(records);
    } catch {
      // It is only a cache.
    }
  }

  #key(devicePath: string, localPath: string): string {
    return shortHash(`${this.#resource}\0${devicePath}\0${localPath}`);
  }

  #load(): Map<string, Match & { key: string }> {
    try {
      const records = this.#log.readNew();
      const known = new Map(records.map((record) => [record.key, record]));
      this.#outdated = records.length - known.size;
      return known;
    } catch {
      return new Map();
    }
  }
}
