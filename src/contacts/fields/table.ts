// Which WPD properties hold which vCard field, in the order that export writes them. Import reads the same table.
import { groupBy } from '../../helpers/group-by';
import { fold } from '../../helpers/text';
import { nameOf, NO_TYPES, type Entry } from '../entries';
import { ADDRESSES } from './addresses';
import type { Field, Room, Texts } from './field';
import { organizationField, partsField, textField } from './single';
import { slotsField } from './slots';

/** A device service has no display name: the full name is the object's. */
const FULL_NAME: Field = textField('FN', 'WPD_CONTACT_DISPLAY_NAME', 'WPD_OBJECT_NAME');

export const FIELDS: Field[] = [
  FULL_NAME,
  partsField('N', [
    'WPD_CONTACT_LAST_NAME',
    'WPD_CONTACT_FIRST_NAME',
    'WPD_CONTACT_MIDDLE_NAMES',
    'WPD_CONTACT_PREFIX',
    'WPD_CONTACT_SUFFIX',
  ]),
  slotsField({
    name: 'TEL',
    rows: [
      [['FAX', 'WORK'], ['WPD_CONTACT_BUSINESS_FAX']],
      [['FAX', 'HOME'], ['WPD_CONTACT_PERSONAL_FAX']],
      [['FAX'], ['WPD_CONTACT_PRIMARY_FAX']],
      [['PAGER'], ['WPD_CONTACT_PAGER']],
      [['CELL'], ['WPD_CONTACT_MOBILE_PHONE', 'WPD_CONTACT_MOBILE_PHONE2']],
      [['HOME'], ['WPD_CONTACT_PERSONAL_PHONE', 'WPD_CONTACT_PERSONAL_PHONE2']],
      [['WORK'], ['WPD_CONTACT_BUSINESS_PHONE', 'WPD_CONTACT_BUSINESS_PHONE2']],
    ],
    plain: ['WPD_CONTACT_PRIMARY_PHONE'],
    primary: 'WPD_CONTACT_PRIMARY_PHONE',
    others: 'WPD_CONTACT_OTHER_PHONES',
    identity: (number) => fold(number).replace(/[\s()./\p{Pd}\p{Cf}]/gu, '') || number,
  }),
  slotsField({
    name: 'EMAIL',
    rows: [
      [['HOME'], ['WPD_CONTACT_PERSONAL_EMAIL', 'WPD_CONTACT_PERSONAL_EMAIL2']],
      [['WORK'], ['WPD_CONTACT_BUSINESS_EMAIL', 'WPD_CONTACT_BUSINESS_EMAIL2']],
    ],
    plain: ['WPD_CONTACT_PRIMARY_EMAIL_ADDRESS'],
    primary: 'WPD_CONTACT_PRIMARY_EMAIL_ADDRESS',
    others: 'WPD_CONTACT_OTHER_EMAILS',
    identity: fold,
  }),
  slotsField({
    name: 'URL',
    rows: [
      [['HOME'], ['WPD_CONTACT_PERSONAL_WEB_ADDRESS']],
      [['WORK'], ['WPD_CONTACT_BUSINESS_WEB_ADDRESS']],
    ],
    plain: ['WPD_CONTACT_PRIMARY_WEB_ADDRESS'],
    primary: 'WPD_CONTACT_PRIMARY_WEB_ADDRESS',
  }),
  slotsField({
    name: 'IMPP',
    plain: ['WPD_CONTACT_INSTANT_MESSENGER', 'WPD_CONTACT_INSTANT_MESSENGER2', 'WPD_CONTACT_INSTANT_MESSENGER3'],
  }),
  ADDRESSES,
  organizationField('ORG', 'WPD_CONTACT_COMPANY_NAME'),
  textField('TITLE', 'WPD_CONTACT_ROLE'),
  textField('NOTE', 'WPD_COMMON_INFORMATION_NOTES', 'PKEY_GenericObj_Description'),
  { ...textField('UID', 'WPD_OBJECT_SYNC_ID'), identity: sameUid },
  textField('X-PHONETIC-FIRST-NAME', 'WPD_CONTACT_PHONETIC_FIRST_NAME'),
  textField('X-PHONETIC-LAST-NAME', 'WPD_CONTACT_PHONETIC_LAST_NAME'),
  textField('X-PHONETIC-ORG', 'WPD_CONTACT_PHONETIC_COMPANY_NAME'),
  textField('X-SPOUSE', 'WPD_CONTACT_SPOUSE'),
  textField('X-ASSISTANT', 'WPD_CONTACT_ASSISTANT'),
  slotsField({ name: 'X-MS-CHILD', others: 'WPD_CONTACT_CHILDREN' }),
  textField('BDAY', 'PKEY_ContactObj_Birthdate', 'WPD_CONTACT_BIRTHDATE'),
  textField('X-ANNIVERSARY', 'PKEY_ContactObj_AnniversaryDate', 'WPD_CONTACT_ANNIVERSARY_DATE'),
];

const BY_NAME: Map<string, Field> = new Map(FIELDS.map((field) => [field.name, field]));

/** vCard 4.0 writes a UUID as a URN, and programs differ on its case. */
function sameUid(uid: string): string {
  return /^(?:urn:uuid:)?([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})$/i.exec(uid)?.[1]?.toLowerCase() ?? uid;
}

export function isMultiple({ field }: Entry): boolean {
  return BY_NAME.get(field)?.isMultiple === true;
}

/** The same for two entries of one field and value, whatever their types. */
export function identityOf({ field, parts }: Entry): string {
  const text = parts.join('\0');
  return `${field}\0${BY_NAME.get(field)?.identity?.(text) ?? text}`;
}

/** What export gives for these properties. */
export function entriesIn(texts: Texts): Entry[] {
  return FIELDS.flatMap((field) => field.read(texts));
}

/** A card with no FN keeps the stored full name, unless there is none, or it only spelled out the name that changes. */
function impliedName(before: Texts, after: Texts, entries: Entry[]): string | undefined {
  const spelled = (texts: Texts): string => nameOf(entriesIn(texts).filter(({ field }) => field !== 'FN'));
  const [stored] = FULL_NAME.read(before);
  if (!stored) return nameOf(entries);
  return entries.some(({ field }) => field === 'N') && stored.parts[0] === spelled(before) ? spelled(after) : undefined;
}

/** The properties that a contact has once a card's entries are in it. Of two for one place, the first wins. */
export function merged(before: Texts, entries: Entry[], room: Room): Texts {
  const after: Texts = new Map(before);
  const byField = groupBy(entries, ({ field }) => field);
  for (const [name, ofField] of byField) BY_NAME.get(name)?.merge(after, ofField, room);
  const name = byField.has('FN') ? undefined : impliedName(before, after, entries);
  if (name) FULL_NAME.merge(after, [{ field: 'FN', parts: [name], types: NO_TYPES }], room);
  return after;
}
