// To rename A onto B, rclone asks whether B exists, deletes it, and only then sends MOVE. If that fails, B is lost.
// So such a DELETE only hides B. The MOVE replaces it safely, and if none comes it is deleted after all.
import { isWithin, keyOf, type Names } from '../http/address';

/** After errors, rclone waits up to two seconds before each request. */
const WAIT_FOR_MOVE_MS = 15_000;
const MOST_PROBES = 100;

interface Postponed {
  names: Names;
  timer: NodeJS.Timeout;
  carryOut: () => Promise<void>;
}

export class PostponedDeletes {
  readonly #postponed: Map<string, Postponed> = new Map();
  /** The paths that were last asked about singly, and those just written, which rclone then reads back. */
  readonly #latest: Map<string, 'probed' | 'written'> = new Map();

  get isEmpty(): boolean {
    return this.#postponed.size === 0;
  }

  noteWritten(names: Names): void {
    this.#note(keyOf(names), 'written');
  }

  noteProbed(names: Names): void {
    const key = keyOf(names);
    if (this.#latest.get(key) === 'written') this.#latest.delete(key);
    else this.#note(key, 'probed');
  }

  /** A plain `rm` on the drive sends its DELETE without asking first. */
  wasProbed(names: Names): boolean {
    return this.#latest.get(keyOf(names)) === 'probed' && this.#latest.delete(keyOf(names));
  }

  /** `carryOut` must not reject. */
  add(names: Names, carryOut: () => Promise<void>): void {
    const timer = setTimeout(() => void this.flush([names]), WAIT_FOR_MOVE_MS);
    this.#postponed.set(keyOf(names), { names, timer, carryOut });
  }

  /** For a rename that has failed before its MOVE. */
  cancelIn(folder: Names): void {
    for (const { names } of [...this.#postponed.values()]) if (isWithin(folder, names)) this.cancel(names);
  }

  hides(names: Names): boolean {
    return !this.isEmpty && this.#postponed.has(keyOf(names));
  }

  /** Gives whether a deletion was waiting there. */
  cancel(names: Names): boolean {
    clearTimeout(this.#postponed.get(keyOf(names))?.timer);
    return this.#postponed.delete(keyOf(names));
  }

  /** Carries out those at or below any of these paths. */
  async flush(paths: Names[]): Promise<void> {
    const due = [...this.#postponed.values()].filter(({ names }) => paths.some((path) => isWithin(path, names)));
    for (const { names } of due) this.cancel(names);
    await Promise.all(due.map((postponed) => postponed.carryOut()));
  }

  #note(key: string, event: 'probed' | 'written'): void {
    this.#latest.delete(key);
    this.#latest.set(key, event);
    const [oldest = ''] = this.#latest.keys();
    if (this.#latest.size > MOST_PROBES) this.#latest.delete(oldest);
  }
}
