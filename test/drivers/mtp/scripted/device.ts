// An MTP responder for the behaviour that the lab's devices lack. Tests replace its operations to script faults.
import { Bus, Interrupted } from './bus';
import { header, join, message, patternAt, u16 } from './bytes';
import { never, OPERATIONS, Refusal, refuse, type Operation } from './operations';
import type { Profile } from './profiles';
import { ALL, STORAGE, Store, type Item } from './store';

const PIECE = 128 * 1024;
/** What Android reads of a data phase before it opens the file. */
const FIRST_READ = 16 * 1024;

export class ScriptedDevice {
  readonly bus: Bus;
  readonly store = new Store();
  readonly operations: Record<number, Operation> = { ...OPERATIONS };
  /** The operation code of each command, and the code of each class request. */
  readonly commands: number[] = [];
  readonly requests: number[] = [];
  /** What the driver did that no device would forgive. */
  readonly complaints: string[] = [];
  /** The folders in which nothing can be made, by handle. */
  readonly unwritable = new Set<number>();
  /** The names under which files arrived, which are those that Android indexes them by. */
  readonly scanned: string[] = [];
  /** Deleted objects and old names, each until its time. */
  readonly lingering = new Map<Item, number>();
  /** It takes no command until this settles. */
  ready: Promise<unknown> | undefined;
  isDeaf = false;
  refusesAll = false;
  storages = [STORAGE];
  access = 0;
  freeBytes = 2 ** 39;
  friendlyName = 'Scripted';
  inSession = false;
  announced: Item | undefined;
  transaction = 0;
  /** Called with the number of bytes so far, before each piece of a data phase. */
  onProgress: (bytes: number) => void | Promise<void> = () => {};
  #operation = 0;
  #status = 0x2001;

  constructor(
    readonly profile: Profile,
    ready?: Promise<unknown>,
  ) {
    this.ready = ready;
    this.bus = new Bus(profile.packetSize, profile.eventPacketSize);
    this.bus.onControl = (request, data) => this.#control(request, data);
    void this.#serve();
  }

  emit(code: number, ...parameters: number[]) {
    return this.bus.send(message(4, code, 0, parameters), 'interrupt');
  }

  linger(item: Item) {
    if (this.profile.remembersFor) this.lingering.set({ ...item }, performance.now() + this.profile.remembersFor);
  }

  lingeringIn(parent: number) {
    return [...this.lingering].flatMap(([item, until]) =>
      item.parent === parent && until > performance.now() ? item : [],
    );
  }

  /** The device's own way to cancel: Android's, when its disk fails. */
  breakOff(): never {
    this.#status = 0x201f;
    this.bus.stall();
    throw new Interrupted();
  }

  sendData = (bytes: Buffer) => this.#sendPhase(bytes.length, (at, length) => bytes.subarray(at, at + length));

  sendFile({ data, size }: Item, offset: number, most: number) {
    const read = (at: number, length: number) =>
      data ? data.subarray(offset + at, offset + at + length) : patternAt(offset + at, length);
    return this.#sendPhase(Math.min(most, size - offset), read);
  }

  async receiveData() {
    const pieces: Buffer[] = [];
    await this.receivePieces((piece) => pieces.push(piece));
    return Buffer.concat(pieces);
  }

  async receivePieces(take: (piece: Buffer) => void) {
    const { packetSize, splitsHeaders, keepsBrokenUploads } = this.profile;
    let write = await this.bus.receive(this.profile.isAndroid ? FIRST_READ : Infinity);
    if (this.isDeaf) await never();
    const length = write.readUInt32LE(0);
    if (length > 12 && (write.length === 12) !== Boolean(splitsHeaders))
      this.complaints.push('a header, wrongly split');
    take(write.subarray(12));
    const mustGoOn = (count: number) =>
      (write.length > 0 && write.length % packetSize === 0) ||
      (count < length && length !== ALL && keepsBrokenUploads) ||
      (count === 12 && length > 12);
    for (let count = write.length; mustGoOn(count); count += write.length) {
      await this.onProgress(count - 12);
      take((write = await this.bus.receive()));
    }
  }

  async #sendPhase(size: number, read: (at: number, length: number) => Buffer) {
    const { packetSize, splitsHeaders, omitsEmptyPacket, lengths } = this.profile;
    const fitted = lengths === 'wrap around' ? (12 + size) % 2 ** 32 : Math.min(12 + size, ALL);
    const unknown = lengths === 'always unknown' && this.#operation === 0x1009;
    let piece = header(unknown ? ALL : fitted, 2, this.#operation, this.transaction);
    if (splitsHeaders) await this.bus.send(piece);
    if (splitsHeaders) piece = Buffer.alloc(0);
    for (let at = 0; ; piece = Buffer.alloc(0)) {
      await this.onProgress(at);
      while (piece.length < PIECE && at < size) {
        const part = read(at, Math.min(PIECE - piece.length, size - at));
        piece = join(piece, part);
        at += part.length;
      }
      if (piece.length > 0) await this.bus.send(piece);
      if (at < size) continue;
      if (piece.length > 0 && piece.length % packetSize === 0 && !omitsEmptyPacket)
        await this.bus.send(Buffer.alloc(this.profile.sendsStrayByte ? 1 : 0));
      return;
    }
  }

  #control(request: number, data: Buffer | number) {
    this.requests.push(request);
    if (request === 0x67) {
      const status = join(u16(4), u16(this.#status));
      this.#status = 0x2001;
      return status;
    }
    if (this.profile.ignoresCancel) return undefined;
    if (request === 0x64 && this.#operation === 0) this.complaints.push('a cancel with nothing to cancel');
    if (request === 0x64 && (data as Buffer).readUInt16LE(0) !== 0x4001) this.complaints.push('a malformed cancel');
    if (request === 0x64) this.#status = 0x2019;
    if (request === 0x66 && this.#operation === 0 && this.profile.isAndroid) {
      this.complaints.push('a reset while idle');
      this.isDeaf = true;
    }
    if (request === 0x66) this.inSession = false;
    this.bus.interrupt();
    return Buffer.alloc(0);
  }

  async #serve() {
    for (;;) {
      this.#operation = 0;
      try {
        if (this.ready) await this.ready;
        await this.#answer(await this.bus.receive());
      } catch (error) {
        if (error instanceof Interrupted) continue;
        this.complaints.push(String(error));
        if (this.profile.isAndroid) return this.bus.unplug();
      }
    }
  }

  async #answer(command: Buffer) {
    if (command.length < 12 || command.readUInt32LE(0) !== command.length || command.readUInt16LE(4) !== 1) {
      throw new Error(`${command.length} bytes that are no command`);
    }
    const operation = (this.#operation = command.readUInt16LE(6));
    const parameters = Array.from({ length: command.length / 4 - 3 }, (_, index) =>
      command.readUInt32LE(12 + 4 * index),
    );
    this.transaction = command.readUInt32LE(8);
    this.commands.push(operation);
    if (operation !== 0x100d) this.announced = undefined;
    let response: Buffer;
    try {
      if (this.refusesAll || !this.profile.operations.includes(operation)) refuse(0x2005);
      if (!this.inSession && operation > 0x1002) refuse(0x2003);
      if (this.#status !== 0x2001) refuse(0x2019);
      response = message(3, 0x2001, this.transaction, (await this.operations[operation](this, parameters)) ?? []);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      response = message(3, error.response, this.transaction);
    }
    const sent = this.bus.send(response);
    if (this.profile.buffersResponses) sent.catch(() => {});
    else await sent;
  }
}
