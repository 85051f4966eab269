// After a Sony a6000, which has no card for a computer and whose settings are stepped; or after a newer body.
import { join, list, u16, u32, u64, u8 } from '../../drivers/mtp/scripted/bytes';
import { refuse } from '../../drivers/mtp/scripted/operations';
import { decode, encode, FILES, formOf, ScriptedCamera, Type, type Model, type Property } from './camera';

const [SHOT, LIVE_VIEW] = [0xffffc001, 0xffffc002];
const [FOCUS, IN_MEMORY, DESTINATION, PRIORITY, HALF, FULL] = [0xd213, 0xd215, 0xd222, 0xd25a, 0xd2c1, 0xd2c2];
const ISO = [0xffffff, 100, 125, 160, 200, 250, 320, 400, 500, 640, 800];
const BIAS = [-1000, -700, -300, 0, 300, 700, 1000];
/** Each in the order of its dial. */
const DIALS: Record<number, number[]> = {
  0x5007: [280, 320, 350, 400, 450, 500, 560, 630, 710, 800, 900, 1000, 1100],
  0x5010: BIAS,
  0xd20d: [30, 40, 50, 60, 80, 100, 125, 160, 200, 250, 320, 400, 500].map((divisor) => 0x10000 + divisor),
  0xd21e: ISO,
};

const MODEL: Model = {
  ...{ maker: 'Sony Corporation', model: 'ILCE-6000', vendorId: 0x054c, productId: 0x094e },
  extension: [0x11, 'Sony PTP Extensions'],
  operations: [...FILES, 0x9201, 0x9202, 0x9205, 0x9207, 0x9209],
  raw: ['ARW', 0xb101],
};

export class SonyCamera extends ScriptedCamera {
  readonly properties = new Map<number, Property>([
    [0x5004, { type: Type.u8, value: 3, choices: [2, 3, 16, 19] }],
    [0x5005, { type: Type.u16, value: 2, choices: [2, 4, 0x8011, 0x8010, 6, 7] }],
    [0x5007, { type: Type.u16, value: 560 }],
    [0x500a, { type: Type.u16, value: 2, choices: [1, 2] }],
    [0x5010, { type: Type.i16, value: 0, choices: BIAS }],
    [0xd20d, { type: Type.u32, value: 0x10000 + 125 }],
    [FOCUS, { type: Type.u8, value: 1, isLocked: true }],
    [IN_MEMORY, { type: Type.u16, value: 0, isLocked: true }],
    [0xd21e, { type: Type.u32, value: 100, choices: ISO }],
  ]);
  readonly settingCodes = [0xd21e, 0x5007, 0xd20d, 0x5010, 0x5005, 0x5004];
  readonly pressed = new Set<number>();
  #phase = 0;
  #connectedAt = 0;
  #isFrameReady = false;

  /** A newer body can also save to its card, has a clock, and must be given priority and time. */
  constructor(readonly isNewer = false) {
    super(isNewer ? { ...MODEL, model: 'ILCE-7RM4' } : MODEL);
    this.storages = [];
    if (isNewer) {
      this.properties.set(DESTINATION, { type: Type.u16, value: 0x10, choices: [0x01, 0x11, 0x10] });
      this.properties.set(0xd223, { type: Type.text, value: '' });
      this.properties.set(0xd226, this.property(0xd21e));
      this.properties.set(PRIORITY, { type: Type.i8, value: 0, choices: [0, 1] });
    }
    const connected = () => this.#phase === 3 || refuse(0xa101);
    const shot = () => this.memory[0] ?? this.crash('its memory was read before a shot was ready');
    this.answer({
      0x1008: (_, [handle]) => {
        if (handle === SHOT) return this.describeInMemory(shot());
        const wasReady = this.#isFrameReady;
        this.#isFrameReady = true;
        if (handle !== LIVE_VIEW || !wasReady) refuse(0x2009);
        return this.describeInMemory({
          handle,
          storage: 0,
          parent: 0,
          name: '',
          format: 0x3801,
          size: 307_200,
          modified: '',
          tags: {},
        });
      },
      0x1009: async (_, [handle]) => {
        if (handle === SHOT) return this.sendData(shot().data).then(() => void this.memory.shift());
        if (handle !== LIVE_VIEW) refuse(0x2009);
        const frame = this.nextFrame();
        // Its header may hold what looks like the start of a JPEG.
        return this.sendData(
          join(u32(136), u32(frame.length), Buffer.concat([Buffer.of(0xff, 0xd8, 0xff)], 128), frame, Buffer.alloc(9)),
        );
      },
      0x9201: (_, [phase]) => {
        if (phase !== 1 && phase !== this.#phase + 1) refuse(0xa101);
        [this.#phase, this.#connectedAt] = [phase, performance.now()];
        return this.sendData(u64(0));
      },
      0x9202: (_, [version]) => {
        if (this.#phase < 2 || version !== 200) refuse(0xa101);
        return this.sendData(join(u16(200), list(u16, [...this.properties.keys()]), list(u16, [HALF, FULL])));
      },
      0x9205: async (_, [code]) => {
        const data = await this.receiveData();
        if (connected() && DIALS[code]) refuse(0x200f);
        this.write(code, data);
      },
      0x9207: async (_, [code]) => {
        const data = await this.receiveData();
        if (connected() && DIALS[code]) this.#turn(code, decode(Type.i8, data) as number);
        else this.#press(code, decode(Type.u16, data) === 2);
      },
      0x9209: () => connected() && this.sendData(this.#describeAll()),
    });
  }

  get controlState() {
    const [destination, priority] = [DESTINATION, PRIORITY].map((code) => this.properties.get(code)?.value);
    return { pressed: [...this.pressed], destination, priority };
  }

  pressShutter() {
    const destination = (this.properties.get(DESTINATION)?.value as number) ?? 0x01;
    this.expose((files) => {
      for (const file of files) {
        if (destination & 0x10) this.saveToCard(file);
        if (destination & 0x01) this.memory.push(file);
        if (destination & 0x01) void this.emit(0xc201, SHOT);
      }
    });
  }

  protected override get listedProperties() {
    return [];
  }

  protected get kinds(): ('jpeg' | 'raw')[] {
    return { 16: ['raw'], 19: ['jpeg', 'raw'] }[this.property(0x5004).value] ?? ['jpeg'];
  }

  #describeAll() {
    this.property(IN_MEMORY).value = this.memory.length > 0 ? 0x8000 + this.memory.length : Number(this.isExposing);
    const described = [...this.properties].map(([code, property]) => {
      const { type, value, choices, isLocked } = property;
      const form =
        choices || type === Type.text ? formOf(property) : join(u8(1), ...[0, -1, 1].map((each) => encode(type, each)));
      return join(
        u16(code),
        u16(type),
        u8(DIALS[code] || isLocked ? 0 : 1),
        u8(isLocked ? 2 : 1),
        encode(type, value),
        encode(type, value),
        form,
      );
    });
    return join(u64(described.length), ...described);
  }

  /** The new value shows only a moment later. */
  #turn(code: number, clicks: number) {
    const [dial, property] = [DIALS[code], this.property(code)];
    const next = dial[Math.max(0, Math.min(dial.length - 1, dial.indexOf(property.value as number) + clicks))];
    setTimeout(() => (property.value = next), 2);
  }

  #press(button: number, isDown: boolean) {
    if (button !== HALF && button !== FULL) refuse(0x200a);
    if (button === HALF) this.property(FOCUS).value = !isDown ? 1 : this.focuses() ? 2 : 3;
    if (!isDown) return void this.pressed.delete(button);
    const isDeaf = this.isNewer && (!this.property(PRIORITY).value || performance.now() - this.#connectedAt < 2900);
    const fires = button === FULL && !this.pressed.has(FULL) && this.property(FOCUS).value === 2 && !isDeaf;
    this.pressed.add(button);
    if (fires) this.pressShutter();
  }
}
