// After a Nikon Z 6, which claims Microsoft's extension.
import { join, list, u16, u32 } from '../../drivers/mtp/scripted/bytes';
import { refuse } from '../../drivers/mtp/scripted/operations';
import { BUSY, ScriptedCamera, Type, type Model, type Property } from './camera';
import { STANDARD_OPERATIONS, standardProperties } from './standard';

const MEMORY = 0xffff0001;
const WITH_FOCUS = 0xfffffffe;
const fraction = (dividend: number, divisor: number) => dividend * 0x10000 + divisor;

const MODEL: Model = {
  ...{ maker: 'Nikon Corporation', model: 'Z 6', vendorId: 0x04b0, productId: 0x0443 },
  extension: [6, 'Microsoft.com/DeviceServices: 1.0'],
  operations: [...STANDARD_OPERATIONS, 0x90c0, 0x90c2, 0x90c3, 0x90c7, 0x90c8, 0x90ca, 0x9201, 0x9202, 0x9203, 0x9207],
  raw: ['NEF', 0x3000],
};

export class NikonCamera extends ScriptedCamera {
  readonly properties = new Map<number, Property>([
    ...standardProperties(),
    [0x5004, { type: Type.u8, value: 4, choices: Array.from({ length: 14 }, (_, index) => index) }],
    [0x5005, { type: Type.u16, value: 2, choices: [2, 4, 5, 6, 7, 0x8010, 0x8011] }],
    [
      0xd100,
      {
        type: Type.u32,
        value: fraction(1, 125),
        choices: [
          ...[4000, 1000, 250, 125, 60, 3, 2].map((divisor) => fraction(1, divisor)),
          fraction(10, 25),
          fraction(2, 1),
          0xffffffff,
        ],
      },
    ],
    [0xd10b, { type: Type.u8, value: 0, choices: [0, 1, 2] }],
    [0xd1a2, { type: Type.u8, value: 0, isLocked: true }],
    [0xd1a4, { type: Type.u32, value: 0, isLocked: true }],
  ]);
  readonly settingCodes = [0x500f, 0x5007, 0xd100, 0x5010, 0x5005, 0x5004];
  /** As a D90 does. */
  dropsWhenRead = false;
  /** The code with which it announces a file in its memory. */
  memoryEvent = 0xc101;
  isControlled = false;
  readonly #events: [code: number, parameter: number][] = [];
  #isOutOfFocus = false;
  #wasRead = false;

  constructor(operations = MODEL.operations) {
    super({ ...MODEL, operations });
    const inMemory = () => this.memory[0] ?? refuse(0x2009);
    const deleteFromMemory = () => {
      if (!this.#wasRead && inMemory()) this.complaints.push('a shot was deleted from memory unread');
      this.#wasRead = false;
      this.drop(inMemory());
    };
    this.answer({
      0x1008: (_, parameters) =>
        parameters[0] === MEMORY ? this.describeInMemory(inMemory()) : this.onCard(0x1008, parameters),
      0x1009: async (_, parameters) => {
        if (parameters[0] !== MEMORY) return this.onCard(0x1009, parameters);
        await this.sendData(inMemory().data);
        if (this.dropsWhenRead) this.memory.shift();
        else this.#wasRead = true;
      },
      0x100b: (_, parameters) => (parameters[0] === MEMORY ? deleteFromMemory() : this.onCard(0x100b, parameters)),
      0x100e: () => this.#capture(true, 0),
      0x90c0: () => this.#capture(false, 1),
      0x90c2: (_, [mode]) => void (this.isControlled = mode === 1),
      0x90c3: deleteFromMemory,
      0x90c7: () => {
        const events = this.#events.splice(0);
        return this.sendData(
          join(u16(events.length), ...events.flatMap(([code, parameter]) => [u16(code), u32(parameter)])),
        );
      },
      0x90c8: () => {
        if (this.isExposing) refuse(BUSY);
        if (!this.#isOutOfFocus) return;
        this.#isOutOfFocus = false;
        refuse(0xa002);
      },
      0x90ca: () =>
        this.sendData(
          list(
            u16,
            [...this.properties.keys()].filter((code) => code >= 0xd000),
          ),
        ),
      0x9201: () => {
        if (this.property(0xd1a4).value) refuse(0xa004);
        this.property(0xd1a2).value = 1;
      },
      0x9202: () => void (this.property(0xd1a2).value = 0),
      0x9203: () => {
        if (!this.#isInLiveView) refuse(0xa00b);
        if (this.isExposing) refuse(BUSY);
        return this.sendData(join(Buffer.alloc(384), this.nextFrame()));
      },
      0x9207: (_, [focus, media]) => {
        if (focus === WITH_FOCUS && this.#isInLiveView) refuse(0xa004);
        this.#capture(focus === WITH_FOCUS, media);
      },
    });
  }

  get controlState() {
    return { isControlled: this.isControlled, isInLiveView: this.#isInLiveView, media: this.property(0xd10b).value };
  }

  pressShutter() {
    if (this.isControlled) this.complaints.push("the photographer's shutter button was locked");
    this.#shoot(this.property(0xd10b).value as number);
  }

  protected get kinds(): ('jpeg' | 'raw')[] {
    const format = this.property(0x5004).value as number;
    return format < 7 ? ['jpeg'] : format === 7 ? ['raw'] : ['jpeg', 'raw'];
  }

  get #isInLiveView() {
    return this.property(0xd1a2).value === 1;
  }

  #capture(withFocus: boolean, media: number) {
    if (this.isExposing) refuse(BUSY);
    if (media === 0 && this.storages.length === 0) refuse(0x2013);
    if (withFocus && !this.focuses()) this.#isOutOfFocus = true;
    else this.#shoot(media);
  }

  #shoot(media: number) {
    this.expose((files) => {
      for (const file of files) {
        if (media === 0) this.#events.push([0x4002, this.saveToCard(file).handle]);
        else {
          this.memory.push({ ...file, name: file.name.replace(/^\w+/, 'DSC_0000') });
          this.#events.push([this.memoryEvent, MEMORY]);
        }
      }
      this.#events.push([media === 0 ? 0x400d : 0xc102, 0]);
    });
  }
}
