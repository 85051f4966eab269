// What rclone believes of the drive, as far as its cache on disk tells.
import type { Mount } from '../serve';
import { holdsUnsent, unsentFiles } from '../stored/stranded-files';

const POLL_MS = 500;

export class RcloneState implements Mount {
  readonly #cache: string;
  readonly #forgetListings: () => void;
  #hasFailedRename = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(cache: string, forgetListings: () => void) {
    this.#cache = cache;
    this.#forgetListings = forgetListings;
  }

  isUnsent(names: readonly string[]): boolean {
    return holdsUnsent(this.#cache, names);
  }

  /** rclone goes on knowing the file by its new name, until it forgets the folder. It forgets none with an unsent file. */
  onFailedRename(): void {
    this.#hasFailedRename = true;
    let before: string | undefined;
    const forget = (): void => {
      const unsent = unsentFiles(this.#cache).join('\0');
      if (unsent !== before) this.#forgetListings();
      if ((before = unsent) === '') clearInterval(this.#timer);
    };
    clearInterval(this.#timer);
    this.#timer = setInterval(forget, POLL_MS).unref();
    forget();
  }

  isMeantForAnother(names: readonly string[]): boolean {
    return this.#hasFailedRename && !this.isUnsent(names);
  }
}
