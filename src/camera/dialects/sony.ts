// A Sony in its PC Remote mode. It has buttons and dials in place of operations, and shows each shot in its memory.
import { twoDigits } from '../../helpers/text';
import { pause } from '../../helpers/timing';
import { WpdError } from '../../protocol/errors';
import { DataType, DeviceProperty, Operation, ResponseCode } from '../../ptp/codes';
import { formatDate } from '../../ptp/dates';
import type { PropertyDescription } from '../../ptp/device-datasets';
import { DATASET_LIMIT } from '../../ptp/passthrough';
import { encodeValue, type TypedValue } from '../../ptp/writer';
import { parseSonyCodes, parseSonyProperties } from '../datasets/sony';
import { describe, LARGEST_PICTURE, type CameraFile } from '../link/camera-files';
import { jpegIn, LARGEST_FRAME } from '../link/frames';
import type { Scope } from '../link/journal';
import { refusalOf, type PtpLink, type Request } from '../link/ptp-link';
import { numeric, STANDARD_SCALES, type NumericProperty, type Scale } from '../settings/scales';
import { controlOf, type SettingName } from '../settings/setting';
import * as scales from '../settings/sony-scales';
import { noClockError, NOT_ON_CARD, type Controls, type Dialect, type LiveView, type Shooting } from './dialect';

export const Sony = {
  Connect: 0x9201,
  GetCodes: 0x9202,
  SetProperty: 0x9205,
  Operate: 0x9207,
  GetProperties: 0x9209,
} as const;
const Property = {
  FocusMode: 0x500a,
  FocusFound: 0xd213,
  InMemory: 0xd215,
  Destination: 0xd222,
  Clock: 0xd223,
  Priority: 0xd25a,
} as const;
const Button = { half: 0xd2c1, full: 0xd2c2, up: 1, down: 2 } as const;
const Destination = { computer: 0x01, both: 0x11 } as const;
const Handle = { shot: 0xffffc001, liveView: 0xffffc002 } as const;
const PROTOCOL_VERSION = 200;
const COMPUTER_HAS_PRIORITY = 1;
const MANUAL_FOCUS = 1;
const FOCUSED: number[] = [2, 6];
const NOT_FOCUSED = 3;
/** InMemory counts from 1 while a shot is being processed, and to read it then crashes the camera. */
const READY_IN_MEMORY = 0x8000;
/** The bodies that have a priority setting ignore the shutter for this long after connecting. */
const WARMING_UP_MS = 3000;
const FOCUSING_MS = 1000;
const SETTLING_MS = 2000;
const MOST_CLICKS = 100;

interface SonySetting {
  code: number;
  scale: Scale;
  /** The property of newer bodies that takes a value outright. */
  direct?: number;
  /** For one that older bodies only step: where a value stands on its dial. */
  position?: (raw: number, choices: number[]) => number;
  usual?: number[];
}

const SETTINGS: Record<SettingName, SonySetting> = {
  iso: { code: 0xd21e, direct: 0xd226, scale: scales.iso, position: (raw, choices) => choices.indexOf(raw) },
  aperture: {
    code: DeviceProperty.FNumber,
    scale: STANDARD_SCALES.aperture,
    position: Number,
    usual: scales.USUAL_APERTURES,
  },
  shutter: {
    code: 0xd20d,
    direct: 0xd229,
    scale: scales.shutter,
    position: scales.shutterPosition,
    usual: scales.USUAL_TIMES,
  },
  'exposure-bias': {
    code: DeviceProperty.ExposureBiasCompensation,
    direct: 0xd224,
    scale: STANDARD_SCALES['exposure-bias'],
    position: Number,
  },
  'white-balance': { code: DeviceProperty.WhiteBalance, scale: scales.whiteBalance },
  format: { code: DeviceProperty.CompressionSetting, scale: scales.format },
};

const setting = (code: number, value: TypedValue): Request => ({
  operation: Sony.SetProperty,
  parameters: [code],
  data: encodeValue(value),
});
const operating = (code: number, value: TypedValue): Request => ({ ...setting(code, value), operation: Sony.Operate });

export class SonyDialect implements Dialect {
  readonly liveView: LiveView = { start: () => Promise.resolve(), frame: () => this.#frame() };
  readonly #link: PtpLink;
  #codes: number[] = [];
  #properties: Map<number, PropertyDescription> = new Map();
  #connectedAt = 0;

  constructor(link: PtpLink) {
    this.#link = link;
  }

  async connect(): Promise<void> {
    const link = this.#link;
    for (const phase of [1, 2]) await link.get(Sony.Connect, [phase, 0, 0]);
    // It sends nothing until it is ready.
    for (const end = performance.now() + SETTLING_MS; this.#codes.length === 0 && performance.now() < end;) {
      const codes = await link.get(Sony.GetCodes, [PROTOCOL_VERSION]);
      if (codes.length > 0) this.#codes = parseSonyCodes(codes);
      else await pause(50, link.signal);
    }
    await link.get(Sony.Connect, [3, 0, 0]);
    this.#connectedAt = performance.now();
  }

  /** An event only wakes whoever waits. Whether a shot may be read is for InMemory to say. */
  onEvent(): void {}

  async controls(names: readonly SettingName[]): Promise<Controls> {
    await this.#refresh();
    const controls: Controls = {};
    for (const name of names) {
      const { code, direct = code, scale, usual = [] } = SETTINGS[name];
      const property = this.#property(direct) ?? this.#property(code);
      if (!property) continue;
      const choices = property.choices.length > 0 ? property.choices : usual;
      controls[name] = controlOf({ ...property, choices }, scale, (raw) => this.#write(name, raw));
    }
    return controls;
  }

  async setClock(time: Date): Promise<void> {
    if (!this.#codes.includes(Property.Clock)) throw noClockError();
    const minutes = Math.abs(time.getTimezoneOffset());
    const zone = `${time.getTimezoneOffset() > 0 ? '-' : '+'}${twoDigits(Math.floor(minutes / 60))}${twoDigits(minutes % 60)}`;
    await this.#link.run(setting(Property.Clock, [DataType.string, `${formatDate(time)}.0${zone}`]));
  }

  async prepare({ move, isTethered, warn }: Shooting): Promise<void> {
    await this.#refresh();
    const wanted = move ? Destination.computer : Destination.both;
    const destination = this.#property(Property.Destination);
    if (destination?.writable && destination.choices.includes(wanted))
      await this.#change('shooting', Property.Destination, wanted);
    else if (!move && destination?.value !== wanted) warn(NOT_ON_CARD);
    if (isTethered || !this.#property(Property.Priority)) return;
    await this.#change('shooting', Property.Priority, COMPUTER_HAS_PRIORITY);
    await pause(Math.max(0, this.#connectedAt + WARMING_UP_MS - performance.now()), this.#link.signal);
  }

  async release(): Promise<'doubtful' | void> {
    const link = this.#link;
    try {
      for (const button of [Button.half, Button.full]) {
        link.willUndo('buttons', `button ${button}`, operating(button, [DataType.uint16, Button.up]));
        await link.run(operating(button, [DataType.uint16, Button.down]));
      }
      // It shoots once it has focused, but only while the button is still down.
      const focus = (): number => this.#property(Property.FocusFound)?.value ?? 0;
      const hasShot = (): boolean =>
        this.#property(Property.FocusMode)?.value === MANUAL_FOCUS ||
        FOCUSED.includes(focus()) ||
        Boolean(this.#property(Property.InMemory)?.value);
      await this.#until(() => hasShot() || focus() === NOT_FOCUSED, FOCUSING_MS);
      return hasShot() || focus() !== NOT_FOCUSED ? undefined : 'doubtful';
    } finally {
      await link.undo('buttons');
    }
  }

  async next(): Promise<CameraFile | undefined> {
    const link = this.#link;
    await this.#refresh();
    if ((this.#property(Property.InMemory)?.value ?? 0) < READY_IN_MEMORY) return undefined;
    const described = describe(await link.get(Operation.GetObjectInfo, [Handle.shot]));
    const read = (): Promise<Buffer> => link.get(Operation.GetObject, [Handle.shot], LARGEST_PICTURE);
    // It drops a file by itself, once that has been read.
    return { ...described, place: 'memory', read, drop: () => Promise.resolve() };
  }

  #property(code: number): NumericProperty | undefined {
    const description = this.#properties.get(code);
    return description && numeric(description);
  }

  async #refresh(): Promise<void> {
    this.#properties = parseSonyProperties(await this.#link.get(Sony.GetProperties));
  }

  /** A change shows in its properties only after a while. Gives whether it did. */
  async #until(holds: () => boolean, milliseconds: number = SETTLING_MS): Promise<boolean> {
    const end = performance.now() + milliseconds;
    for (let delay = 2; performance.now() < end; await pause((delay = Math.min(50, 1.5 * delay)), this.#link.signal)) {
      await this.#refresh();
      if (holds()) return true;
    }
    return false;
  }

  async #change(scope: Scope, code: number, value: number): Promise<void> {
    const now = this.#property(code);
    if (!now || now.value === value) return;
    this.#link.willUndo(scope, `property ${code}`, setting(code, [now.type, now.value]));
    await this.#link.run(setting(code, [now.type, value]));
  }

  async #write(name: SettingName, raw: number): Promise<void> {
    const { code, direct = code, position, scale } = SETTINGS[name];
    await this.#change('control', Property.Priority, COMPUTER_HAS_PRIORITY);
    const outright = direct !== code || !position ? this.#property(direct) : undefined;
    if (outright) {
      await this.#link.run(setting(direct, [outright.type, raw]));
      await this.#until(() => scale(this.#property(direct)?.value ?? NaN) === scale(raw));
      return;
    }
    const before = this.#property(code)?.value ?? raw;
    const reached = scale(await this.#turnDial(SETTINGS[name], raw));
    if (reached === scale(raw)) return;
    await this.#turnDial(SETTINGS[name], before);
    throw new WpdError('usage', 'The camera does not offer that now', {
      advice: `The nearest that it reached is ${reached}.`,
    });
  }

  /** One click at a time, until it is there, has gone past or has come to its end. Gives where it stopped. */
  async #turnDial({ code, scale, position = Number }: SonySetting, target: number): Promise<number> {
    const { choices = [] } = this.#property(code) ?? {};
    const now = (): number => this.#property(code)?.value ?? target;
    const way = (): number =>
      scale(now()) === scale(target) ? 0 : Math.sign(position(target, choices) - position(now(), choices));
    const direction = way();
    for (let clicks = 0; clicks < MOST_CLICKS && direction !== 0 && way() === direction; clicks++) {
      const before = now();
      await this.#link.run(operating(code, [DataType.uint8, direction & 0xff]));
      if (!(await this.#until(() => now() !== before))) break;
    }
    return now();
  }

  /** It has no such object while its live view starts, and denies access to whoever asks too often. */
  async #frame(): Promise<Buffer | undefined> {
    let frame: Buffer = Buffer.alloc(0);
    for (const [operation, limit] of [
      [Operation.GetObjectInfo, DATASET_LIMIT],
      [Operation.GetObject, LARGEST_FRAME],
    ] as const) {
      const { response, data } = await this.#link.ask({
        operation,
        parameters: [Handle.liveView],
        limit,
        onlyReads: true,
      });
      if (
        [ResponseCode.InvalidObjectHandle, ResponseCode.AccessDenied, ResponseCode.DeviceBusy].some(
          (code) => code === response,
        )
      )
        return undefined;
      if (response !== ResponseCode.OK) throw refusalOf(operation, response);
      frame = data;
    }
    if (frame.length < 4) return undefined;
    // The first word says where the picture begins. The header before it may look like one too.
    const offset = frame.readUInt32LE(0);
    return jpegIn(frame, offset < frame.length ? offset : 0);
  }
}
