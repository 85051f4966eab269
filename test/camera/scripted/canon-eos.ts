// After a Canon EOS 60D.
import { join, list, u16, u32 } from '../../drivers/mtp/scripted/bytes';
import { refuse } from '../../drivers/mtp/scripted/operations';
import type { Item } from '../../drivers/mtp/scripted/store';
import { BUSY, FILES, ScriptedCamera, Type, type Model, type Property } from './camera';

const [TIME, SHOTS, DESTINATION, FORMAT, LIVE_VIEW] = [0xd113, 0xd11b, 0xd11c, 0xd120, 0xd1b0];
const TO_COMPUTER = 4;
const [JPEG, RAW] = [
  [0x10, 1, 0, 3],
  [0x10, 6, 0, 4],
];
/** The format's value here is an index into this. */
const FORMATS = [
  [1, ...JPEG],
  [1, 0x10, 1, 1, 2],
  [1, ...RAW],
  [2, ...RAW, ...JPEG],
];

const MODEL: Model = {
  ...{ maker: 'Canon Inc.', model: 'Canon EOS 60D', vendorId: 0x04a9, productId: 0x3215, extension: [6, ''] },
  operations: [
    ...FILES,
    0x100b,
    0x9101,
    0x9102,
    0x9110,
    0x9114,
    0x9115,
    0x9116,
    0x9117,
    0x911a,
    0x911d,
    0x9128,
    0x9129,
    0x9153,
  ],
  raw: ['CR2', 0xb103],
};

const record = (type: number, ...parts: Buffer[]) => join(u32(8 + join(...parts).length), u32(type), ...parts);
const word = (value: number, ...choices: number[]): Property => ({
  type: Type.u32,
  value,
  choices: choices.length > 0 ? choices : undefined,
});
/** From the first value to the last, in thirds of a stop. */
const thirds = (first: number, last: number) =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index).filter((value) =>
    [0, 3, 5].includes(value & 7),
  );

export class EosCamera extends ScriptedCamera {
  readonly properties = new Map<number, Property>([
    [0xd101, word(0x30, ...thirds(0x10, 0x58))],
    [0xd102, word(0x70, 0x0c, ...thirds(0x10, 0xa0))],
    [0xd103, word(0x48, 0, ...thirds(0x48, 0x80))],
    [0xd104, word(0, ...thirds(0xe8, 0xfd), ...thirds(0, 0x18))],
    [0xd108, word(0)],
    [0xd109, word(0, 0, 1, 8, 2, 3, 4, 5, 6, 9)],
    [TIME, word(1_577_836_800)],
    [SHOTS, word(999)],
    [DESTINATION, word(2, 2, 4, 6)],
    [FORMAT, word(0, 0, 1, 2, 3)],
    [LIVE_VIEW, word(0, 1, 2, 3, 0)],
    [0xd1b1, word(1, 0, 1)],
  ]);
  readonly settingCodes = [0xd103, 0xd101, 0xd102, 0xd104, 0xd109, FORMAT];
  /** The types of record with which it announces a file on the card, and in memory. */
  announcements = [0xc181, 0xc186];
  readonly pressed = new Set<number>();
  #isRemote = false;
  #sendsEvents = false;
  #hasFocus = false;
  #isFrameReady = false;
  #handles = 0x9000_0000;
  readonly #records: Buffer[] = [];
  readonly #bytesRead = new Map<Item, number>();

  constructor() {
    super(MODEL);
    const inMemory = (handle: number) => this.memory.find((file) => file.handle === handle);
    const remotely = <Result>(work: () => Result) => (this.#isRemote ? work() : refuse(0xa005));
    this.answer({
      0x1009: (_, parameters) => {
        if (this.#isRemote && (this.store.items.get(parameters[0])?.size ?? Infinity) > 3 << 20)
          this.crash('a large file was asked for whole');
        return this.onCard(0x1009, parameters);
      },
      0x101b: (_, [handle, offset, length]) => {
        if (length > 1 << 20) this.crash('a part of more than a mebibyte was asked for');
        const file = inMemory(handle);
        if (!file) return this.onCard(0x101b, [handle, offset, length]);
        this.#bytesRead.set(file, Math.max(this.#bytesRead.get(file) ?? 0, offset + length));
        return this.sendFile(file, offset, length);
      },
      0x9101: () => this.sendData(list(u32, this.storages)),
      0x9102: (_, parameters) => this.onCard(0x1005, parameters),
      0x9110: async () => {
        const data = await this.receiveData();
        remotely(() => this.#set(data));
      },
      0x9114: (_, [mode]) => void (this.#isRemote = mode > 0),
      0x9115: (_, [mode]) =>
        remotely(() => {
          if (mode && !this.#sendsEvents) for (const code of this.properties.keys()) this.#announce(code, true);
          if (!mode) this.#records.length = 0;
          this.#sendsEvents = mode > 0;
        }),
      0x9116: () => this.sendData(join(...(this.#sendsEvents ? this.#records.splice(0) : []), record(0))),
      0x9117: (_, [handle]) => {
        const file = inMemory(handle) ?? refuse(0x2009);
        if (!(this.#bytesRead.get(file) >= file.size)) this.complaints.push('a transfer was called complete too soon');
        this.#bytesRead.delete(file);
        this.drop(file);
      },
      0x911a: () => this.#change(SHOTS, 9999),
      0x911d: () => undefined,
      0x9128: (_, [button]) => remotely(() => this.#press(button)),
      0x9129: (_, [button]) => {
        if (button === 1 && this.pressed.has(2)) refuse(BUSY);
        this.pressed.delete(button);
      },
      0x9153: () => {
        const wasReady = this.#isFrameReady;
        this.#isFrameReady = Boolean((this.property(LIVE_VIEW).value as number) & 2);
        if (!wasReady || !this.#isFrameReady) refuse(0xa102);
        return this.sendData(join(record(4, u32(1)), record(1, this.nextFrame()), record(5, Buffer.alloc(8))));
      },
    });
  }

  get controlState() {
    const [destination, liveView] = [DESTINATION, LIVE_VIEW].map((code) => this.property(code).value);
    return { pressed: [...this.pressed], sendsEvents: this.#sendsEvents, destination, liveView };
  }

  pressShutter() {
    const toComputer = this.property(DESTINATION).value === TO_COMPUTER;
    if (toComputer && !this.property(SHOTS).value) refuse(BUSY);
    this.expose((files) => {
      for (const file of files) {
        const name = Buffer.concat([Buffer.from(file.name)], 16);
        if (toComputer) {
          const handle = ++this.#handles;
          this.memory.push({ ...file, handle });
          this.#records.push(
            record(this.announcements[1], u32(handle), u32(file.format), u32(0), u32(file.size), u32(0), name),
          );
        } else {
          const { handle, storage, parent } = this.saveToCard(file);
          const facts = [
            u32(handle),
            u32(storage),
            u16(file.format),
            Buffer.alloc(10),
            u32(file.size),
            u32(parent),
            u32(0),
          ];
          if (this.#sendsEvents) this.#records.push(record(this.announcements[0], ...facts, name));
        }
      }
    });
  }

  protected override get listedProperties() {
    return [];
  }

  protected get kinds(): ('jpeg' | 'raw')[] {
    return [['jpeg'], ['jpeg'], ['raw'], ['raw', 'jpeg']][this.property(FORMAT).value];
  }

  #announce(code: number, withChoices = false) {
    const { value, choices } = this.property(code);
    const words = (each: number) => (code === FORMAT ? FORMATS[each] : [each]).map(u32);
    this.#records.push(record(0xc189, u32(code), ...words(value as number)));
    if (withChoices && choices)
      this.#records.push(record(0xc18a, u32(code), u32(3), u32(choices.length), ...choices.flatMap(words)));
  }

  #change(code: number, value: number) {
    this.property(code).value = value;
    this.#announce(code);
  }

  #set(data: Buffer) {
    if (data.readUInt32LE(0) !== data.length) this.crash('a property came with a wrong length');
    const code = data.readUInt32LE(4);
    const { value: old, choices } = this.property(code);
    const value =
      code === FORMAT
        ? FORMATS.findIndex((format) => join(...format.map(u32)).equals(data.subarray(8)))
        : data.readUInt32LE(8);
    if (choices && !choices.includes(value)) refuse(0x201c);
    if (code === DESTINATION && value === old) refuse(BUSY);
    this.#change(code, value);
    // Until it is told that the computer has room, it takes that to be full.
    if (code === DESTINATION) this.#change(SHOTS, value === TO_COMPUTER ? 0 : 999);
  }

  #press(button: number) {
    if (this.pressed.has(button) || this.isExposing) refuse(BUSY);
    if (button === 1) this.#hasFocus = this.focuses();
    else if (!this.pressed.has(1)) refuse(0xa005);
    this.pressed.add(button);
    if (button === 2 && !this.#hasFocus) refuse(BUSY);
    if (button === 2) this.pressShutter();
  }
}
