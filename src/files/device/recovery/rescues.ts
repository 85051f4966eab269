// A device that cannot rename must lose the old file before it takes the new. Meanwhile the old one waits here.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../../../helpers/attempt';
import { addToGroup, groupBy } from '../../../helpers/group-by';
import { localFileError } from '../../../host/file-errors';
import { flushToDisk, makeDurableFolders, renameUnderFreeName } from '../../../host/files';
import { isRunning } from '../../../host/processes';
import type { ObjectInfo } from '../../../operations/objects/description';
import { JsonLog } from '../../../stored/json-log';
import { shortHash } from '../../../stored/short-hash';
import { cutTo, numberedName } from '../../names/safe-names';
import { saveToFile } from '../../reading';
import type { Source } from '../../tree';

const VERSION = 1;

/** A rescue's name holds only a hash of its path on the device. */
interface Origin {
  device: string;
  path: string;
  pid: number;
}

export class Rescues {
  readonly #deviceKey: string;
  readonly #folder: string;
  readonly #origins: string;
  /** File names, by the hash that they begin with. */
  readonly #waiting: Map<string, string[]>;

  constructor(home: string, deviceKey: string) {
    this.#deviceKey = deviceKey;
    this.#folder = join(home, 'rescue');
    this.#origins = join(home, 'origins.jsonl');
    // Each write comes by here, and an exception for the missing folder would cost more than a small file does.
    const listed = existsSync(this.#folder) ? attempt(() => readdirSync(this.#folder)) : undefined;
    const names = (listed ?? []).filter((name) => !name.endsWith('.part'));
    this.#waiting = groupBy(names, (name) => name.split('-')[0] ?? '');
  }

  /** The copy that a cut replacement of this file has left, if one has. */
  find(devicePath: string): string | undefined {
    const name = this.#waiting.size === 0 ? undefined : this.#waiting.get(this.#keyOf(devicePath))?.[0];
    return name && join(this.#folder, name);
  }

  /** An earlier copy stays: what the device holds now may be only the start of a cut upload. */
  async save(object: ObjectInfo, source: Source, signal: AbortSignal | undefined): Promise<string> {
    const key = this.#keyOf(object.path);
    const name = `${key}-${cutTo(object.name.replace(/[^\p{L}\p{N}._-]/gu, '_'), 200)}`;
    const draft = join(this.#folder, `${key}.part`);
    try {
      makeDurableFolders(this.#folder);
      const origin = { device: this.#deviceKey, path: object.path, pid: process.pid };
      new JsonLog<Origin>(this.#origins, VERSION).append([origin]);
      await saveToFile(source, draft, signal);
      const saved = renameUnderFreeName(draft, this.#folder, (number) => numberedName(name, number));
      flushToDisk(this.#folder, 'folder');
      addToGroup(this.#waiting, key, saved);
      return join(this.#folder, saved);
    } catch (error) {
      throw localFileError(error, `Cannot keep the old file in ${this.#folder}`);
    }
  }

  /** The device's path and the copy, for each replacement that no other running process is at work on. */
  abandoned(): [string, string][] {
    const origins =
      this.#waiting.size === 0 ? [] : attempt(() => new JsonLog<Origin>(this.#origins, VERSION).readNew());
    const own = origins?.filter(({ device, path }) => device === this.#deviceKey && typeof path === 'string');
    return [...new Map(own?.map(({ path, pid }) => [path, pid]))].flatMap(([path, pid]): [string, string][] => {
      const copy = this.find(path);
      return copy && (pid === process.pid || !isRunning(pid)) ? [[path, copy]] : [];
    });
  }

  /** The device has the file that `find` gives. */
  dropOldest(devicePath: string): void {
    this.#drop(this.#waiting.get(this.#keyOf(devicePath))?.splice(0, 1));
  }

  /** The device has the file that the latest copy was made of. */
  dropLatest(devicePath: string): void {
    this.#drop(this.#waiting.get(this.#keyOf(devicePath))?.splice(-1));
  }

  /** The device has the new file, whole. */
  dropAll(devicePath: string): void {
    if (this.#waiting.size > 0) this.#drop(this.#waiting.get(this.#keyOf(devicePath))?.splice(0));
  }

  #drop(names: string[] = []): void {
    for (const name of names) attempt(() => rmSync(join(this.#folder, name)));
    if (names.length > 0) attempt(() => readdirSync(this.#folder).length === 0 && rmSync(this.#origins));
  }

  #keyOf(devicePath: string): string {
    return shortHash(this.#deviceKey + devicePath);
  }
}
