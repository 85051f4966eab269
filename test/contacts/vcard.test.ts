import fc from 'fast-check';
import iconv from 'iconv-lite';
import { readCards } from '../../src/contacts/cards';
import { contactFromCard } from '../../src/contacts/from-card';
import { cardOf } from '../../src/contacts/to-card';

const SEEDED = { seed: 7, numRuns: 300 };
const parse = (file: Buffer | string) => readCards(Buffer.from(file)).map((card) => contactFromCard(card, () => true));
const card = (version: string, ...lines: string[]) =>
  ['BEGIN:VCARD', `VERSION:${version}`, ...lines, 'END:VCARD', ''].join('\r\n');
const propertiesOf = (file: Buffer | string) => parse(file)[0].contact.properties;

it('reads 2.1 as Android writes it: quoted-printable over several lines, bare types, a photo', () => {
  const [{ contact, dropped }] = parse(
    card(
      '2.1',
      'N;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:=4D=C3=',
      '=BC=6C=6C=65=72;=4A=6F;;;',
      'TEL;CELL;PREF:123',
      'TEL;WORK;FAX:456',
      'PHOTO;ENCODING=BASE64;JPEG:/9j/',
      ' 4AAQ',
      'SkZJ',
      '',
      'X-ANDROID-CUSTOM:x',
    ),
  );
  expect(contact.properties).toEqual({
    WPD_CONTACT_DISPLAY_NAME: 'Jo Müller',
    WPD_CONTACT_LAST_NAME: 'Müller',
    WPD_CONTACT_FIRST_NAME: 'Jo',
    WPD_CONTACT_MOBILE_PHONE: '123',
    WPD_CONTACT_BUSINESS_FAX: '456',
  });
  expect([Buffer.from(contact.photo).toString('base64'), dropped]).toEqual(['/9j/4AAQSkZJ', ['X-ANDROID-CUSTOM']]);
});

it('reads 2.1 as Outlook writes it: a code page, line breaks in a note, backslashes as they stand', () => {
  const file = card(
    '2.1',
    'FN;CHARSET=Windows-1252:Zoë €',
    'NOTE;ENCODING=QUOTED-PRINTABLE:C:\\new=0D=0A=',
    'second',
    'ORG;CHARSET=SHIFT_JIS;QUOTED-PRINTABLE:=93=FA=96=7B',
    'BDAY:19800229',
  );
  expect(propertiesOf(iconv.encode(file, 'windows-1252'))).toEqual({
    WPD_CONTACT_DISPLAY_NAME: 'Zoë €',
    WPD_COMMON_INFORMATION_NOTES: 'C:\\new\nsecond',
    WPD_CONTACT_COMPANY_NAME: '日本',
    WPD_CONTACT_BIRTHDATE: new Date(1980, 1, 29, 12),
  });
});

it('reads 3.0 as Google and Apple write it: groups, repeated types, escapes', () => {
  const file = card(
    '3.0',
    'FN:Lee\\, Kim',
    'item1.EMAIL;type=INTERNET;type=WORK:k@example.com',
    'item2.URL:https\\://example.com',
    'ADR;TYPE=HOME:;;1 High St\\nFlat 2;Leeds;;LS1;UK',
    ...[1, 2, 3].map((n) => `TEL;TYPE=CELL:${n}`),
  );
  expect(propertiesOf(file)).toMatchObject({
    WPD_CONTACT_DISPLAY_NAME: 'Lee, Kim',
    WPD_CONTACT_BUSINESS_EMAIL: 'k@example.com',
    WPD_CONTACT_PRIMARY_WEB_ADDRESS: 'https://example.com',
    WPD_CONTACT_PERSONAL_POSTAL_ADDRESS_LINE1: '1 High St\nFlat 2',
    WPD_CONTACT_MOBILE_PHONE2: '2',
    WPD_CONTACT_OTHER_PHONES: ['3'],
  });
});

it('reads 4.0: URIs, quoted parameters, and reports a date with no year', () => {
  const [{ contact, dropped }] = parse(
    card(
      '4.0',
      'FN:Sam',
      'TEL;VALUE=uri;TYPE="voice,home":tel:+1-555',
      'ADR;LABEL="a: b";TYPE=work:;;Dock 9;;;;',
      'PHOTO:data:image/png;base64,iVBO',
      'BDAY:--0203',
    ),
  );
  expect(contact.properties).toMatchObject({
    WPD_CONTACT_PERSONAL_PHONE: '+1-555',
    WPD_CONTACT_BUSINESS_POSTAL_ADDRESS_LINE1: 'Dock 9',
  });
  expect([contact.photo.length, dropped]).toEqual([3, ['BDAY']]);
});

it("does not take an agent's card for a contact", () => {
  const cards = parse(card('2.1', 'FN:Boss', 'AGENT:', card('2.1', 'FN:Aide', 'TEL:1').trim(), 'TEL:2'));
  expect(cards).toMatchObject([{ contact: { properties: { WPD_CONTACT_PRIMARY_PHONE: '2' } }, dropped: ['AGENT'] }]);
});

describe('a file gives the same contacts', () => {
  const clean = card('3.0', 'FN:René Œuvre', 'NOTE:a long', '  note') + card('3.0', 'FN:Björk', 'TEL;TYPE=cell:1');
  const split = Buffer.from(clean).indexOf('é') + 1;
  it.each<[string, Buffer | string]>([
    ['with LF', clean.replaceAll('\r\n', '\n')],
    ['with CR', clean.replaceAll('\r\n', '\r')],
    ['with CR CR LF', clean.replaceAll('\r\n', '\r\r\n')],
    ['with no last line end', clean.trim()],
    ['with blank lines', clean.replaceAll('END:VCARD', '\r\nEND:VCARD\r\n')],
    ['with a byte-order mark on each card', clean.replaceAll('BEGIN', '\ufeffBEGIN')],
    ['in lower case', clean.replace(/^[A-Z]+(:VCARD)?/gm, (word) => word.toLowerCase())],
    [
      'folded inside a character',
      Buffer.concat([Buffer.from(clean).subarray(0, split), Buffer.from('\r\n\t'), Buffer.from(clean).subarray(split)]),
    ],
    ...['utf-16le', 'utf-16be', 'windows-1252'].map((name): [string, Buffer] => [
      `in ${name}`,
      iconv.encode(clean, name),
    ]),
    ...['utf-16le', 'utf-16be', 'utf-32le'].map((name): [string, Buffer] => [
      `in ${name} with a mark`,
      iconv.encode(clean, name, { addBOM: true }),
    ]),
  ])('%s', (_, file) => {
    expect(parse(file)).toEqual(parse(clean));
    expect(parse(file)).toHaveLength(2);
  });
});

it('keeps any text as text through export and import', () => {
  const unit = fc.oneof(
    fc.string({ unit: 'grapheme', maxLength: 30 }),
    fc.constantFrom(';', ',', '\\', '\\n', ':', '=', '\nEND:VCARD\nBEGIN:VCARD\n'),
  );
  const text = fc.array(unit).map((parts) => `a${parts.join('')}z`);
  fc.assert(
    fc.property(text, text, (name, note) => {
      const properties = {
        WPD_CONTACT_DISPLAY_NAME: name,
        WPD_CONTACT_LAST_NAME: note,
        WPD_COMMON_INFORMATION_NOTES: note,
        WPD_CONTACT_COMPANY_NAME: name,
        WPD_CONTACT_OTHER_EMAILS: [note],
      };
      const written = cardOf({ properties });
      expect(Math.max(...written.split('\r\n').map((line) => Buffer.byteLength(line)))).toBeLessThanOrEqual(75);
      expect(parse(written)).toEqual([{ contact: { properties }, dropped: [] }]);
    }),
    SEEDED,
  );
});

it('reads any damaged file without throwing, and invents no card', () => {
  const piece = fc.oneof(
    fc.constantFrom(
      'BEGIN:VCARD\n',
      'END:VCARD\n',
      'VERSION:2.1\n',
      'N;QUOTED-PRINTABLE;CHARSET=',
      'PHOTO;BASE64:',
      'BDAY:',
      'ADR:',
      'constructor:x\n',
      '=\n',
      '\n ',
      ':',
      ';',
      '"',
      '\\',
    ),
    fc.string({ unit: 'binary-ascii' }),
  );
  fc.assert(
    fc.property(
      fc.array(piece, { maxLength: 40 }),
      (pieces) => parse(pieces.join('')).length <= pieces.filter((text) => text === 'BEGIN:VCARD\n').length,
    ),
    SEEDED,
  );
});
