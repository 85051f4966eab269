// Which properties a service's contacts have, and of what type. Services differ in both.
import type { Service } from '../../api/service';
import { dayText } from '../../helpers/text';
import { parseDate } from '../../protocol/dates';
import type { Cancellable } from '../../protocol/driver';
import { unlessRefused } from '../../protocol/errors';
import { declaredType, type Guid, type Key } from '../../protocol/names';
import { SCALAR_TYPES, varTypeOf } from '../../protocol/value-types';
import { asBoolean, asDate, asList, asNumber, asString, type Value, type Values } from '../../protocol/values';
import type { Room, Texts } from './field';
import { FIELDS } from './table';

const ASK = 'WPD_COMMAND_SERVICE_CAPABILITIES_GET_';
const KEYS: Set<Key> = new Set(FIELDS.flatMap(({ keys }) => keys));
/** These hold a day as MTP writes it: `19800229T120000`. */
const MTP_DAYS: Key[] = ['PKEY_ContactObj_Birthdate', 'PKEY_ContactObj_AnniversaryDate'];
const LIST: number = varTypeOf('VT_LPWSTR[]');

interface Property {
  varType: number;
  canWrite: boolean;
  canDelete: boolean;
}

const known: WeakMap<Service, Map<Guid, Schema>> = new WeakMap();

const isDay = (key: Key): boolean => MTP_DAYS.includes(key) || declaredType(key) === 'VT_DATE';

/** A day is read as it is written, whatever time and zone follow it. */
function textsAt(key: Key, value: Value | undefined): string[] {
  const date = asDate(value);
  if (date) return [dayText(date)];
  const texts = (asList(value) ?? [value]).map((item) => asString(item) ?? '').filter((text) => text.trim() !== '');
  if (!isDay(key)) return texts;
  return texts.map((text) => text.replace(/^(\d{4})-?(\d\d)-?(\d\d).*/s, '$1-$2-$3')).filter((day) => parseDate(day));
}

export function textsIn(values: Values): Texts {
  const texts: Texts = new Map();
  for (const key of Object.keys(values) as Key[]) {
    const found = KEYS.has(key) ? textsAt(key, values[key]) : [];
    if (found.length > 0) texts.set(key, found);
  }
  return texts;
}

function documented(key: Key): Property {
  return { varType: varTypeOf(declaredType(key) ?? 'VT_LPWSTR'), canWrite: true, canDelete: false };
}

export class Schema {
  /** All that WPD documents for a contact. */
  static readonly DOCUMENTED: Schema = new Schema(
    new Map([...KEYS].filter((key) => key.startsWith('WPD_')).map((key) => [key, documented(key)])),
  );
  readonly #properties: Map<Key, Property>;

  constructor(properties: Map<Key, Property>) {
    this.#properties = properties;
  }

  /** It takes a command for each property, so an open service is asked once. */
  static async of(service: Service, format: Guid, options: Cancellable): Promise<Schema> {
    const byFormat = known.get(service) ?? new Map<Guid, Schema>();
    const schema = byFormat.get(format) ?? (await Schema.#ask(service, format, options));
    known.set(service, byFormat.set(format, schema));
    return schema;
  }

  static async #ask(service: Service, format: Guid, options: Cancellable): Promise<Schema> {
    const listed = await unlessRefused(service.send(`${ASK}SUPPORTED_FORMAT_PROPERTIES`, { format }, options));
    if (!listed) return Schema.DOCUMENTED;
    // Only WPD's older contacts have a display name, and only they have lists.
    const hasLists = listed.keys.includes('WPD_CONTACT_DISPLAY_NAME');
    const properties = new Map<Key, Property>();
    for (const key of listed.keys.filter((key) => KEYS.has(key))) {
      const answer = await unlessRefused(service.send(`${ASK}FORMAT_PROPERTY_ATTRIBUTES`, { format, key }, options));
      const usual = documented(key).varType;
      properties.set(key, {
        varType:
          asNumber(answer?.attributes.WPD_PROPERTY_ATTRIBUTE_VARTYPE) ??
          (usual === LIST && !hasLists ? SCALAR_TYPES.VT_LPWSTR : usual),
        canWrite: asBoolean(answer?.attributes.WPD_PROPERTY_ATTRIBUTE_CAN_WRITE) !== false,
        canDelete: asBoolean(answer?.attributes.WPD_PROPERTY_ATTRIBUTE_CAN_DELETE) === true,
      });
    }
    return new Schema(properties);
  }

  readonly room: Room = (key) => {
    const property = this.#properties.get(key);
    return !property?.canWrite ? 0 : property.varType === LIST ? Infinity : 1;
  };

  /** Every object is given a name when it is made, also where that cannot change later. */
  readonly roomWhenNew: Room = (key) => (key === 'WPD_OBJECT_NAME' ? 1 : this.room(key));

  canDelete(key: Key): boolean {
    return this.#properties.get(key)?.canDelete === true;
  }

  /** A day is given at noon, so that it stays the same day on a device that converts between time zones. */
  valueFor(key: Key, texts: string[]): Value {
    const varType = this.#properties.get(key)?.varType;
    const [text = ''] = texts;
    if (varType === LIST) return texts;
    if (!isDay(key) || text === '') return text;
    return varType === SCALAR_TYPES.VT_DATE ? (parseDate(`${text}T12:00`) ?? '') : `${text.replaceAll('-', '')}T120000`;
  }

  valuesFor(texts: Texts): Values {
    return Object.fromEntries([...texts].map(([key, ofKey]) => [key, this.valueFor(key, ofKey)]));
  }
}
