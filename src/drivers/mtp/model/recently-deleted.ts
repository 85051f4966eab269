import { pause } from '../../../helpers/timing';
import { isResponse } from '../session/faults';
import { ResponseCode } from '../wire/codes';
import { folderId, type Folder } from './ids';

export interface NameInFolder {
  folder: Folder;
  name: string;
}

const PAUSES = { first: 10, longest: 500 } as const;

const keyOf = ({ folder, name }: NameInFolder): string => `${folderId(folder)}/${name}`;

/**
 * The names and objects that we have just done away with. Android holds on to each until its own file watcher has
 * seen it go: till then it lists the object, and refuses the name with "general error".
 */
export class RecentlyDeleted {
  readonly #duration: number;
  /** Until when each may linger, by handle or by name, the oldest first. */
  readonly #until: Map<number | string, number> = new Map();

  constructor(duration: number) {
    this.#duration = duration;
  }

  noteName(entry: NameInFolder): void {
    this.#note(keyOf(entry));
  }

  noteDeleted(handle: number): void {
    this.#note(handle);
  }

  /** Some devices give a handle out again. */
  noteCreated(handle: number): void {
    this.#until.delete(handle);
  }

  wasDeleted(handle: number): boolean {
    return this.#mayLinger(handle);
  }

  wasLeft(entry: NameInFolder): boolean {
    return this.#until.size > 0 && this.#mayLinger(keyOf(entry));
  }

  /** Repeats an operation that gives an object this name, for as long as its refusal may only mean "not yet". */
  async take<Result>(entry: NameInFolder, operation: () => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    for (let wait: number = PAUSES.first; ; wait = Math.min(2 * wait, PAUSES.longest)) {
      try {
        return await operation();
      } catch (error) {
        if (!isResponse(error, ResponseCode.GeneralError) || !this.wasLeft(entry)) throw error;
        await pause(wait, signal);
      }
    }
  }

  #mayLinger(key: number | string): boolean {
    const until = this.#until.get(key);
    return until !== undefined && until > performance.now();
  }

  #note(key: number | string): void {
    for (const old of this.#until.keys()) {
      if (this.#mayLinger(old)) break;
      this.#until.delete(old);
    }
    this.#until.delete(key);
    this.#until.set(key, performance.now() + this.#duration);
  }
}
