import type { Key } from '../../../protocol/names';

const ADDRESS_PARTS = ['LINE1', 'LINE2', 'CITY', 'REGION', 'POSTAL_CODE'] as const;

/** What a virtual contact can hold. */
export const CONTACT_KEYS: Key[] = [
  ...(
    [
      'DISPLAY_NAME',
      'FIRST_NAME',
      'MIDDLE_NAMES',
      'LAST_NAME',
      'PREFIX',
      'SUFFIX',
      'PHONETIC_FIRST_NAME',
      'PHONETIC_LAST_NAME',
      'PRIMARY_PHONE',
      'MOBILE_PHONE',
      'MOBILE_PHONE2',
      'PERSONAL_PHONE',
      'PERSONAL_PHONE2',
      'BUSINESS_PHONE',
      'BUSINESS_PHONE2',
      'PRIMARY_FAX',
      'PERSONAL_FAX',
      'BUSINESS_FAX',
      'PAGER',
      'OTHER_PHONES',
      'PRIMARY_EMAIL_ADDRESS',
      'PERSONAL_EMAIL',
      'PERSONAL_EMAIL2',
      'BUSINESS_EMAIL',
      'BUSINESS_EMAIL2',
      'OTHER_EMAILS',
      'PRIMARY_WEB_ADDRESS',
      'PERSONAL_WEB_ADDRESS',
      'BUSINESS_WEB_ADDRESS',
      'COMPANY_NAME',
      'ROLE',
      'BIRTHDATE',
      'ANNIVERSARY_DATE',
      'PERSONAL_POSTAL_ADDRESS_COUNTRY',
      'BUSINESS_POSTAL_ADDRESS_COUNTRY',
      'OTHER_POSTAL_ADDRESS_POSTAL_COUNTRY',
    ] as const
  ).map((name): Key => `WPD_CONTACT_${name}`),
  ...(['PERSONAL', 'BUSINESS', 'OTHER'] as const).flatMap((kind) =>
    ADDRESS_PARTS.map((part): Key => `WPD_CONTACT_${kind}_POSTAL_ADDRESS_${part}`),
  ),
  'WPD_COMMON_INFORMATION_NOTES',
  'WPD_OBJECT_SYNC_ID',
];
