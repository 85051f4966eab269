// The names and labels that programs use for the same thing.
import type { Property } from './properties';

/** By the name that export writes. */
const OTHER_NAMES: Record<string, string[]> = {
  'X-ANNIVERSARY': ['ANNIVERSARY', 'X-MS-ANNIVERSARY', 'X-EVOLUTION-ANNIVERSARY', 'X-KADDRESSBOOK-X-ANNIVERSARY'],
  'X-SPOUSE': ['X-MS-SPOUSE', 'X-EVOLUTION-SPOUSE', 'X-KADDRESSBOOK-X-SPOUSESNAME'],
  'X-ASSISTANT': ['X-MS-ASSISTANT', 'X-EVOLUTION-ASSISTANT', 'X-KADDRESSBOOK-X-ASSISTANTSNAME'],
  IMPP: ['X-MS-IMADDRESS'],
};
const FIELDS_BY_NAME: Map<string, string> = new Map(
  Object.entries(OTHER_NAMES).flatMap(([field, names]) => names.map((name) => [name, field] as const)),
);

/** Apple and Google say what these are by the X-ABLabel of their group. */
const FIELDS_BY_LABEL: Map<string, string> = new Map([
  ['X-ABDATE ANNIVERSARY', 'X-ANNIVERSARY'],
  ['X-ABRELATEDNAMES SPOUSE', 'X-SPOUSE'],
  ['X-ABRELATEDNAMES ASSISTANT', 'X-ASSISTANT'],
  ['X-ABRELATEDNAMES CHILD', 'X-MS-CHILD'],
]);

const TYPES_BY_LABEL: Map<string, string[]> = new Map([
  ['HOME', ['HOME']],
  ['WORK', ['WORK']],
  ['OTHER', ['OTHER']],
  ['MOBILE', ['CELL']],
  ['PAGER', ['PAGER']],
  ['HOMEFAX', ['HOME', 'FAX']],
  ['WORKFAX', ['WORK', 'FAX']],
  ['OTHERFAX', ['FAX']],
]);

/** What a value is when its types say nothing else. */
function isImplied(type: string, { name, types }: Property): boolean {
  if (type === 'VOICE') return name === 'TEL' && !types.includes('FAX') && !types.includes('PAGER');
  return type === '' || (type === 'INTERNET' && name === 'EMAIL');
}

/** `label` is the X-ABLabel of the property's group. */
export function meaningOf(property: Property, label?: string): { field: string; types: string[]; losesLabel: boolean } {
  const word = label?.replace(/^_\$!<(.*)>!\$_$/s, '$1').toUpperCase() ?? '';
  const labelled = FIELDS_BY_LABEL.get(`${property.name} ${word}`);
  const types = [...property.types.filter((type) => !isImplied(type, property)), ...(TYPES_BY_LABEL.get(word) ?? [])];
  return {
    field: labelled ?? FIELDS_BY_NAME.get(property.name) ?? property.name,
    types: [...new Set(types)],
    losesLabel: word !== '' && !labelled && !TYPES_BY_LABEL.has(word),
  };
}

/** These describe the file, not the person. */
export function isBookkeeping({ name, bytes }: Property): boolean {
  return /^(VERSION|PRODID|REV|PROFILE)$/.test(name) || (name === 'KIND' && /^individual$/i.test(bytes));
}
