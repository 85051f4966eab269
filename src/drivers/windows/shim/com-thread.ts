// One thread in the shim, and the rules for waiting on it: a device may stall for minutes, and ignore Cancel.
import { abortError, closedError, throwIfAborted, throwIfFailed, WpdError } from '../../../protocol/errors';
import { formatHresult, isFailure } from '../../../protocol/hresults';
import { Variant } from '../../../protocol/values';
import { encode } from './encode';
import type { Mailbox, Message } from './mailbox';
import { settles } from './waiting';

export interface CallOptions {
  signal?: AbortSignal;
  /** File data, which the shim reads or fills in place. */
  chunk?: Uint8Array;
}

interface Pending {
  id: number;
  reply: Promise<Message>;
}

/** How long a cancelled call has to end, and a stalled device to recover. */
const CANCEL_MILLISECONDS = 1500;
const TIDY_MILLISECONDS = 4000;

/** ffi-rs cannot take an empty buffer. */
const NO_CHUNK: Buffer = Buffer.alloc(1);

/** The C++ in native-bindings/ calls this a session. */
export class ComThread {
  readonly mailbox: Mailbox;
  readonly #number: number;
  readonly #onWire: ((text: string) => void) | undefined;
  readonly #running: Set<AbortController> = new Set();
  /** The last call that we gave up on, while the thread is still stuck in it or before it. */
  #stall: Promise<unknown> | undefined;
  #closed = false;

  constructor(mailbox: Mailbox, onWire?: (text: string) => void) {
    this.mailbox = mailbox;
    this.#onWire = onWire;
    this.#number = mailbox.library.call('wpd_open', mailbox.number);
    throwIfFailed(this.#number, 'Cannot start a thread for the device');
  }

  /** A call that succeeds in spite of the signal still gives its reply: what it did is done. */
  async call(method: string, args: Variant[], { signal, chunk }: CallOptions = {}): Promise<Message> {
    throwIfAborted(signal);
    // With no signal, nobody could ever stop the wait.
    if (this.#stall && !signal && !(await this.#recovers(this.#stall))) {
      throw new WpdError('not-responding', 'The device is still busy with a request that was cancelled');
    }
    const pending = this.#submit(method, args, chunk);
    const stop = new AbortController();
    const forward = (): void => stop.abort(signal?.reason);
    signal?.addEventListener('abort', forward);
    this.#running.add(stop);
    // At once, so that the cancel is ahead of any call that tidies up.
    stop.signal.addEventListener('abort', () => this.mailbox.library.call('wpd_cancel', this.#number, pending.id));
    try {
      await settles(pending.reply, Infinity, stop.signal);
    } catch {
      const ended = await this.#awaitBriefly(pending, CANCEL_MILLISECONDS);
      if (!ended || isFailure((await pending.reply).hresult)) throw abortError(stop.signal);
    } finally {
      this.#running.delete(stop);
      signal?.removeEventListener('abort', forward);
    }
    return pending.reply;
  }

  /** For clean-up: the call will run whenever the device lets it, but this neither fails nor waits long. */
  async tidy(method: string, args: Variant[]): Promise<void> {
    if (!this.#closed) await this.#awaitBriefly(this.#submit(method, args), TIDY_MILLISECONDS);
  }

  cancelCalls(): void {
    for (const stop of this.#running) stop.abort(closedError());
  }

  /** Releases every object and ends the thread. */
  async close(): Promise<void> {
    if (this.#closed) return;
    this.cancelCalls();
    this.#closed = true;
    const id = this.mailbox.newId();
    this.mailbox.library.call('wpd_close', this.#number, id);
    await this.#awaitBriefly(this.#expect(id), TIDY_MILLISECONDS);
  }

  #submit(method: string, args: Variant[], chunk?: Uint8Array): Pending {
    if (this.#closed) throw closedError();
    const id = this.mailbox.newId();
    const request = encode([new Variant('VT_LPWSTR', method), ...args]);
    const memory = chunk?.length ? Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length) : NO_CHUNK;
    const hresult = this.mailbox.library.call(
      'wpd_call',
      this.#number,
      id,
      request,
      request.length,
      memory,
      chunk?.length ?? 0,
    );
    throwIfFailed(hresult, `Cannot queue ${method}`);
    // This closure is also what keeps the chunk alive while the shim uses it.
    return this.#expect(id, (reply) => {
      this.#onWire?.(`${method}${chunk ? ` (${chunk.length} bytes)` : ''}: ${formatHresult(reply.hresult)}`);
    });
  }

  #expect(id: number, onReply?: (reply: Message) => void): Pending {
    const reply = new Promise<Message>((resolve) => {
      this.mailbox.expect(id, (message) => {
        this.mailbox.forget(id);
        resolve(message);
        onReply?.(message);
      });
    });
    return { id, reply };
  }

  /** Gives up on a call that does not end in time; at once, if the thread is known to be stuck. */
  async #awaitBriefly({ id, reply }: Pending, milliseconds: number): Promise<boolean> {
    if (await settles(reply, this.#stall ? 0 : milliseconds)) return true;
    this.mailbox.stopAwaiting(id);
    const stall = (this.#stall = reply.then(() => {
      if (this.#stall === stall) this.#stall = undefined;
    }));
    return false;
  }

  async #recovers(stall: Promise<unknown>): Promise<boolean> {
    // Messages are fetched only while something is awaited.
    const id = this.mailbox.newId();
    this.mailbox.expect(id, () => undefined);
    return settles(stall, CANCEL_MILLISECONDS).finally(() => this.mailbox.forget(id));
  }
}
