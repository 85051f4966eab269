// Turns a card into WPD properties, and says what found no place.
import type { Key } from '../protocol/names';
import { parseDate } from '../protocol/dates';
import { asString, type Value } from '../protocol/values';
import { partsOf, type Card } from './cards';
import {
  ADDRESSES,
  DATE_FIELDS,
  NAME_PARTS,
  SLOTS,
  slotValues,
  SYNONYMS,
  TEXT_FIELDS,
  type Contact,
  type Slots,
} from './fields';
import type { Property } from './lines';

/** These describe the file or repeat another field, so nothing is lost with them. */
const BOOKKEEPING: RegExp =
  /^(PRODID|REV|CLASS|MAILER|PROFILE|SOURCE|KIND|X-MS-OL-(DESIGN|DEFAULT-POSTAL-ADDRESS)|X-ABADR|X-ABUID)$/;

class Filler {
  readonly contact: Contact = { properties: {} };
  readonly #holds: (key: Key) => boolean;

  constructor(holds: (key: Key) => boolean) {
    this.#holds = holds;
  }

  /** Each method gives whether all of the value found a place. */
  put(key: Key, value: Value | undefined): boolean {
    if (value === '' || this.contact.properties[key] === value) return value !== undefined;
    if (value === undefined || !this.#isFree(key)) return false;
    this.contact.properties[key] = value;
    return true;
  }

  parts(keys: Key[], parts: string[]): boolean {
    return keys.map((key, index) => this.put(key, parts[index] ?? '')).every(Boolean);
  }

  slot({ rows, others }: Slots, types: string[], text: string): boolean {
    const own = rows.find(([wanted]) => wanted.every((type) => types.includes(type)));
    const listed = others && this.#holds(others) ? others : undefined;
    // The list comes before a slot of another type, which would mislabel the value.
    const keys =
      listed && types.includes('OTHER') && own?.[0].length === 0
        ? []
        : [...(own?.[1] ?? []), ...(listed ? [] : (rows.at(-1)?.[1] ?? []))];
    const key = keys.find((candidate) => this.#isFree(candidate));
    if (key) return this.put(key, text);
    if (listed) ((this.contact.properties[listed] ??= []) as string[]).push(text);
    return listed !== undefined;
  }

  address(types: string[], [box = '', extended = '', ...rest]: string[]): boolean {
    const kind = (['HOME', 'WORK'] as const).find((type) => types.includes(type)) ?? 'OTHER';
    const keys = [ADDRESSES[kind], ADDRESSES.OTHER].find((row) =>
      row.every((key) => this.contact.properties[key] === undefined),
    );
    return keys !== undefined && this.parts(keys, [[box, extended].filter(Boolean).join(', '), ...rest]);
  }

  photo({ types, value }: Property): boolean {
    const data =
      /^data:[^,]*;base64\\?,(.*)/is.exec(value)?.[1] ?? (types.includes('B') || types.includes('BASE64') ? value : '');
    const photo = Buffer.from(data, 'base64');
    if (photo.length === 0 || this.contact.photo) return false;
    this.contact.photo = photo;
    return true;
  }

  #isFree(key: Key): boolean {
    return this.#holds(key) && this.contact.properties[key] === undefined;
  }
}

/** At noon, so that a change of time zone leaves the day as it is. A date with no year has no place. */
function dayOf(text: string): Date | undefined {
  const [, year, month, day] = /^(\d{4})-?(\d\d)-?(\d\d)(T|$)/.exec(text) ?? [];
  return year ? parseDate(`${year}-${month}-${day}T12:00`) : undefined;
}

function fill(filler: Filler, card: Card, property: Property): boolean {
  const { types } = property;
  const name = SYNONYMS[property.name] ?? property.name;
  if (name === 'PHOTO') return filler.photo(property);
  const parts = partsOf(card, property.value);
  const trimmed = parts.map((part) => part.trim());
  const text = (name === 'ORG' ? trimmed.filter(Boolean).join('; ') : parts.join(';')).trim();
  if (BOOKKEEPING.test(name) || (trimmed.every((part) => part === '') && name !== 'AGENT')) return true;
  if (name === 'N') return filler.parts(NAME_PARTS, trimmed);
  if (name === 'ADR') return filler.address(types, trimmed);
  if (name === 'TEL' || name === 'EMAIL' || name === 'URL')
    return filler.slot(SLOTS[name], types, name === 'URL' ? text : text.replace(/^(tel|mailto):/i, ''));
  const [textKey, dateKey] = [TEXT_FIELDS[name], DATE_FIELDS[name]];
  return textKey ? filler.put(textKey, text) : dateKey !== undefined && filler.put(dateKey, dayOf(text));
}

/** What to call a contact that may have no display name; empty if it has nothing to go by. */
export function nameOf({ properties }: Contact): string {
  const [last, first, middle, prefix, suffix] = NAME_PARTS.map((key) => asString(properties[key]));
  const candidates = [
    asString(properties.WPD_CONTACT_DISPLAY_NAME),
    [prefix, first, middle, last, suffix].filter(Boolean).join(' '),
    asString(properties.WPD_OBJECT_NAME),
    asString(properties.WPD_CONTACT_COMPANY_NAME),
    ...slotValues(properties, SLOTS.EMAIL),
    ...slotValues(properties, SLOTS.TEL),
  ];
  return candidates.find(Boolean) ?? '';
}

/** `holds` says which properties the device has. `dropped` names the vCard fields that were left out, wholly or in part. */
export function contactFromCard(card: Card, holds: (key: Key) => boolean): { contact: Contact; dropped: string[] } {
  const filler = new Filler(holds);
  const dropped = new Set<string>();
  for (const property of card.properties) if (!fill(filler, card, property)) dropped.add(property.name);
  // A LABEL is an ADR again, as it is printed.
  if (card.properties.some(({ name }) => name === 'ADR')) dropped.delete('LABEL');
  filler.put('WPD_CONTACT_DISPLAY_NAME', nameOf(filler.contact));
  return { contact: filler.contact, dropped: [...dropped] };
}
