// A file's path depends on its date, so it is first fetched into a hidden folder of the library.
import { mkdirSync, rmdirSync, rmSync } from 'node:fs';
import type { DeviceTree } from '../files/device/device-tree';
import { listLocal, type LocalEntry } from '../files/local/entries';
import { fetchPart } from '../files/local/fetch-part';
import { canResume, isAbandoned, PartFile } from '../files/local/part-file';
import { parseDownloadName } from '../files/names/temporary-names';
import { attempt } from '../helpers/attempt';
import { BufferRing } from '../host/file-buffer';
import { errnoOf, localFileError } from '../host/file-errors';
import { childPath } from '../host/files';
import type { ObjectInfo } from '../operations/objects/description';
import { shortHash } from '../stored/short-hash';
import type { Job } from '../transfer/job/job';
import type { Copied } from '../transfer/job/summary';
import { Digest } from './contents/digest';

const MOST_TRIES = 5;
let runs: number = 0;

export interface Staged {
  part: PartFile;
  digest: string;
  copied: Partial<Copied>;
}

export class Staging {
  readonly #job: Job;
  readonly #tree: DeviceTree;
  readonly #buffers: BufferRing = new BufferRing();
  readonly #folder: string;
  /** Keeps apart the files of two imports in one process. */
  readonly #run: number = ++runs;
  /** The unfinished downloads of earlier runs, by fingerprint. */
  readonly #leftovers: Map<string, LocalEntry> = new Map();

  /** Deletes the unfinished downloads that belong to no file of `wanted`. */
  constructor(job: Job, tree: DeviceTree, library: string, wanted: ObjectInfo[]) {
    this.#tree = tree;
    this.#job = job;
    this.#folder = childPath(library, `.wpd1-import-${tree.state.key}`);
    const left = attempt(() => listLocal(this.#folder))?.filter(isAbandoned) ?? [];
    const fingerprints = new Set(left.length > 0 ? wanted.map((object) => tree.read(object).fingerprint) : []);
    for (const leftover of left) {
      const { fingerprint = '' } = parseDownloadName(leftover.name) ?? {};
      if (canResume(leftover, fingerprint) && fingerprints.delete(fingerprint))
        this.#leftovers.set(fingerprint, leftover);
      else attempt(() => rmSync(leftover.path));
    }
  }

  async fetch(object: ObjectInfo, onBytes: (done: number) => void, next?: ObjectInfo): Promise<Staged> {
    const { signal, verify, move } = this.#job.options;
    // To verify, the device must go back to this file first.
    const source = this.#tree.read(object, verify || move ? undefined : next);
    const { fingerprint } = source;
    const leftover = this.#leftovers.get(fingerprint);
    this.#leftovers.delete(fingerprint);
    let part: PartFile | undefined;
    try {
      const digest = new Digest();
      const opened = this.#open(object, fingerprint, leftover);
      opened.onData = digest.add;
      const options = {
        signal,
        verify: verify || move,
        onBytes,
        onVerify: this.#job.reportVerifying,
        buffers: this.#buffers,
      };
      const copied = { ...(await fetchPart(source, opened, options)), size: opened.size };
      part = opened;
      part.finish(object.modified, false);
      return { part, copied, digest: await digest.of(part) };
    } catch (error) {
      part?.discard();
      throw localFileError(error, `Cannot write in ${this.#folder}`);
    }
  }

  /** The folder stays if it holds something to resume, or another import's files. */
  close(): void {
    attempt(() => rmdirSync(this.#folder));
  }

  /** Another import of this device shares the folder. It may take a leftover, and removes the folder when it finds that empty. */
  #open(object: ObjectInfo, fingerprint: string, leftover: LocalEntry | undefined): PartFile {
    const name = shortHash(`${object.id}\0${this.#run}`);
    for (let tries = 1; ; tries++) {
      try {
        return new PartFile(this.#folder, name, fingerprint, tries === 1 ? leftover : undefined);
      } catch (error) {
        if (errnoOf(error) !== 'ENOENT' || tries === MOST_TRIES) throw error;
        this.#makeFolder();
      }
    }
  }

  /** It makes no parents, since the library's disk may have been unmounted. */
  #makeFolder(): void {
    try {
      mkdirSync(this.#folder);
    } catch (error) {
      if (errnoOf(error) !== 'EEXIST') throw error;
    }
  }
}
