// What rclone believes of the drive, as far as its cache on disk tells.
import type { Mount } from '../serve';
import { isWithin, keyOf, type Names } from '../serve/http/address';
import { holdsUnsent, unsentFiles } from '../stored/stranded-files';

const POLL_MS = 500;

export class RcloneState implements Mount {
  readonly #cache: string;
  readonly #forgetListings: () => void;
  /** The files that rclone may know by another name, or folders that hold such. */
  readonly #mixedUp: Map<string, Names> = new Map();
  #hasFailedRename = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(cache: string, forgetListings: () => void) {
    this.#cache = cache;
    this.#forgetListings = forgetListings;
  }

  isUnsent(names: Names): boolean {
    return holdsUnsent(this.#cache, names);
  }

  /** rclone goes on knowing the file by its new name, until it forgets the folder. It forgets none with an unsent file. */
  onFailedRename(source?: Names): void {
    if (source) this.#mixedUp.set(keyOf(source), source);
    this.#hasFailedRename = true;
    let before: string | undefined;
    const forget = (): void => {
      const unsent = unsentFiles(this.#cache).join('\0');
      if (unsent !== before) this.#forgetListings();
      else if (unsent === '') {
        clearInterval(this.#timer);
        this.#mixedUp.clear();
      }
      before = unsent;
    };
    clearInterval(this.#timer);
    this.#timer = setInterval(forget, POLL_MS).unref();
    forget();
  }

  mayBeMistaken(names: Names): boolean {
    return [...this.#mixedUp.values()].some((source) => isWithin(source, names));
  }

  isMeantForAnother(names: Names): boolean {
    return this.#hasFailedRename && !this.isUnsent(names);
  }
}
