import { WpdError } from '../protocol/errors';
import { note } from './output';

const CLEAN_UP_MS = 15_000;
const ECHO_MS = 250;
export const EXIT_INTERRUPTED = 130;

/** Turns Ctrl-C into an abort. A second one, or a clean-up that drags on, ends the process. */
export class Interrupts {
  readonly #whole: AbortController = new AbortController();
  #step: AbortController | undefined;
  #deadline: NodeJS.Timeout | undefined;
  #isPatient = false;
  #interruptedAt = 0;

  constructor() {
    process.on('SIGINT', () => this.#interrupt(this.#step ?? this.#whole));
    for (const signal of ['SIGTERM', 'SIGHUP']) process.on(signal, () => this.#interrupt(this.#whole));
  }

  get signal(): AbortSignal {
    return this.#whole.signal;
  }

  stop(reason: WpdError): void {
    this.#whole.abort(reason);
    this.#step?.abort(reason);
  }

  /** For a clean-up that waits for other programs: only a second Ctrl-C cuts it short. */
  bePatient(): void {
    this.#isPatient = true;
  }

  /** While `work` runs, Ctrl-C stops only that. */
  async step<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    this.#step = new AbortController();
    try {
      return await work(this.#step.signal);
    } finally {
      this.#step = undefined;
      if (!this.signal.aborted) clearTimeout(this.#deadline);
    }
  }

  #interrupt(controller: AbortController): void {
    const isRepeat = controller.signal.aborted;
    // npm passes on the Ctrl-C that the terminal has just sent to both of us.
    if (isRepeat && Date.now() - this.#interruptedAt < ECHO_MS) return;
    if (isRepeat) process.exit(EXIT_INTERRUPTED);
    this.#interruptedAt = Date.now();
    note('Stopping. Press Ctrl-C again to quit at once.', 'yellow');
    if (!this.#isPatient) this.#deadline = setTimeout(() => process.exit(EXIT_INTERRUPTED), CLEAN_UP_MS).unref();
    const reason = new WpdError('cancelled', 'Interrupted');
    if (controller === this.#whole) this.stop(reason);
    else controller.abort(reason);
  }
}
