// WPD's own command and properties, for a driver that passes no PTP operation through.
import type { Device } from '../../api/device';
import type { DeviceEvent } from '../../protocol/driver';
import { unlessRefused } from '../../protocol/errors';
import { DNG_FORMAT } from '../../protocol/formats';
import type { Key } from '../../protocol/names';
import { asBoolean, asList, asNumber, asString, type Value, type Values } from '../../protocol/values';
import { EventCode } from '../../ptp/codes';
import { eventCodeOf } from '../../ptp/events';
import { listedFile, type CameraFile } from '../link/camera-files';
import type { PtpLink } from '../link/ptp-link';
import { numeric, STANDARD_SCALES, type Scale } from '../settings/scales';
import { controlOf, type SettingName } from '../settings/setting';
import { noClockError, type Controls, type Dialect, type LiveView } from './dialect';

const FORMATS: Record<string, string> = {
  WPD_OBJECT_FORMAT_EXIF: 'jpeg',
  WPD_OBJECT_FORMAT_JFIF: 'jpeg',
  WPD_OBJECT_FORMAT_ALL: 'raw+jpeg',
  [DNG_FORMAT]: 'raw',
};

const onScale =
  (scale: Scale) =>
  (value: Value): string =>
    scale(asNumber(value) ?? NaN);

function formatText(value: Value): string {
  const format = asString(value) ?? '';
  return FORMATS[format] ?? format.replace('WPD_OBJECT_FORMAT_', '').toLowerCase();
}

const SETTINGS: Record<SettingName, [Key, text: (value: Value) => string]> = {
  iso: ['WPD_STILL_IMAGE_EXPOSURE_INDEX', onScale(STANDARD_SCALES.iso)],
  aperture: ['WPD_STILL_IMAGE_FNUMBER', onScale(STANDARD_SCALES.aperture)],
  shutter: ['WPD_STILL_IMAGE_EXPOSURE_TIME', onScale(STANDARD_SCALES.shutter)],
  'exposure-bias': ['WPD_STILL_IMAGE_EXPOSURE_BIAS_COMPENSATION', onScale(STANDARD_SCALES['exposure-bias'])],
  'white-balance': ['WPD_STILL_IMAGE_WHITE_BALANCE', onScale(STANDARD_SCALES['white-balance'])],
  format: ['WPD_STILL_IMAGE_CAPTURE_FORMAT', formatText],
};

function choicesIn(attributes: Values): readonly Value[] {
  const [min, max, step] = (['MIN', 'MAX', 'STEP'] as const).map(
    (end) => asNumber(attributes[`WPD_PROPERTY_ATTRIBUTE_RANGE_${end}`]) ?? NaN,
  ) as [number, number, number];
  const listed = asList(attributes.WPD_PROPERTY_ATTRIBUTE_ENUMERATION_ELEMENTS);
  return listed ?? numeric({ type: 0, writable: true, value: 0, range: { min, max, step } }).choices;
}

/** The functional object that takes the pictures. */
interface CaptureObject {
  id: string;
  /** WPD defines no live view. A driver can offer one as this object's data, as the virtual camera does. */
  hasData: boolean;
}

export async function findCaptureObject(
  device: Device,
  signal: AbortSignal | undefined,
): Promise<CaptureObject | undefined> {
  const { channel } = device;
  if (!(await channel.supports('WPD_COMMAND_STILL_IMAGE_CAPTURE_INITIATE', { signal }))) return undefined;
  const category = 'WPD_FUNCTIONAL_CATEGORY_STILL_IMAGE_CAPTURE';
  const [id] = (await channel.send('WPD_COMMAND_CAPABILITIES_GET_FUNCTIONAL_OBJECTS', { category }, { signal }))
    .objectIds;
  if (id === undefined) return undefined;
  const resources = await unlessRefused(
    channel.send('WPD_COMMAND_OBJECT_RESOURCES_GET_SUPPORTED', { objectId: id }, { signal }),
  );
  return { id, hasData: resources?.keys.includes('WPD_RESOURCE_DEFAULT') === true };
}

export class WpdDialect implements Dialect {
  readonly liveView: LiveView | undefined;
  readonly #link: Pick<PtpLink, 'device' | 'signal'>;
  readonly #id: string;
  /** The ids of new objects. Undefined is the end of a shot. */
  readonly #announced: (string | undefined)[] = [];

  constructor(link: Pick<PtpLink, 'device' | 'signal'>, { id, hasData }: CaptureObject) {
    this.#link = link;
    this.#id = id;
    const frame = (): Promise<Buffer> => link.device.readFile(`id:${id}`, { signal: link.signal });
    if (hasData) this.liveView = { start: () => Promise.resolve(), frame };
  }

  onEvent({ event, parameters }: DeviceEvent): void {
    if (event === 'WPD_EVENT_OBJECT_ADDED') this.#announced.push(asString(parameters.WPD_OBJECT_ID));
    if (eventCodeOf(event) === EventCode.CaptureComplete) this.#announced.push(undefined);
  }

  async controls(names: readonly SettingName[]): Promise<Controls> {
    const { device, signal } = this.#link;
    const object = await device.stat(`id:${this.#id}`, { signal });
    const values = await device.getProperties(object, { signal, keys: names.map((name) => SETTINGS[name][0]) });
    const controls: Controls = {};
    for (const name of names) {
      const [key, text] = SETTINGS[name];
      const value = values[key];
      if (value === undefined) continue;
      const attributes = await device.getAttributes(object, key, { signal });
      const writable = asBoolean(attributes.WPD_PROPERTY_ATTRIBUTE_CAN_WRITE) === true;
      const write = (chosen: Value): Promise<void> =>
        device.setProperties(object, { [key]: chosen }, { signal: this.#link.signal });
      controls[name] = controlOf({ value, choices: choicesIn(attributes), writable }, text, write);
    }
    return controls;
  }

  async setClock(time: Date): Promise<void> {
    const { device, signal } = this.#link;
    if (!(await unlessRefused(device.canWrite('/', 'WPD_DEVICE_DATETIME', { signal })))) throw noClockError();
    await device.setProperties('/', { WPD_DEVICE_DATETIME: time }, { signal });
  }

  prepare(): Promise<void> {
    this.#announced.length = 0;
    return Promise.resolve();
  }

  async release(): Promise<void> {
    const { device, signal } = this.#link;
    await device.send('WPD_COMMAND_STILL_IMAGE_CAPTURE_INITIATE', { objectId: this.#id }, { signal });
  }

  async next(): Promise<CameraFile | 'complete' | undefined> {
    while (this.#announced.length > 0) {
      const id = this.#announced.shift();
      const found = id === undefined ? 'complete' : await listedFile(this.#link.device, id, this.#link.signal);
      if (found) return found;
    }
    return undefined;
  }
}
