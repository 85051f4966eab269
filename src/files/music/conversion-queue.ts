// Converts tracks on all cores, ahead of the upload, within a bounded temporary space.
import { setMaxListeners } from 'node:events';
import { rmSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { attempt } from '../../helpers/attempt';
import { unlessAborted } from '../../helpers/timing';
import { localFileError } from '../../host/file-errors';
import { childPath } from '../../host/files';
import { quietly } from '../../protocol/errors';
import { freeSpaceIn } from '../local/entries';
import { LocalSource } from '../local/local-source';
import type { Source } from '../tree';
import { makeWorkFolder, removeWorkFolder } from './work-folder';

/** In bytes, or half of the free space if that is less. One track is converted however large it is. */
const MOST_WAITING: number = 256 << 20;

interface Convertible {
  /** An estimate of the result's. */
  readonly size: number;
  readonly conversion: { name: string };
}

interface Task {
  output: string;
  /** What it counts for: the estimate, and once it is converted its true size. */
  bytes: number;
  done: Promise<void>;
}

interface Setup<Track> {
  convert: (track: Track, output: string, signal: AbortSignal) => Promise<void>;
  signal: AbortSignal | undefined;
  workers?: number;
  mostWaiting?: number;
}

export class ConversionQueue<Track extends Convertible> {
  readonly #setup: Setup<Track>;
  readonly #closing: AbortController = new AbortController();
  /** Not begun yet, in the order in which they will be used. */
  readonly #expected: Set<Track> = new Set();
  /** Begun and not used yet, in the same order. */
  readonly #tasks: Map<Track, Task> = new Map();
  readonly #running: Set<Promise<void>> = new Set();
  #work: { folder: string; room: number } | undefined;
  #begun = 0;

  constructor(setup: Setup<Track>) {
    this.#setup = setup;
    setMaxListeners(0, this.#closing.signal);
  }

  /** The work begins when the first of them is used. */
  expect(tracks: Iterable<Track>): void {
    for (const track of tracks) this.#expected.add(track);
  }

  /** Waits for the track's result, and deletes that when `work` has ended. */
  async use<Result>(track: Track, work: (converted: Source) => Promise<Result>): Promise<Result> {
    await this.#dropBefore(track);
    const task = this.#tasks.get(track) ?? this.#begin(track);
    this.#fill();
    try {
      await unlessAborted(task.done, this.#setup.signal);
      return await work(new LocalSource(task.output));
    } finally {
      this.#drop(track, task);
    }
  }

  async close(): Promise<void> {
    this.#expected.clear();
    this.#closing.abort();
    await Promise.all(this.#running);
    if (this.#work) removeWorkFolder(this.#work.folder);
  }

  /** The upload passes over the tracks of a folder that it could not make. */
  async #dropBefore(wanted: Track): Promise<void> {
    if (this.#expected.has(wanted)) {
      for (const track of this.#expected) {
        if (track === wanted) break;
        this.#expected.delete(track);
      }
    }
    for (const [track, task] of this.#tasks) {
      if (track === wanted) break;
      await unlessAborted(quietly(task.done), this.#setup.signal);
      this.#drop(track, task);
    }
  }

  #drop(track: Track, { output }: Task): void {
    attempt(() => rmSync(output));
    this.#tasks.delete(track);
  }

  #fill(): void {
    const { workers = availableParallelism(), signal } = this.#setup;
    let waiting = [...this.#tasks.values()].reduce((sum, { bytes }) => sum + bytes, 0);
    for (const track of this.#expected) {
      if (signal?.aborted || this.#running.size >= workers || (waiting += track.size) > (this.#work?.room ?? 0)) return;
      this.#begin(track);
    }
  }

  #begin(track: Track): Task {
    const { folder } = (this.#work ??= this.#makeRoom());
    // The reader of tags goes by the extension.
    const output = childPath(folder, `${++this.#begun}.${track.conversion.name.split('.').at(-1)}`);
    const convert = async (): Promise<void> => {
      try {
        await this.#setup.convert(track, output, this.#closing.signal);
        task.bytes = statSync(output).size;
      } catch (error) {
        throw localFileError(error, `Cannot write in ${folder}`);
      }
    };
    const task: Task = { output, bytes: track.size, done: convert() };
    const running: Promise<void> = quietly(task.done).then(() => {
      this.#running.delete(running);
      this.#fill();
    });
    this.#running.add(running);
    this.#expected.delete(track);
    this.#tasks.set(track, task);
    return task;
  }

  #makeRoom(): { folder: string; room: number } {
    const folder = makeWorkFolder();
    return { folder, room: Math.min(this.#setup.mostWaiting ?? MOST_WAITING, (freeSpaceIn(folder) ?? Infinity) / 2) };
  }
}
