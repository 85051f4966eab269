// A device with no storage, after Microsoft's WpdBasicHardwareDriver sample.
import { join } from 'node:path';
import { commandsOf } from '../../protocol/dispatch';
import type { Connection, DeviceInfo, EventListener } from '../../protocol/driver';
import { DEVICE_ID, DeviceType, Form } from '../../protocol/enums';
import { WpdError } from '../../protocol/errors';
import type { Key } from '../../protocol/names';
import { asNumber, type Value, type Values } from '../../protocol/values';
import { VirtualChannel, type EventSource } from './channel';
import { capabilityHandlers } from './handlers/capabilities';
import { enumerationHandlers } from './handlers/enumeration';
import { propertyHandlers } from './handlers/properties';
import { deviceValues } from './identity';
import { DeviceState } from './state';
import { functionalObject, noSuchObject, propertyAttributes, SENSOR_ID, type ObjectTree } from './tree';

const INTERVAL_MS = { least: 10, usual: 1000, most: 60_000 } as const;

/** The sample answers these four, but leaves them out of its list of commands. */
const UNLISTED: RegExp = /_CAPABILITIES_GET_(SUPPORTED_CONTENT_TYPES|SUPPORTED_FORMAT|FIXED_PROPERTY)/;

/** Simulated: a temperature in thousandths of a kelvin that swings once a minute. */
function reading(): bigint {
  return BigInt(Math.round(294_150 + 2000 * Math.sin((2 * Math.PI * Date.now()) / 60_000)));
}

class Sensor implements ObjectTree, EventSource {
  readonly #info: DeviceInfo;
  readonly #state: DeviceState;
  #post: EventListener | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(info: DeviceInfo, state: DeviceState) {
    this.#info = info;
    this.#state = state;
  }

  children(id: string): string[] {
    this.values(id);
    return id === DEVICE_ID ? [SENSOR_ID] : [];
  }

  values(id: string): Values {
    if (id === DEVICE_ID) return deviceValues(this.#info, DeviceType.generic);
    if (id !== SENSOR_ID) throw noSuchObject(id);
    return {
      ...functionalObject(id, 'Sensor', 'FUNCTIONAL_CATEGORY_SENSOR_SAMPLE'),
      SENSOR_READING: reading(),
      SENSOR_UPDATE_INTERVAL: this.#interval(),
    };
  }

  attributes(id: string, key: Key): Values {
    if (id !== SENSOR_ID || key !== 'SENSOR_UPDATE_INTERVAL') return propertyAttributes(false);
    return {
      ...propertyAttributes(true),
      WPD_PROPERTY_ATTRIBUTE_FORM: Form.range,
      WPD_PROPERTY_ATTRIBUTE_RANGE_MIN: INTERVAL_MS.least,
      WPD_PROPERTY_ATTRIBUTE_RANGE_MAX: INTERVAL_MS.most,
      WPD_PROPERTY_ATTRIBUTE_RANGE_STEP: 1,
    };
  }

  write(id: string, key: Key, value: Value | undefined): void {
    const interval = asNumber(value) ?? 0;
    if (interval < INTERVAL_MS.least || interval > INTERVAL_MS.most) throw new WpdError('invalid', 'Out of range');
    this.#state.set(id, { [key]: interval });
  }

  start(post: EventListener): void {
    this.#post = post;
    this.changed();
  }

  changed(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.changed();
      const parameters = { WPD_OBJECT_ID: SENSOR_ID, WPD_OBJECT_NAME: 'Simulated sensor', SENSOR_READING: reading() };
      this.#post?.({ event: 'EVENT_SENSOR_READING_UPDATED', parameters });
    }, this.#interval());
  }

  stop(): void {
    clearTimeout(this.#timer);
  }

  #interval(): number {
    this.#state.refresh();
    return asNumber(this.#state.objects.get(SENSOR_ID)?.values.SENSOR_UPDATE_INTERVAL) ?? INTERVAL_MS.usual;
  }
}

export function openSensor(info: DeviceInfo, home: string, readOnly: boolean): Connection {
  const sensor = new Sensor(info, new DeviceState(join(home, 'sensor')));
  const channel = new VirtualChannel({ readOnly, events: sensor });
  Object.assign(
    channel.handlers,
    enumerationHandlers(sensor),
    propertyHandlers(sensor),
    capabilityHandlers({
      commands: () => commandsOf(channel.handlers).filter((command) => !UNLISTED.test(command)),
      commandOptions: () => ({}),
      functionalObjects: () => [
        ['WPD_FUNCTIONAL_CATEGORY_DEVICE', DEVICE_ID],
        ['FUNCTIONAL_CATEGORY_SENSOR_SAMPLE', SENSOR_ID],
      ],
      fileTypes: [],
      formatProperties: () => [],
      fixedAttributes: (key) => sensor.attributes(SENSOR_ID, key),
      events: ['EVENT_SENSOR_READING_UPDATED'],
    }),
  );
  return Object.assign(channel, {
    listServices: () => Promise.resolve([]),
    openService: (id: string) => Promise.reject(noSuchObject(id)),
  });
}
