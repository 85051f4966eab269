import type { DeviceEvent } from '../../protocol/driver';
import type { Key } from '../../protocol/names';
import { formatValue } from '../../protocol/value-printing';
import { asString, entriesOf } from '../../protocol/values';

/** The rest of these are bookkeeping, or are shown without their key. */
const ROUTINE: RegExp = /^WPD_(OBJECT|EVENT_PARAMETER)_/;
const NAME_KEYS: Key[] = ['WPD_OBJECT_ORIGINAL_FILE_NAME', 'WPD_OBJECT_NAME'];

export function eventLine({ event, parameters, path }: DeviceEvent): string {
  const name = path ?? NAME_KEYS.map((key) => asString(parameters[key])).find(Boolean);
  const others = entriesOf(parameters)
    .filter(([key]) => !ROUTINE.test(key))
    .map(([key, value]) => `${key}=${formatValue(value)}`);
  return [event, asString(parameters.WPD_OBJECT_ID), name, ...others].filter(Boolean).join('  ');
}
