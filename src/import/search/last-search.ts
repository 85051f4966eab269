// Remembers where a device keeps its media, so that most imports need not walk every app's folder.
import { join } from 'node:path';
import type { DeviceState } from '../../files/device/device-state';
import { attempt } from '../../helpers/attempt';
import { DAY_MS } from '../../helpers/wall-clock';
import { JsonLog } from '../../stored/json-log';
import { shortHash } from '../../stored/short-hash';

const VERSION = 1;
const VALID_MS: number = 7 * DAY_MS;

/** What an import leaves in one folder. */
export type Leftovers = [files: number, pictures: number, hiddenFolders: number];

/** The result of a search of the whole device. */
export interface FullSearch {
  time: number;
  /** The paths of the storages that were searched. */
  storages: string[];
  /** The paths of DCIM and its like. */
  mediaFolders: string[];
  /** By path, for the folders that a quick search does not list. */
  left: [path: string, Leftovers][];
}

const isListOf = (value: unknown, isItem: (item: never) => boolean): boolean =>
  Array.isArray(value) && (value as never[]).every(isItem);
const isText = (value: unknown): boolean => typeof value === 'string';
const isLeft = (item: [unknown, unknown[]] | null): boolean =>
  isText(item?.[0]) && isListOf(item?.[1], Number.isSafeInteger) && item?.[1].length === 3;

/** It is only a cache. Without it the whole device is searched, so no fault in reading or writing it stops an import. */
export class LastSearch {
  readonly #log: JsonLog<FullSearch>;

  /** `scope` holds all else that the result depends on, such as the filters. */
  constructor(device: DeviceState, scope: unknown[]) {
    const name = `${device.key}-${shortHash(JSON.stringify(scope))}.jsonl`;
    this.#log = new JsonLog(join(device.home, 'searches', name), VERSION);
  }

  /** Returns it unless it is a week old, or the device has a storage that it did not see. */
  read(storages: string[]): FullSearch | undefined {
    const last = attempt(() => this.#log.readNew().at(-1));
    if (!last || !isListOf(last.storages, isText) || !isListOf(last.mediaFolders, isText)) return undefined;
    const age = Date.now() - last.time;
    const isCurrent = age >= 0 && age < VALID_MS && storages.every((path) => last.storages.includes(path));
    return isCurrent && isListOf(last.left, isLeft) ? last : undefined;
  }

  write(search: FullSearch): void {
    attempt(() => this.#log.replace([search]));
  }
}
