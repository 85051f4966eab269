// A COM object in the shim. Its methods take the parameters that Microsoft documents, in the same order.
import { meaningOfHresult } from '../../../protocol/error-kinds';
import { WpdError } from '../../../protocol/errors';
import { isFailure } from '../../../protocol/hresults';
import type { Guid, Key } from '../../../protocol/names';
import { Variant, type Values } from '../../../protocol/values';
import type { CallOptions, ComThread } from './com-thread';
import type { Message } from './mailbox';

/** The prefixes of the names in native-bindings/src/methods.cpp. */
type Kind =
  | 'Manager'
  | 'Device'
  | 'Service'
  | 'Content'
  | 'Enumerator'
  | 'Properties'
  | 'Bulk'
  | 'Resources'
  | 'Stream'
  | 'Capabilities'
  | 'ServiceCapabilities'
  | 'Methods'
  | 'Callback';

/** A string is an LPCWSTR, a number a DWORD, and null a null pointer. */
export type Argument = string | number | null | Variant | ComObject;

/** Stands for an output parameter whose value is wanted. */
export const OUT: Variant = new Variant('VT_NULL', null);

/** The arguments whose COM type a JavaScript value does not tell. */
export const arg = {
  guid: (guid: Guid): Variant => new Variant('VT_CLSID', guid),
  key: (key: Key): Variant => new Variant('key', key),
  keys: (keys: readonly Key[]): Variant => new Variant('key[]', keys),
  strings: (strings: readonly string[]): Variant => new Variant('VT_LPWSTR[]', strings),
  values: (values: Values): Variant => new Variant('values', values),
};

function toVariant(argument: Argument): Variant {
  if (argument instanceof Variant) return argument;
  if (argument instanceof ComObject) return new Variant('VT_UI4', argument.handle);
  return new Variant(argument === null ? 'VT_EMPTY' : typeof argument === 'string' ? 'VT_LPWSTR' : 'VT_UI4', argument);
}

export class ComObject {
  readonly thread: ComThread;
  /** Chosen here, so that an object can be released even if we gave up on the call that makes it. */
  readonly handle: number;
  readonly #kind: Kind;

  private constructor(thread: ComThread, kind: Kind) {
    this.thread = thread;
    this.handle = thread.mailbox.newId();
    this.#kind = kind;
  }

  /** CoCreateInstance. */
  static async create(
    thread: ComThread,
    kind: 'Manager' | 'Device' | 'Service',
    options: CallOptions,
  ): Promise<ComObject> {
    const object = new ComObject(thread, kind);
    await object.#filledBy(object.call('new', [], options));
    return object;
  }

  /** Gives the HRESULT instead of throwing it. */
  attempt(method: string, args: Argument[], options?: CallOptions): Promise<Message> {
    return this.thread.call(`${this.#kind}.${method}`, [this, ...args].map(toVariant), options);
  }

  /** Gives the outputs, in order. An output that the driver left null is null. */
  async call<Outputs extends unknown[] = []>(
    method: string,
    args: Argument[],
    options?: CallOptions,
  ): Promise<Outputs> {
    const { hresult, values } = await this.attempt(method, args, options);
    this.check(method, hresult);
    return values as Outputs;
  }

  /** The layers above say what was being done; the method's name is for bug reports. */
  check(method: string, hresult: number): void {
    if (!isFailure(hresult)) return;
    const { kind, cause, advice } = meaningOfHresult(hresult);
    const sentence = cause.replace(/^./, (letter) => letter.toUpperCase());
    throw new WpdError(kind, `${sentence} (${this.#kind}.${method})`, { code: hresult, advice });
  }

  /** For a method whose last parameter receives a collection. */
  async list<Item>(method: string, args: Argument[], options?: CallOptions): Promise<Item[]> {
    return (await this.call<[Item[] | null]>(method, [...args, OUT], options))[0] ?? [];
  }

  /** For a method whose last parameter receives an IPortableDeviceValues. */
  async values(method: string, args: Argument[], options?: CallOptions): Promise<Values> {
    return (await this.call<[Values | null]>(method, [...args, OUT], options))[0] ?? {};
  }

  /** For a method that takes or makes another object: `args` says where it stands. Gives it, then the outputs. */
  async make<Outputs extends unknown[] = []>(
    kind: Kind,
    method: string,
    args: (made: ComObject) => Argument[],
    options?: CallOptions,
  ): Promise<[ComObject, ...Outputs]> {
    const made = new ComObject(this.thread, kind);
    return [made, ...(await made.#filledBy(this.call<Outputs>(method, args(made), options)))];
  }

  /** Like `make`, for a method that takes a callback. It may be called before the method returns. */
  withCallback<Outputs extends unknown[] = []>(
    method: string,
    args: (callback: ComObject) => Argument[],
    receiver: (message: Message) => void,
    options?: CallOptions,
  ): Promise<[ComObject, ...Outputs]> {
    const listen = (callback: ComObject): Argument[] => {
      this.thread.mailbox.expect(callback.handle, receiver);
      return args(callback);
    };
    return this.make<Outputs>('Callback', method, listen, options);
  }

  tidy(method: string, args: Argument[] = []): Promise<void> {
    return this.thread.tidy(`${this.#kind}.${method}`, [this, ...args].map(toVariant));
  }

  /** Calls run in order, so nothing needs to await this. A callback falls silent at once. */
  release(): void {
    this.thread.mailbox.forget(this.handle);
    void this.thread.tidy('Object.Release', [toVariant(this)]);
  }

  async #filledBy<Outputs>(call: Promise<Outputs>): Promise<Outputs> {
    try {
      return await call;
    } catch (error) {
      this.release();
      throw error;
    }
  }
}
