// What the strict cameras share. One refuses a wrong order as firmware does, and complains where firmware would crash.
import { withExif } from '../../../src/drivers/virtual/demo/exif';
import { mosaicJpeg } from '../../../src/drivers/virtual/demo/jpeg';
import { join, list, pattern, readTyped, text, u16, u32, u8 } from '../../drivers/mtp/scripted/bytes';
import { ScriptedDevice } from '../../drivers/mtp/scripted/device';
import { OPERATIONS, refuse, type Operation } from '../../drivers/mtp/scripted/operations';
import { CAMERA } from '../../drivers/mtp/scripted/profiles';
import { objectInfo, STORAGE, type Item } from '../../drivers/mtp/scripted/store';

export const Type = { i8: 1, u8: 2, i16: 3, u16: 4, u32: 6, text: 0xffff };
export const BUSY = 0x2019;
const WIDTHS = { 1: 1, 2: 1, 3: 2, 4: 2, 6: 4 };
const PICTURE = mosaicJpeg(8, 6, (x, y) => [255 * x, 255 * y, 90]);

export interface Property {
  type: number;
  value: number | string;
  choices?: number[];
  isLocked?: boolean;
}

export interface Model {
  maker: string;
  model: string;
  vendorId: number;
  productId: number;
  extension: [id: number, description: string];
  operations: number[];
  raw: [extension: string, format: number];
}

export function encode(type: number, value: number | string) {
  if (type === Type.text) return text(value as string);
  return Buffer.from(Int32Array.of(value as number).buffer, 0, WIDTHS[type]);
}

export function decode(type: number, bytes: Buffer) {
  if (type === Type.text) return readTyped(type, bytes, 0)[0];
  if (bytes.length !== WIDTHS[type]) refuse(0x201b);
  return type % 2 ? bytes.readIntLE(0, bytes.length) : bytes.readUIntLE(0, bytes.length);
}

export const formOf = ({ type, choices }: Property) =>
  choices ? join(u8(2), u16(choices.length), ...choices.map((choice) => encode(type, choice))) : u8(0);

/** What survives an unplugging: the card, the settings and the count of shots. */
type Body = Pick<ScriptedCamera, 'store' | 'properties' | 'taken'>;

export abstract class ScriptedCamera extends ScriptedDevice {
  abstract readonly properties: Map<number, Property>;
  /** The files that have no other copy. */
  readonly memory: Item[] = [];
  /** The data of every file that it has made. */
  readonly taken: Buffer[] = [];
  /** When the shutter fired, and when each shot was announced, by `performance.now`. */
  readonly firedAt: number[] = [];
  readonly announcedAt: number[] = [];
  /** The presses of the shutter, counted from 1, at which it finds no focus. */
  readonly blurred = new Set<number>();
  /** From the shutter to the announcement. */
  exposureMs = 5;
  /** From one shot's date in its Exif to the next. */
  secondsApart = 1;
  sizes = { jpeg: 0, raw: 1_200_000, frame: 0 };
  /** It keeps no record of its files and commands, for a long run. */
  forgets = false;
  isExposing = false;
  frames = 0;
  /** Called as the camera lets go of the only copy of a file. */
  onDrop: (file: Item) => void = () => {};
  #presses = 0;
  #shots = 0;
  #frame: Buffer | undefined;

  constructor(readonly model: Model) {
    const identity = [model.extension[1], model.maker, model.model, '1.0'] as const;
    super({ ...CAMERA, identity: [...identity], operations: model.operations, packetSize: 512, eventPacketSize: 64 });
    this.store.addFolder('100TESTS', this.store.addFolder('DCIM').handle);
    this.answer({
      0x1001: () => this.sendData(this.#deviceInfo()),
      0x1014: (_, [code]) => {
        const property = this.property(code);
        const { type, value, isLocked } = property;
        return this.sendData(
          join(u16(code), u16(type), u8(isLocked ? 0 : 1), encode(type, value), encode(type, value), formOf(property)),
        );
      },
      0x1015: (_, [code]) => this.sendData(encode(this.property(code).type, this.property(code).value)),
      0x1016: async (_, [code]) => this.write(code, await this.receiveData()),
    });
  }

  /** The codes of the six settings, in the order of wpd's names. */
  abstract readonly settingCodes: number[];
  /** The photographer's own press. */
  abstract pressShutter(): void;
  /** All that a program changes only for its own work, and should put back. */
  abstract get controlState(): object;
  protected abstract get kinds(): ('jpeg' | 'raw')[];

  get usbIdentity() {
    const { vendorId, productId, maker, model } = this.model;
    return { vendorId, productId, manufacturer: maker, product: model, serial: 'S123' };
  }

  get settings() {
    return this.settingCodes.map((code) => this.properties.get(code).value);
  }

  get card() {
    return [...this.store.items.values()].filter(({ data }) => data);
  }

  /** Also the operations that it was sent although it does not list them. */
  get grievances() {
    const unlisted = this.commands.filter((code) => !this.profile.operations.includes(code));
    return [...this.complaints, ...unlisted.map((code) => `the unlisted operation ${code.toString(16)}`)];
  }

  /** Makes this the same camera as `earlier`, plugged in again. */
  continues(earlier: Body & ScriptedCamera) {
    Object.assign(this, { store: earlier.store, properties: earlier.properties, taken: earlier.taken });
    this.#shots = earlier.#shots;
    return this;
  }

  property(code: number) {
    return this.properties.get(code) ?? refuse(0x200a);
  }

  protected get listedProperties() {
    return [...this.properties.keys()].filter((code) => code < 0xd000);
  }

  protected answer(operations: Record<number, Operation>) {
    Object.assign(this.operations, operations);
  }

  /** The card's own answer. */
  protected onCard(operation: number, parameters: number[]) {
    return OPERATIONS[operation](this, parameters);
  }

  protected crash(why: string): never {
    this.complaints.push(`the firmware would crash: ${why}`);
    refuse(0x2002);
  }

  protected write(code: number, bytes: Buffer) {
    const property = this.property(code);
    const value = decode(property.type, bytes);
    if (this.isExposing) refuse(BUSY);
    if (property.isLocked) refuse(0x200f);
    if (property.choices && !property.choices.includes(value as number)) refuse(0x201c);
    property.value = value;
  }

  protected focuses() {
    return !this.blurred.has(++this.#presses);
  }

  /** Fires the shutter. The files come after the exposure. */
  protected expose(announce: (files: Item[]) => void) {
    const stem = `IMG_${String(++this.#shots).padStart(4, '0')}`;
    const files = this.kinds.map((kind) => this.#file(stem, kind));
    this.isExposing = true;
    this.firedAt.push(performance.now());
    if (this.forgets) this.commands.length = 0;
    setTimeout(() => {
      this.isExposing = false;
      this.announcedAt.push(performance.now());
      announce(files);
    }, this.exposureMs);
  }

  protected saveToCard(file: Item) {
    return this.store.add({ ...file, storage: STORAGE, parent: this.store.named('100TESTS').handle });
  }

  protected describeInMemory(file: Item) {
    return this.sendData(objectInfo({ ...file, storage: 0, parent: 0 }));
  }

  protected drop(file: Item) {
    this.onDrop(file);
    this.memory.splice(this.memory.indexOf(file), 1);
  }

  /** The same picture each time. */
  nextFrame() {
    this.frames++;
    const filling = Buffer.alloc(Math.max(0, this.sizes.frame - PICTURE.length), 0x55);
    return (this.#frame ??= join(PICTURE.subarray(0, -2), filling, PICTURE.subarray(-2)));
  }

  /** Its contents tell its number and the settings, so two programs that do the same get the same. */
  #file(stem: string, kind: 'jpeg' | 'raw'): Item {
    const picture = withExif(PICTURE, new Date(2024, 4, 6, 7, 8, this.#shots * this.secondsApart), this.model.model);
    const data = join(picture, Buffer.from(`${stem} ${kind} ${this.settings}`), pattern(this.sizes[kind]));
    const [extension, format] = kind === 'raw' ? this.model.raw : ['JPG', 0x3801];
    if (!this.forgets) this.taken.push(data);
    return {
      handle: 0,
      storage: 0,
      parent: 0,
      name: `${stem}.${extension}`,
      format,
      size: data.length,
      data,
      thumbnail: PICTURE,
      modified: '20240506T070809',
      tags: {},
    };
  }

  #deviceInfo() {
    const { extension, maker, model, raw } = this.model;
    return join(
      ...[u16(100), u32(extension[0]), u16(100), text(extension[1]), u16(0), list(u16, this.profile.operations)],
      ...[list(u16, [0x4002, 0x4006, 0x400d]), list(u16, this.listedProperties), list(u16, [0x3801])],
      ...[list(u16, [0x3001, 0x3801, raw[1]]), ...[maker, model, '1.0', 'S123'].map(text)],
    );
  }
}

export const FILES = [0x1001, 0x1002, 0x1003, 0x1004, 0x1005, 0x1007, 0x1008, 0x1009, 0x101b];
