// Turns the callbacks of one bulk operation into batches that can be asked for.
import type { Cancellable } from '../../../protocol/driver';
import { closedError } from '../../../protocol/errors';
import { isFailure } from '../../../protocol/hresults';
import type { Guid } from '../../../protocol/names';
import { asValues, isList, type Values } from '../../../protocol/values';
import { arg, OUT, type Argument, type ComObject } from '../shim/com-object';
import type { Message } from '../shim/mailbox';
import { settles } from '../shim/waiting';

export class BulkOperation {
  readonly #bulk: ComObject;
  readonly #method: string;
  #queued: { callback: ComObject; context: Guid } | undefined;
  #entries: Values[] = [];
  #status: number | undefined;
  #wake: () => void = () => undefined;

  private constructor(bulk: ComObject, method: string) {
    this.#bulk = bulk;
    this.#method = method;
  }

  /** `args` are those of the Queue method, up to its callback. */
  static async start(bulk: ComObject, method: string, args: Argument[], options: Cancellable): Promise<BulkOperation> {
    const operation = new BulkOperation(bulk, method);
    const receive = (message: Message): void => operation.#receive(message);
    const [callback, context] = await bulk.withCallback<[Guid]>(
      method,
      (made) => [...args, made, OUT],
      receive,
      options,
    );
    operation.#queued = { callback, context };
    try {
      await bulk.call('Start', [arg.guid(context)], options);
    } catch (error) {
      await operation.end();
      throw error;
    }
    return operation;
  }

  /** All that has come since the last time; empty at the end; undefined if the device stays silent for too long. */
  async next(patience: number, { signal }: Cancellable): Promise<Values[] | undefined> {
    while (this.#entries.length === 0 && this.#status === undefined) {
      if (!(await settles(new Promise<void>((resolve) => (this.#wake = resolve)), patience, signal))) return undefined;
    }
    const entries = this.#entries;
    this.#entries = [];
    if (entries.length === 0) this.#bulk.check(this.#method, this.#status ?? 0);
    return entries;
  }

  async end(): Promise<void> {
    const queued = this.#queued;
    const running = this.#status === undefined;
    this.#queued = undefined;
    this.#status ??= closedError().code;
    this.#wake();
    queued?.callback.release();
    if (queued && running) await this.#bulk.tidy('Cancel', [arg.guid(queued.context)]);
  }

  #receive({ hresult, values }: Message): void {
    const [batch] = values;
    if (batch === undefined && !isFailure(this.#status ?? 0)) this.#status = hresult;
    for (const entry of isList(batch) ? batch : []) {
      const found = asValues(entry);
      if (found) this.#entries.push(found);
    }
    this.#wake();
  }
}
