// Fetches the shim's replies and callbacks and hands each to whoever expects its id. One wait serves every device,
// so however many of them stall, they hold just one thread of the pool that file I/O shares.
import { throwIfFailed, toWpdError } from '../../../protocol/errors';
import { HR, isFailure } from '../../../protocol/hresults';
import type { Value } from '../../../protocol/values';
import { decode } from './decode';
import type { Library } from './library';
import { MESSAGE_HEADER_SIZE } from './wire';

export interface Message {
  hresult: number;
  values: Value[];
}

type Receiver = (message: Message) => void;

/** process.exit() waits for the pool's threads, so no wait may be long. */
const WAIT_MILLISECONDS = 100;

export class Mailbox {
  readonly library: Library;
  readonly number: number;
  readonly #receivers: Map<number, Receiver> = new Map();
  /** The ids that keep the fetching, and so the process, going. */
  readonly #awaited: Set<number> = new Set();
  #buffer: Buffer = Buffer.allocUnsafeSlow(64 * 1024);
  #lastId = 0;
  #fetching = false;

  constructor(library: Library) {
    this.library = library;
    this.number = library.call('wpd_mailbox');
    throwIfFailed(this.number, 'Cannot start the shim');
  }

  /** For a call or an object. */
  newId(): number {
    return ++this.#lastId;
  }

  expect(id: number, receiver: Receiver): void {
    this.#receivers.set(id, receiver);
    this.#awaited.add(id);
    void this.#fetch();
  }

  /** The receiver stays, with all that it holds, but no longer keeps the process alive. */
  stopAwaiting(id: number): void {
    this.#awaited.delete(id);
  }

  forget(id: number): void {
    this.#receivers.delete(id);
    this.#awaited.delete(id);
  }

  async #fetch(): Promise<void> {
    if (this.#fetching) return;
    this.#fetching = true;
    while (this.#awaited.size > 0) {
      const size = await this.library.wait(this.number, this.#buffer, WAIT_MILLISECONDS).catch(() => HR.E_FAIL);
      if (isFailure(size)) this.#failAll(size);
      else if (size > this.#buffer.length) this.#buffer = Buffer.allocUnsafeSlow(size * 2);
      else this.#deliver(this.#buffer.subarray(0, size));
    }
    this.#fetching = false;
  }

  #deliver(bytes: Buffer): void {
    for (let at = 0; at < bytes.length;) {
      const end = at + MESSAGE_HEADER_SIZE + bytes.readUInt32LE(at + 8);
      const receiver = this.#receivers.get(bytes.readUInt32LE(at));
      receiver?.(readMessage(bytes.readUInt32LE(at + 4), bytes.subarray(at + MESSAGE_HEADER_SIZE, end)));
      at = end;
    }
  }

  #failAll(hresult: number): void {
    for (const id of [...this.#awaited]) {
      this.#awaited.delete(id);
      this.#receivers.get(id)?.({ hresult: hresult >>> 0, values: [] });
    }
  }
}

function readMessage(hresult: number, body: Buffer): Message {
  try {
    return { hresult, values: decode(body) };
  } catch (error) {
    return { hresult: toWpdError(error).code, values: [] };
  }
}
