// To rename A onto B, rclone asks whether B exists, deletes it, and only then sends MOVE. If that fails, B is lost.
// So such a DELETE only hides B. The MOVE replaces it safely, and if none comes and nothing has failed,
// it is deleted after all.
import { isWithin, keyOf, type Names } from '../http/address';

/** After errors, rclone waits up to two seconds before each request. */
const WAIT_FOR_MOVE_MS = 15_000;
/** A DELETE that was on its way when another request failed comes within this time. */
const IN_FLIGHT_MS = 1000;
const MOST_PROBES = 100;

interface Deletion {
  names: Names;
  askedAt: number;
  /** It must not reject. */
  carryOut(): Promise<void>;
  /** Called instead, for one that may belong to a rename that has failed. */
  keep(): void;
}

interface Postponed extends Deletion {
  timer: NodeJS.Timeout;
  /** The number of requests that rclone must have answered before it can send the MOVE. */
  awaited: number;
}

export class PostponedDeletes {
  readonly #postponed: Map<string, Postponed> = new Map();
  /** The paths that were last asked about singly, and those just written, which rclone then reads back. */
  readonly #latest: Map<string, 'probed' | 'written'> = new Map();
  #failedAt: number = -Infinity;

  /** Whether nothing waits that may still be deleted. */
  get isEmpty(): boolean {
    return [...this.#postponed.values()].every((postponed) => this.#isDoubtful(postponed));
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
  isProbed(names: Names): boolean {
    return this.#latest.get(keyOf(names)) === 'probed';
  }

  add(deletion: Deletion): void {
    const { names } = deletion;
    this.#latest.delete(keyOf(names));
    const timer = setTimeout(() => postponed.awaited === 0 && void this.flush([names]), WAIT_FOR_MOVE_MS);
    const postponed = { ...deletion, timer, awaited: 0 };
    this.#postponed.set(keyOf(names), postponed);
  }

  /** rclone merges two folders by eight renames at once. When one fails, the others stop, perhaps before their MOVE. */
  noteFailure(): void {
    this.#failedAt = performance.now();
  }

  /** Between its DELETE and its MOVE, rclone makes sure of the folder. That can wait for minutes behind an upload. */
  async waitDuring(folder: Names, request: Promise<void>): Promise<void> {
    const inside = [...this.#postponed.values()].filter(({ names }) => isWithin(folder, names));
    for (const postponed of inside) postponed.awaited++;
    await request.finally(() => {
      for (const postponed of inside)
        if (--postponed.awaited === 0 && this.#postponed.get(keyOf(postponed.names)) === postponed)
          postponed.timer.refresh();
    });
  }

  hides(names: Names): boolean {
    const postponed = this.#postponed.size > 0 ? this.#postponed.get(keyOf(names)) : undefined;
    return postponed !== undefined && !this.#isDoubtful(postponed);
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
    for (const postponed of due) if (this.#isDoubtful(postponed)) postponed.keep();
    await Promise.all(due.filter((postponed) => !this.#isDoubtful(postponed)).map((postponed) => postponed.carryOut()));
  }

  /** Whether a request has failed since it was asked for, or just before. */
  #isDoubtful({ askedAt }: Deletion): boolean {
    return askedAt < this.#failedAt + IN_FLIGHT_MS;
  }

  #note(key: string, event: 'probed' | 'written'): void {
    this.#latest.delete(key);
    this.#latest.set(key, event);
    const [oldest = ''] = this.#latest.keys();
    if (this.#latest.size > MOST_PROBES) this.#latest.delete(oldest);
  }
}
