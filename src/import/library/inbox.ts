// A hidden folder in which a camera's new files wait, whole, for the rest of their shot. See docs/stored-formats.md.
import { rmdirSync } from 'node:fs';
import { basename } from 'node:path';
import { freeSpaceIn, listLocal, LocalEntry, localTrail } from '../../files/local/entries';
import { LocalTree } from '../../files/local/local-tree';
import type { Source } from '../../files/tree';
import { attempt } from '../../helpers/attempt';
import { locally } from '../../host/file-errors';
import { makeDurableFolders } from '../../host/files';
import { isRunning } from '../../host/processes';

const WAITING: RegExp = /^(\d+)-\d+-(.+)$/s;
const LONGEST_NAME = 100;
let files: number = 0;

export interface InboxFile {
  /** As the camera calls it. */
  name: string;
  entry: LocalEntry;
}

export class Inbox {
  readonly path: string;
  readonly #folder: LocalEntry;
  readonly #tree: LocalTree;

  constructor(path: string) {
    this.path = path;
    this.#folder = new LocalEntry(basename(path), path, 'folder');
    this.#tree = new LocalTree(localTrail(path).found.path, {});
  }

  /** In bytes. */
  get room(): number {
    return attempt(() => freeSpaceIn(localTrail(this.path).found.path)) ?? Infinity;
  }

  async put(name: string, source: Source, durable: boolean): Promise<InboxFile> {
    locally(`Cannot create ${this.path}`, () => makeDurableFolders(this.path));
    const waiting = this.#tree.features.safeName(`${process.pid}-${++files}-${name.slice(-LONGEST_NAME)}`);
    return { name, entry: (await this.#tree.put(source, { folder: this.#folder, name: waiting }, { durable })).entry };
  }

  /** The whole files that an earlier run did not get to file. Its unfinished ones are deleted. */
  async leftovers(): Promise<InboxFile[]> {
    const entries = attempt(() => listLocal(this.path)) ?? [];
    await this.#tree.features.clearLeftovers(entries);
    return entries.flatMap((entry) => {
      const [, pid, name] = WAITING.exec(entry.name) ?? [];
      return name && entry.kind === 'file' && (Number(pid) === process.pid || !isRunning(Number(pid)))
        ? { name, entry }
        : [];
    });
  }

  /** The folder stays if it holds anything. */
  close(): void {
    attempt(() => rmdirSync(this.path));
  }
}
