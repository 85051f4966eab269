// PTP's own way to take a picture, which always goes to the card. It has no live view.
import type { DeviceEvent } from '../../protocol/driver';
import { unlessRefused } from '../../protocol/errors';
import { asString } from '../../protocol/values';
import { DataType, DeviceProperty, EventCode, Operation } from '../../ptp/codes';
import { formatDate } from '../../ptp/dates';
import { parsePropertyDescription } from '../../ptp/device-datasets';
import { eventCodeOf } from '../../ptp/events';
import { handleOf } from '../../ptp/object-ids';
import { encodeValue, type TypedValue } from '../../ptp/writer';
import { CardFiles, type CameraFile } from '../link/camera-files';
import type { PtpLink, Request } from '../link/ptp-link';
import { numeric, STANDARD_SCALES, type NumericProperty, type Scale } from '../settings/scales';
import { controlOf, type SettingName } from '../settings/setting';
import { LONGEST_EXPOSURE_MS, noClockError, type Controls, type Dialect, type Shooting } from './dialect';

/** For each setting, the properties that may hold it. The first that the camera has counts. */
export type PropertyTable = Record<SettingName, [code: number, Scale][]>;

export const STANDARD_PROPERTIES: PropertyTable = {
  iso: [[DeviceProperty.ExposureIndex, STANDARD_SCALES.iso]],
  aperture: [[DeviceProperty.FNumber, STANDARD_SCALES.aperture]],
  shutter: [[DeviceProperty.ExposureTime, STANDARD_SCALES.shutter]],
  'exposure-bias': [[DeviceProperty.ExposureBiasCompensation, STANDARD_SCALES['exposure-bias']]],
  'white-balance': [[DeviceProperty.WhiteBalance, STANDARD_SCALES['white-balance']]],
  // PTP says only that a higher number is a better quality.
  format: [[DeviceProperty.CompressionSetting, (raw) => `quality-${raw}`]],
};

export function setting(code: number, value: TypedValue): Request {
  return { operation: Operation.SetDevicePropValue, parameters: [code], data: encodeValue(value) };
}

export class Standard implements Dialect {
  protected readonly link: PtpLink;
  protected readonly properties: Set<number>;
  /** The handles of new files on the card, and the ends of shots. */
  protected readonly announced: (number | 'complete')[] = [];
  readonly #card: CardFiles;

  constructor(link: PtpLink) {
    this.link = link;
    this.properties = new Set(link.description.properties);
    this.#card = new CardFiles(link);
  }

  onEvent({ event, parameters }: DeviceEvent): void {
    const handle = handleOf(asString(parameters.WPD_OBJECT_ID) ?? '');
    if (event === 'WPD_EVENT_OBJECT_ADDED' && handle) this.announced.push(handle);
    if (eventCodeOf(event) === EventCode.CaptureComplete) this.announced.push('complete');
  }

  async controls(names: readonly SettingName[]): Promise<Controls> {
    const controls: Controls = {};
    for (const name of names) {
      for (const [code, scale] of this.propertiesFor(name)) {
        const property = await this.describe(code);
        if (!property) continue;
        const write = async (raw: number): Promise<void> =>
          void (await this.link.run(setting(code, [property.type, raw])));
        controls[name] = controlOf(property, this.scaleFor?.(name, property) ?? scale, write);
        break;
      }
    }
    return controls;
  }

  async setClock(time: Date): Promise<void> {
    if (!this.properties.has(DeviceProperty.DateTime) || !this.link.has(Operation.SetDevicePropValue))
      throw noClockError();
    await this.link.run(setting(DeviceProperty.DateTime, [DataType.string, formatDate(time)]));
  }

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- Only a maker's dialect can choose where shots go.
  prepare(_shooting: Shooting): Promise<void> {
    this.announced.length = 0;
    return Promise.resolve();
  }

  async release(): Promise<void> {
    await this.link.run({ operation: Operation.InitiateCapture, parameters: [0, 0], patience: LONGEST_EXPOSURE_MS });
  }

  async next(): Promise<CameraFile | 'complete' | undefined> {
    for (let item; (item = this.announced.shift()) !== undefined;) {
      const found = item === 'complete' ? item : await this.#card.at(item);
      if (found) return found;
    }
    return undefined;
  }

  protected propertiesFor(name: SettingName): PropertyTable[SettingName] {
    return STANDARD_PROPERTIES[name];
  }

  /** For a setting whose numbers mean different things on different models. */
  protected scaleFor?(name: SettingName, property: NumericProperty): Scale | undefined;

  protected async describe(code: number): Promise<NumericProperty | undefined> {
    if (!this.properties.has(code)) return undefined;
    const dataset = await unlessRefused(this.link.get(Operation.GetDevicePropDesc, [code]));
    const property = dataset && numeric(parsePropertyDescription(dataset, 'device'));
    return property && { ...property, writable: property.writable && this.link.has(Operation.SetDevicePropValue) };
  }
}
