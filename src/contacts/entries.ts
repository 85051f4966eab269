// What a contact says, in vCard's terms. vcard/ turns this to and from text, and fields/ to and from WPD properties.

export interface Entry {
  /** The name that export writes, such as `TEL`. */
  field: string;
  /** Plain text. N, ORG and ADR have several parts; those of ADR begin after the post office box. */
  parts: string[];
  /** In upper case, such as `CELL`. `PREF` marks the preferred one. */
  types: readonly string[];
  /** An address as it is printed. */
  label?: string;
  /** The name that the card used, if that was another. */
  writtenAs?: string;
  /** For a field that no device has a property for. Its one part is vCard text, escapes and all. */
  isForeign?: boolean;
}

export interface Contact {
  entries: Entry[];
  photo?: Uint8Array;
}

/** Something in a card that export will not give back. */
export interface Loss {
  /** The vCard field that it belongs to. */
  field: string;
  /** Such as `NICKNAME` or `TEL type VIDEO`. */
  kind: string;
}

export const NO_TYPES: readonly string[] = [];

export const NAME_PARTS: string[] = ['family name', 'given name', 'middle names', 'prefix', 'suffix'];
export const ADDRESS_PARTS: string[] = ['second line', 'street', 'city', 'region', 'postal code', 'country'];

export type AddressKind = 'HOME' | 'WORK' | 'OTHER';

export function addressKind({ types }: Pick<Entry, 'types'>): AddressKind {
  return types.includes('HOME') ? 'HOME' : types.includes('WORK') ? 'WORK' : 'OTHER';
}

export function loss(field: string, detail?: string): Loss {
  return { field, kind: detail ? `${field} ${detail}` : field };
}

export function textsOfField(entries: Entry[], field: string): string[] {
  return entries.filter((entry) => entry.field === field).map(({ parts }) => parts.join('; '));
}

/** What to call a contact that may have no full name; empty if it has nothing to go by. */
export function nameOf(entries: Entry[]): string {
  const first = (field: string): string[] => entries.find((entry) => entry.field === field)?.parts ?? [];
  const [family, given, middle, prefix, suffix] = first('N');
  return (
    first('FN')[0] ||
    [prefix, given, middle, family, suffix].filter(Boolean).join(' ') ||
    first('ORG').filter(Boolean).join('; ') ||
    first('EMAIL')[0] ||
    (first('TEL')[0] ?? '')
  );
}
