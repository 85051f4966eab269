// Which WPD property holds which vCard field. Import and export both read these tables.
import type { Key } from '../protocol/names';
import type { Values } from '../protocol/values';

export interface Contact {
  /** By WPD name, such as WPD_CONTACT_MOBILE_PHONE. */
  properties: Values;
  photo?: Uint8Array;
}

export const TEXT_FIELDS: Record<string, Key> = {
  FN: 'WPD_CONTACT_DISPLAY_NAME',
  ORG: 'WPD_CONTACT_COMPANY_NAME',
  TITLE: 'WPD_CONTACT_ROLE',
  NOTE: 'WPD_COMMON_INFORMATION_NOTES',
  UID: 'WPD_OBJECT_SYNC_ID',
  'X-PHONETIC-FIRST-NAME': 'WPD_CONTACT_PHONETIC_FIRST_NAME',
  'X-PHONETIC-LAST-NAME': 'WPD_CONTACT_PHONETIC_LAST_NAME',
};

export const DATE_FIELDS: Record<string, Key> = {
  BDAY: 'WPD_CONTACT_BIRTHDATE',
  'X-ANNIVERSARY': 'WPD_CONTACT_ANNIVERSARY_DATE',
};

export const SYNONYMS: Record<string, string> = { ANNIVERSARY: 'X-ANNIVERSARY', 'X-MS-ANNIVERSARY': 'X-ANNIVERSARY' };

/** The parts of N, in order. */
export const NAME_PARTS: Key[] = [
  'WPD_CONTACT_LAST_NAME',
  'WPD_CONTACT_FIRST_NAME',
  'WPD_CONTACT_MIDDLE_NAMES',
  'WPD_CONTACT_PREFIX',
  'WPD_CONTACT_SUFFIX',
];

/** A value takes the first free key of the first row whose types it has, or else of the rows with no types. */
export interface Slots {
  rows: [types: string[], keys: Key[]][];
  /** A list that takes the rest, and those of TYPE=OTHER. */
  others?: Key;
}

export const SLOTS: Record<'TEL' | 'EMAIL' | 'URL', Slots> = {
  TEL: {
    rows: [
      [['FAX', 'WORK'], ['WPD_CONTACT_BUSINESS_FAX']],
      [['FAX', 'HOME'], ['WPD_CONTACT_PERSONAL_FAX']],
      [['FAX'], ['WPD_CONTACT_PRIMARY_FAX']],
      [['PAGER'], ['WPD_CONTACT_PAGER']],
      [['CELL'], ['WPD_CONTACT_MOBILE_PHONE', 'WPD_CONTACT_MOBILE_PHONE2']],
      [['HOME'], ['WPD_CONTACT_PERSONAL_PHONE', 'WPD_CONTACT_PERSONAL_PHONE2']],
      [['WORK'], ['WPD_CONTACT_BUSINESS_PHONE', 'WPD_CONTACT_BUSINESS_PHONE2']],
      [[], ['WPD_CONTACT_PRIMARY_PHONE']],
    ],
    others: 'WPD_CONTACT_OTHER_PHONES',
  },
  EMAIL: {
    rows: [
      [['HOME'], ['WPD_CONTACT_PERSONAL_EMAIL', 'WPD_CONTACT_PERSONAL_EMAIL2']],
      [['WORK'], ['WPD_CONTACT_BUSINESS_EMAIL', 'WPD_CONTACT_BUSINESS_EMAIL2']],
      [[], ['WPD_CONTACT_PRIMARY_EMAIL_ADDRESS']],
    ],
    others: 'WPD_CONTACT_OTHER_EMAILS',
  },
  URL: {
    rows: [
      [['HOME'], ['WPD_CONTACT_PERSONAL_WEB_ADDRESS']],
      [['WORK'], ['WPD_CONTACT_BUSINESS_WEB_ADDRESS']],
      [[], ['WPD_CONTACT_PRIMARY_WEB_ADDRESS']],
    ],
  },
};

function addressKeys(kind: 'PERSONAL' | 'BUSINESS' | 'OTHER'): Key[] {
  const prefix = `WPD_CONTACT_${kind}_POSTAL_ADDRESS_` as const;
  const country =
    kind === 'OTHER'
      ? 'WPD_CONTACT_OTHER_POSTAL_ADDRESS_POSTAL_COUNTRY'
      : (`WPD_CONTACT_${kind}_POSTAL_ADDRESS_COUNTRY` as const);
  return [`${prefix}LINE2`, `${prefix}LINE1`, `${prefix}CITY`, `${prefix}REGION`, `${prefix}POSTAL_CODE`, country];
}

/** By type, the parts of ADR after its first, the post office box. */
export const ADDRESSES: Record<'HOME' | 'WORK' | 'OTHER', Key[]> = {
  HOME: addressKeys('PERSONAL'),
  WORK: addressKeys('BUSINESS'),
  OTHER: addressKeys('OTHER'),
};

/** All of a contact's phone numbers, email addresses or web addresses. */
export function slotValues(properties: Values, { rows, others }: Slots): string[] {
  const keys = [...rows.flatMap(([, row]) => row), ...(others ? [others] : [])];
  return keys
    .flatMap((key) => properties[key] ?? [])
    .filter((value): value is string => typeof value === 'string' && value !== '');
}
