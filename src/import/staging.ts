// A file's path depends on its date, so it is first fetched into a hidden folder of the library.
import { existsSync, rmdirSync, rmSync } from 'node:fs';
import type { DeviceTree } from '../files/device/device-tree';
import { listLocal, type LocalEntry } from '../files/local/entries';
import { fetchPart } from '../files/local/fetch-part';
import { canResume, isAbandoned, PartFile } from '../files/local/part-file';
import { parseDownloadName } from '../files/names/temporary-names';
import { attempt } from '../helpers/attempt';
import { BufferRing } from '../host/file-buffer';
import { localFileError } from '../host/file-errors';
import { childPath, makeFolders } from '../host/files';
import type { ObjectInfo } from '../operations/objects/description';
import { shortHash } from '../stored/short-hash';
import type { Job } from '../transfer/job/job';
import type { Copied } from '../transfer/job/summary';
import { Digest } from './digest';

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
  /** The unfinished downloads of earlier runs, by fingerprint. */
  readonly #leftovers: Map<string, LocalEntry> = new Map();
  #exists: boolean;

  /** Deletes the unfinished downloads that belong to no file of `wanted`. */
  constructor(job: Job, tree: DeviceTree, library: string, wanted: ObjectInfo[]) {
    this.#tree = tree;
    this.#job = job;
    this.#folder = childPath(library, `.wpd1-import-${tree.state.key}`);
    this.#exists = existsSync(this.#folder);
    const left = this.#exists ? listLocal(this.#folder).filter(isAbandoned) : [];
    const fingerprints = new Set(left.length > 0 ? wanted.map((object) => tree.read(object).fingerprint) : []);
    for (const leftover of left) {
      const { fingerprint = '' } = parseDownloadName(leftover.name) ?? {};
      if (canResume(leftover, fingerprint) && fingerprints.delete(fingerprint))
        this.#leftovers.set(fingerprint, leftover);
      else attempt(() => rmSync(leftover.path));
    }
  }

  async fetch(object: ObjectInfo, onBytes: (done: number) => void): Promise<Staged> {
    const source = this.#tree.read(object);
    const { fingerprint } = source;
    const leftover = this.#leftovers.get(fingerprint);
    this.#leftovers.delete(fingerprint);
    let part: PartFile | undefined;
    try {
      if (!this.#exists) makeFolders(this.#folder);
      this.#exists = true;
      const digest = new Digest();
      const opened = new PartFile(this.#folder, shortHash(object.id), fingerprint, leftover);
      opened.onData = digest.add;
      const { signal, verify, move } = this.#job.options;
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

  /** The folder stays if it holds something to resume. */
  close(): void {
    if (this.#exists) attempt(() => rmdirSync(this.#folder));
  }
}
