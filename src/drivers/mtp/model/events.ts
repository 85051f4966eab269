// MTP's events as WPD's.
import type { EventListener } from '../../../protocol/driver';
import { DEVICE_ID } from '../../../protocol/enums';
import type { Guid, Key } from '../../../protocol/names';
import type { Values } from '../../../protocol/values';
import { guidOfEventCode } from '../../../ptp/events';
import type { EventSink } from '../session/event-pipe';
import { EventCode } from '../wire/codes';
import type { Message } from '../wire/container';
import type { Catalog } from './catalog';
import { objectId, storageId } from './ids';
import { objectValue } from './properties/object-values';
import type { Storages } from './storages';

const TABLE: Record<number, [event: Guid, subject: 'object' | 'storage' | 'device']> = {
  [EventCode.ObjectAdded]: ['WPD_EVENT_OBJECT_ADDED', 'object'],
  [EventCode.ObjectRemoved]: ['WPD_EVENT_OBJECT_REMOVED', 'object'],
  [EventCode.ObjectInfoChanged]: ['WPD_EVENT_OBJECT_UPDATED', 'object'],
  [EventCode.ObjectPropChanged]: ['WPD_EVENT_OBJECT_UPDATED', 'object'],
  [EventCode.RequestObjectTransfer]: ['WPD_EVENT_OBJECT_TRANSFER_REQUESTED', 'object'],
  [EventCode.StoreAdded]: ['WPD_EVENT_OBJECT_ADDED', 'storage'],
  [EventCode.StoreRemoved]: ['WPD_EVENT_OBJECT_REMOVED', 'storage'],
  [EventCode.StoreFull]: ['WPD_EVENT_OBJECT_UPDATED', 'storage'],
  [EventCode.StorageInfoChanged]: ['WPD_EVENT_OBJECT_UPDATED', 'storage'],
  [EventCode.DevicePropChanged]: ['WPD_EVENT_OBJECT_UPDATED', 'device'],
  [EventCode.DeviceInfoChanged]: ['WPD_EVENT_DEVICE_CAPABILITIES_UPDATED', 'device'],
  [EventCode.DeviceReset]: ['WPD_EVENT_DEVICE_RESET', 'device'],
};

const DESCRIBED_BY: Key[] = [
  'WPD_OBJECT_PARENT_ID',
  'WPD_OBJECT_NAME',
  'WPD_OBJECT_ORIGINAL_FILE_NAME',
  'WPD_OBJECT_CONTENT_TYPE',
  'WPD_OBJECT_FORMAT',
];

/** WPD has no name for CaptureComplete either, so it travels as a maker's event does. */
const isUnnamed = (code: number): boolean => (code >= 0xc000 && code < 0xc800) || code === EventCode.CaptureComplete;

export function eventGuid(code: number): Guid | undefined {
  return isUnnamed(code) ? guidOfEventCode(code) : TABLE[code]?.[0];
}

/** Passes on the device's events, and posts our own changes, of which a device tells the initiator nothing. */
export class Events implements EventSink {
  readonly listeners: Set<{ listener: EventListener }> = new Set();
  readonly #catalog: Catalog;
  readonly #storages: Storages;

  constructor(catalog: Catalog, storages: Storages) {
    this.#catalog = catalog;
    this.#storages = storages;
  }

  /** An object was added, changed or removed, by anyone. */
  changed(event: Guid, handle: number): void {
    const object = this.listeners.size > 0 ? this.#catalog.peek(handle) : undefined;
    const parameters: Values = { WPD_OBJECT_ID: objectId(handle) };
    if (object) for (const key of DESCRIBED_BY) parameters[key] = objectValue(object, key);
    if (event === 'WPD_EVENT_OBJECT_REMOVED') this.#catalog.forget(handle);
    else this.#catalog.expire(handle);
    this.#storages.expire();
    this.post(event, parameters);
  }

  post(event: Guid, parameters: Values): void {
    for (const { listener } of [...this.listeners]) {
      listener({ event, parameters: { WPD_EVENT_PARAMETER_EVENT_ID: event, ...parameters } });
    }
  }

  onEvent({ code, parameters }: Message): void {
    const event = eventGuid(code);
    const subject = TABLE[code]?.[1];
    const [number = 0] = parameters;
    if (!event) return;
    if (!subject) return this.post(event, { WPD_PROPERTY_MTP_EXT_EVENT_PARAMS: parameters });
    if (subject === 'object') return this.changed(event, number);
    if (code === EventCode.StoreRemoved || code === EventCode.DeviceReset) this.#catalog.clear();
    this.#storages.expire();
    this.post(event, { WPD_OBJECT_ID: subject === 'storage' ? storageId(number) : DEVICE_ID });
  }

  onUnplugged(): void {
    this.post('WPD_EVENT_DEVICE_REMOVED', {});
  }
}
