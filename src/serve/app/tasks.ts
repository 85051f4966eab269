// The long requests that a page has named, so that it can follow the device's progress and stop them.
import { quietly } from '../../protocol/errors';
import type { Exchange } from '../http/exchange';
import { Refusal, refusalFor } from '../http/refusal';
import type { TaskView } from './messages';

const MOST_RUNNING = 16;
/** So that a page hears how a download ended, which it cannot see itself. */
const MOST_ENDED = 16;

interface Task {
  view: TaskView;
  exchange: Exchange;
  done: Promise<void>;
}

export class Tasks {
  readonly #running: Map<string, Task> = new Map();
  readonly #ended: Map<string, TaskView> = new Map();

  get views(): Record<string, TaskView> {
    return Object.fromEntries([...this.#ended, ...[...this.#running].map(([id, { view }]) => [id, view] as const)]);
  }

  async run(id: string, exchange: Exchange, work: () => Promise<void>): Promise<void> {
    if (!/^\w{1,40}$/.test(id) || this.#running.has(id)) throw new Refusal(400, 'A task needs a short id of its own.');
    if (this.#running.size >= MOST_RUNNING) throw new Refusal(429, `At most ${MOST_RUNNING} transfers run at once.`);
    const view: TaskView = { state: 'running', bytes: 0 };
    exchange.onBytes = (bytes) => (view.bytes = bytes);
    const done = work();
    this.#running.set(id, { view, exchange, done });
    try {
      await done;
      view.state = 'done';
    } catch (error) {
      Object.assign(view, { state: 'failed', error: refusalFor(error).message });
      throw error;
    } finally {
      this.#running.delete(id);
      this.#ended.set(id, view);
      const [oldest = ''] = this.#ended.keys();
      if (this.#ended.size > MOST_ENDED) this.#ended.delete(oldest);
    }
  }

  /** Resolves once the device has stopped. Closing the socket is not enough: megabytes may still wait in its buffers. */
  async cancel(id: string): Promise<void> {
    const task = this.#running.get(id);
    task?.exchange.abort();
    await quietly(task?.done ?? Promise.resolve());
  }
}
