// A file's bytes, from the programs that people use, through an import and back out.
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { cutIntoCards } from '../../src/contacts/vcard/cards';
import { readCard } from '../../src/contacts/vcard/read-card';
import { writeCard } from '../../src/contacts/vcard/write-card';
import { card, cardOf, virtualBook } from './books';

const holds = (property) => fc.assert(property, { seed: 7, numRuns: 150 });
const parse = (file: Buffer | string) => cutIntoCards(file).map(readCard);
const bytes = (text: string) => Buffer.from(text, 'latin1');

async function through(file: Buffer | string) {
  const book = await virtualBook();
  const { lost, counts } = await book.import(file);
  return { cards: await book.lines(), lost, counts };
}

it('reads 2.1 as Android writes it: quoted-printable over several lines, bare types, a photo', async () => {
  const file = cardOf(
    '2.1',
    'N;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:=4D=C3=',
    '=BC=6C=6C=65=72;=4A=6F;;;=',
    '',
    'TEL;CELL;PREF:123',
    'TEL;WORK;FAX:456',
    'PHOTO;ENCODING=BASE64;JPEG:/9j/',
    ' 4AAQ',
    'SkZJ',
    '',
    'X-ANDROID-CUSTOM:x',
  );
  expect(await through(file)).toMatchObject({
    cards: [
      [
        'FN:Jo Müller',
        'N:Müller;Jo;;;',
        'TEL;TYPE=FAX,WORK:456',
        'TEL;TYPE=CELL,PREF:123',
        'PHOTO;ENCODING=b;TYPE=JPEG:/9j/4AAQSkZJ',
      ],
    ],
    lost: ['X-ANDROID-CUSTOM'],
  });
});

it('reads 2.1 as Outlook writes it: a code page, line breaks, backslashes as they stand, its own names', async () => {
  const file = cardOf(
    '2.1',
    'FN;CHARSET=Windows-1252:Zoë €',
    'NOTE;ENCODING=QUOTED-PRINTABLE:C:\\new=0D=0A=',
    'second',
    'ORG;CHARSET=SHIFT_JIS;QUOTED-PRINTABLE:=93=FA=96=7B',
    'ADR;WORK:;;1 Dock;Hull;;;',
    'LABEL;WORK;ENCODING=QUOTED-PRINTABLE:1 Dock=0D=0AHull',
    'X-MS-IMADDRESS:zoe@example.com',
    'X-MS-SPOUSE:Al',
    'BDAY:19800229',
  );
  expect(await through(iconv.encode(file, 'windows-1252'))).toMatchObject({
    cards: [
      [
        'FN:Zoë €',
        'X-MS-IMADDRESS:zoe@example.com',
        'ADR;TYPE=WORK:;;1 Dock;Hull;;;',
        'LABEL;TYPE=WORK:1 Dock\\nHull',
        'ORG:日本',
        'NOTE:C:\\\\new\\nsecond',
        'X-SPOUSE:Al',
        'BDAY:1980-02-29',
      ],
    ],
    lost: [],
  });
});

it('reads 3.0 as Google and Apple write it: groups, labels, repeated types, escapes', async () => {
  const file = card(
    'PRODID:-//Apple Inc.//EN',
    'FN:Lee\\, Kim',
    'item1.EMAIL;type=INTERNET;type=WORK:k@example.com',
    'item2.URL:https\\://example.com/a,b',
    'item2.X-ABLabel:Blog',
    'item3.X-ABLabel:_$!<Mobile>!$_',
    'item3.TEL:1',
    'item4.X-ABDATE:2001-02-03',
    'item4.X-ABLabel:_$!<Anniversary>!$_',
    'item5.X-ABRELATEDNAMES:Bo',
    'item5.X-ABLabel:_$!<Child>!$_',
    'ADR;TYPE=HOME:;;1 High St\\nFlat 2;Leeds;;LS1;UK',
  );
  expect(await through(file)).toMatchObject({
    cards: [
      [
        'FN:Lee\\, Kim',
        'TEL;TYPE=CELL:1',
        'EMAIL;TYPE=WORK:k@example.com',
        'URL:https://example.com/a,b',
        'ADR;TYPE=HOME:;;1 High St\\nFlat 2;Leeds;;LS1;UK',
        'X-MS-CHILD:Bo',
        'X-ANNIVERSARY:2001-02-03',
      ],
    ],
    lost: ['URL label'],
  });
});

it('reads 4.0: URIs and quoted parameters', async () => {
  const file = cardOf(
    '4.0',
    'FN:Sam',
    'TEL;VALUE=uri;TYPE="voice,home";PREF=1:tel:+1-555',
    'ADR;LABEL="a: b;^nc";TYPE=work:;;Dock 9;;;;',
    'PHOTO:data:image/png;base64,iVBO',
  );
  expect(await through(file)).toMatchObject({
    cards: [
      [
        'FN:Sam',
        'TEL;TYPE=HOME,PREF:+1-555',
        'ADR;TYPE=WORK:;;Dock 9;;;;',
        'LABEL;TYPE=WORK:a: b\\;\\nc',
        'PHOTO;ENCODING=b;TYPE=PNG:iVBO',
      ],
    ],
    lost: [],
  });
});

const QUOTED = 'FN;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:';

it.each([
  ['a space after a soft break', `${QUOTED}M=C3=BCl= \r\nler`, 'Müller'],
  ['an indent after a soft break', `${QUOTED}M=C3=BCl=\r\n ler`, 'Müller'],
  ['both, inside a character', `${QUOTED}Zo=C3=\t\r\n =AB`, 'Zoë'],
  ['a fold inside a quoted character', `${QUOTED}Zo=C3\r\n =AB`, 'Zoë'],
  ['a fold inside a plain character', 'FN:Zo\xc3\r\n \xab', 'Zoë'],
  [
    'a full line that breaks at a space',
    `${QUOTED}Association of the Friends of=\r\n Zo=C3=AB`,
    'Association of the Friends of Zoë',
  ],
  ['a space after one soft break of two', `${QUOTED}a=\r\n b=\r\nc`, 'a bc'],
  ['a stated charset, where UTF-8 would fit', 'FN;CHARSET=gb2312:\xd0\xbb\xc7\xbf', '谢强'],
  ['a stated charset of seven bits', 'FN;CHARSET=ISO-2022-JP:\x1b$BF|K\\\x1b(B', '日本'],
  ['a character that ends in a backslash', 'FN;CHARSET=SHIFT_JIS:\x94\\;', '能;'],
  ['text in base64', 'FN;ENCODING=BASE64:Wm/Dqw==', 'Zoë'],
])('reads a name with %s', (_, line, name) => {
  expect(parse(bytes(cardOf('2.1', line)))).toMatchObject([{ entries: [{ parts: [name] }], losses: [] }]);
});

it('takes a string, or a file with a mark, for Unicode whatever charset it states', () => {
  const file = card('FN;CHARSET=gb2312:лǿ');
  for (const given of [file, Buffer.from(`\ufeff${file}`), iconv.encode(file, 'utf-16')])
    expect(parse(given)[0].entries[0].parts).toEqual(['лǿ']);
});

it.each([
  [['NOTE:one', 'two', '', 'three'], 'NOTE:one\\ntwo\\n\\nthree'],
  [
    ['NOTE:one', 'Title: Dune', 'at 10:30', 'https://a.example'],
    'NOTE:one\\nTitle: Dune\\nat 10:30\\nhttps://a.example',
  ],
  [['ADR:;;Mill\\', 'Lane;York;;;'], 'ADR;TYPE=OTHER:;;Mill\\nLane;York;;;'],
  [['NOTE:', ' BEGIN:VCARD', ' END:VCARD'], 'NOTE:BEGIN:VCARDEND:VCARD'],
  [['ORG:Acme;Sales'], 'ORG:Acme;Sales'],
  [['ORG:;Sales;;'], 'ORG:;Sales'],
  [['ORG:Smith\\; Jones;;Tax'], 'ORG:Smith\\; Jones;;Tax'],
  [['BDAY:1987-09-27T00:00:00+14:00'], 'BDAY:1987-09-27'],
  [['BDAY:1987/9/7'], 'BDAY:1987-09-07'],
])('keeps %j', async (lines, line) => {
  expect(await through(card('FN:A', ...lines, 'tel:1'))).toMatchObject({ cards: [['FN:A', 'TEL:1', line]], lost: [] });
});

it.each([
  ['BDAY;X-APPLE-OMIT-YEAR=1604:1604-07-21', 'BDAY without a year'],
  ['BDAY:--0721', 'BDAY without a year'],
  ['BDAY:0000-07-21', 'BDAY without a year'],
  ['BDAY:01/02/1980', 'BDAY that is no date of the form YYYY-MM-DD'],
  ['BDAY:1981-02-29', 'BDAY that is no date of the form YYYY-MM-DD'],
  ['BDAY:19531015T231000Z', 'BDAY time of day', 'BDAY:1953-10-15'],
  ['ADR:Box 7;Flat 2;;Hull;;;', 'ADR post office box as a separate part', 'ADR;TYPE=OTHER:;Box 7\\, Flat 2;;Hull;;;'],
  ['ADR;TYPE=HOME,PREF:;;;Hull;;;', 'ADR marked as preferred', 'ADR;TYPE=HOME:;;;Hull;;;'],
  ['N:B;A;;;;more', 'N parts after the last', 'N:B;A;;;'],
  ['N:B;A;;;Jr.,M.D.', 'N list as separate values', 'N:B;A;;;Jr.\\,M.D.'],
  ['TEL;TYPE=CELL,WORK:1', 'TEL type WORK', 'TEL;TYPE=CELL:1'],
  ['NOTE;LANGUAGE=de:x', 'NOTE parameter LANGUAGE', 'NOTE:x'],
  ['NOTE:x\r\nNOTE:y', 'NOTE beyond what the device holds', 'NOTE:x'],
  ['NOTE:x\x07', 'NOTE control characters', 'NOTE:x'],
  ['NOTE:\xc3\xa9\xc3\xa9\x80', 'NOTE bytes that are no text', 'NOTE:éé\ufffd'],
  ['NOTE;CHARSET=klingon:\xe9', 'NOTE in an unknown charset or a damaged encoding'],
  ['PHOTO:https://example.com/a.jpg', 'PHOTO that is not in the file'],
  ['PHOTO;ENCODING=b:/9j/:4AAQ', 'PHOTO that is damaged'],
  ['CLASS:CONFIDENTIAL', 'CLASS'],
  ['stray words', 'a line that is no field'],
])('reports %j', async (line, kind, kept = undefined) => {
  expect(await through(bytes(card('FN:A', line)))).toMatchObject({
    cards: [kept ? ['FN:A', kept] : ['FN:A']],
    lost: [kind],
  });
});

it.each([
  ['on the next line', `AGENT:\r\n${cardOf('2.1', 'FN:Aide', 'TEL:1')}`],
  ['on its own line', `AGENT:${cardOf('2.1', 'FN:Aide', 'TEL:1')}`],
])("does not take an agent's card, %s, for a contact", async (_, agent) => {
  expect(await through(cardOf('2.1', 'FN:Boss', `${agent}TEL:2`))).toMatchObject({
    cards: [['FN:Boss', 'TEL:2']],
    lost: ['AGENT'],
  });
});

it.each([
  ['is empty', card()],
  ['has no end', 'BEGIN:VCARD\r\nFN:Cut\r\n'],
  ['was cut inside a line', 'BEGIN:VCARD\r\nFN:Cut\r\nTEL:12'],
  ['has no beginning', 'FN:Cut\r\nEND:VCARD\r\n'],
])('fails a card that %s, and imports the next', async (_, first) => {
  expect(await through(first + card('FN:Whole'))).toMatchObject({ cards: [['FN:Whole']], counts: [1, 0, 0, 1] });
});

describe('a file gives the same contacts', () => {
  const cards = [card('FN:René Œuvre', 'NOTE:a long', '  note'), card('FN:Björk', 'TEL;TYPE=cell:1')];
  const clean = cards.join('');
  const split = Buffer.from(clean).indexOf('é') + 1;
  it.each<[string, Buffer | string]>([
    ['with LF', clean.replaceAll('\r\n', '\n')],
    ['with CR', clean.replaceAll('\r\n', '\r')],
    ['with CR CR LF', clean.replaceAll('\r\n', '\r\r\n')],
    ['with no last line end', clean.trim()],
    ['as cat leaves files with no last line end', cards.map((text) => text.trim()).join('')],
    ['as cat leaves such files with a mark', cards.map((text) => `\ufeff${text.trim()}`).join('')],
    ['with blank lines', clean.replaceAll('\r\n', '\r\n\r\n')],
    ['with words around the cards', `Dear Kim: here\r\n${cards.join('and\r\n')}Bye\r\nTel: 123`],
    ['indented as a whole', clean.replace(/^(?=.)/gm, '    ')],
    ['with each END indented', clean.replaceAll('END:', ' END:')],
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
    expect(cutIntoCards(file).map(({ lacks }) => lacks)).toEqual([undefined, undefined]);
  });
});

it.each(
  [
    ['100,000 cards', 'BEGIN:VCARD\n'.repeat(100_001)],
    ['1,000,000 fields', card('N:\n'.repeat(1_000_000))],
    ['5,000,000 commas and semicolons', card(`ORG:${';,'.repeat(2_500_001)}`)],
    ['2,000,000 lines', card('NOTE:', ' a\n'.repeat(2_000_000))],
  ].map(([limit, file]) => ({ limit, file })),
)('refuses a file of more than $limit', ({ limit, file }) => {
  expect(() => cutIntoCards(file)).toThrow(`holds more than ${limit}`);
});

it('reports a text past the limit, and keeps a larger photo', () => {
  const [{ losses, photo }] = parse(card(`NOTE:${';'.repeat(2 << 20)}`, `PHOTO;ENCODING=b:${'AAAA'.repeat(1 << 20)}`));
  expect([losses, photo.length]).toEqual([[{ field: 'NOTE', kind: 'NOTE longer than 1.0 MiB' }], 3 << 20]);
});

it('keeps any text as text through export and import', () => {
  const unit = fc.oneof(
    fc.string({ unit: 'grapheme', maxLength: 30 }),
    fc.constantFrom(';', ',', '\\', '\\n', ':', '=', '\nEND:VCARD\nBEGIN:VCARD\n'),
  );
  const text = fc.array(unit, { maxLength: 6 }).map((parts) => `a${parts.join('')}z`);
  holds(
    fc.property(text, text, (name, note) => {
      const entries = Object.entries({
        FN: [name],
        N: [note, '', name, '', ''],
        EMAIL: [note],
        URL: [note],
        ORG: [name, note],
        NOTE: [note],
      }).map(([field, parts]) => ({ field, parts, types: [] }));
      const written = writeCard({ entries });
      expect(Math.max(...written.split('\r\n').map((line) => Buffer.byteLength(line)))).toBeLessThanOrEqual(75);
      expect(parse(written)).toEqual([{ entries, losses: [] }]);
    }),
  );
});

it('reads any damaged file without throwing, and invents no card', () => {
  const piece = fc.oneof(
    fc.constantFrom(
      ...['BEGIN:VCARD\n', 'END:VCARD\n', 'VERSION:2.1\n', 'AGENT:\n', 'N;QUOTED-PRINTABLE;CHARSET=', 'PHOTO;BASE64:'],
      ...['BDAY:', 'ADR:', 'LABEL:', 'NOTE:', 'a.X-ABLabel:', 'constructor:x\n', '=\n', '\n ', ':', ';', '"', '\\'],
    ),
    fc.string({ unit: 'binary-ascii' }),
  );
  holds(
    fc.property(fc.array(piece, { maxLength: 40, size: 'max' }), (pieces) => {
      const cards = cutIntoCards(pieces.join(''));
      cards.map(readCard).forEach(writeCard);
      const begins = pieces.filter((text) => text === 'BEGIN:VCARD\n').length;
      return cards.filter(({ lacks }) => lacks !== 'BEGIN').length <= begins;
    }),
  );
});
