// What a card does to a contact that is already there, and which contact that is.
import { card, virtualBook } from './books';

const kim = (...lines: string[]) => card('UID:7', 'FN:Kim', ...lines);
const HOME = 'ADR;TYPE=HOME:;Flat 2;1 High St;Austin;TX;73301;USA';
const NEW_HOME = 'ADR;TYPE=HOME:;;9 Low Rd;Leeds;;LS1;UK';
const asOther = (line: string) => line.replace('HOME', 'OTHER');

it.each<[string, string[], string[], string[], string[]?]>([
  [
    'keeps a number that the card leaves out',
    ['TEL;TYPE=CELL:111', 'TEL;TYPE=CELL:222'],
    ['TEL;TYPE=CELL:222'],
    ['TEL;TYPE=CELL:111', 'TEL;TYPE=CELL:222'],
  ],
  [
    'adds a number without its type, before it would push one out',
    ['TEL;TYPE=CELL:111', 'TEL;TYPE=CELL:222'],
    ['TEL;TYPE=CELL:333'],
    ['TEL;TYPE=CELL:111', 'TEL;TYPE=CELL:222', 'TEL;TYPE=OTHER:333'],
    ['TEL type CELL'],
  ],
  ["takes the card's spelling and type", ['TEL:(555) 01'], ['TEL;TYPE=WORK:555-01'], ['TEL;TYPE=WORK:555-01']],
  ['keeps a type that the card leaves out', ['TEL;TYPE=CELL:1'], ['TEL:1'], ['TEL;TYPE=CELL:1']],
  [
    'tells numbers apart by their letters',
    ['TEL:1-800-CATS'],
    ['TEL:1-800-DOGS'],
    ['TEL:1-800-CATS', 'TEL;TYPE=OTHER:1-800-DOGS'],
  ],
  ['keeps a phone that is also a fax', ['TEL;TYPE=HOME:1'], ['TEL;TYPE=FAX:1'], ['TEL;TYPE=FAX:1', 'TEL;TYPE=HOME:1']],
  [
    'moves the preference, and keeps the value that held its place',
    ['EMAIL:a@example.com', 'TEL;TYPE=CELL,PREF:1'],
    ['EMAIL;TYPE=PREF:b@example.com', 'TEL;TYPE=HOME,PREF:2'],
    ['TEL;TYPE=CELL:1', 'TEL;TYPE=HOME,PREF:2', 'EMAIL;TYPE=OTHER:a@example.com', 'EMAIL;TYPE=PREF:b@example.com'],
  ],
  ['replaces an address whole, with its printed form', [HOME, 'LABEL;TYPE=HOME:Austin'], [NEW_HOME], [NEW_HOME]],
  [
    'keeps the printed form of the same address',
    [HOME, 'LABEL;TYPE=HOME:Austin'],
    [HOME],
    [HOME, 'LABEL;TYPE=HOME:Austin'],
  ],
  [
    'gives no address the printed form of another',
    [HOME],
    ['LABEL;TYPE=HOME:Leeds'],
    [HOME, 'LABEL;TYPE=OTHER:Leeds'],
    ['LABEL type HOME'],
  ],
  [
    'keeps the first home when a card has only the second',
    [HOME, NEW_HOME],
    [NEW_HOME],
    [HOME, asOther(NEW_HOME)],
    ['ADR type HOME'],
  ],
  [
    'replaces no other address with a second home',
    ['ADR:;;;Hull;;;'],
    [HOME, NEW_HOME],
    [HOME, 'ADR;TYPE=OTHER:;;;Hull;;;'],
    ['ADR beyond what the device holds'],
  ],
  ['replaces a name whole', ['N:Lee;Kim;Jo;Dr.;'], ['N:Park;Kim;;;'], ['N:Park;Kim;;;']],
  [
    'takes an empty field for silence',
    ['NOTE:kept', 'N:Lee;;;;', HOME],
    ['NOTE:', 'N:;;;;', 'ADR;TYPE=HOME:;;;;;;'],
    ['N:Lee;;;;', HOME, 'NOTE:kept'],
  ],
])('%s', async (_, stored, given, after, lost = []) => {
  const book = await virtualBook(kim(...stored));
  expect((await book.import(kim(...given))).lost).toEqual(lost);
  expect((await book.lines()).map((lines) => lines.filter((line) => !/^(FN|UID):/.test(line)))).toEqual([after]);
  expect((await book.import(kim(...given))).counts).toEqual([0, 0, 1, 0]);
});

it('keeps a full name that a card lacks, unless it only spelled out the old name', async () => {
  const book = await virtualBook(card('UID:1', 'FN:Mum', 'N:Lee;Kim') + card('UID:2', 'N:Lee;Al'));
  await book.import(card('UID:1', 'N:Park;Kim') + card('UID:2', 'N:Park;Al'));
  await book.import(card('UID:2', 'TEL:1') + card('UID:1', 'NOTE:no name at all'));
  expect(await book.list()).toMatchObject([
    { name: 'Al Park', properties: { WPD_OBJECT_NAME: 'Al Park' } },
    { name: 'Mum', properties: { WPD_COMMON_INFORMATION_NOTES: 'no name at all' } },
  ]);
});

const sam = (...lines: string[]) => card('FN:Sam', ...lines);
const UUID = '0E7602CC-443E-4B82-B4B1-90F62F99A199';

it.each<[string, string, string, number[]]>([
  ['different UIDs are different people', sam('UID:1', 'TEL:5'), sam('UID:2', 'TEL:5'), [1, 0, 0, 0]],
  ['in one file too', card('FN:X'), sam('UID:1', 'TEL:5') + sam('UID:2', 'TEL:5'), [2, 0, 0, 0]],
  [
    'a UID is the same as a URN',
    sam(`UID:${UUID}`),
    card(`UID:urn:uuid:${UUID.toLowerCase()}`, 'FN:New'),
    [0, 1, 0, 0],
  ],
  ['a contact with no UID gains one', sam('TEL:5'), sam('UID:1', 'TEL:5'), [0, 1, 0, 0]],
  ['a name and a number are enough', sam('UID:1', 'TEL:5 5'), card('FN:SAM', 'TEL:55', 'NOTE:x'), [0, 1, 0, 0]],
  ['spaces in a name are all alike', card('FN:Al Bo', 'TEL:5'), card('FN:Al\u00a0 Bo', 'TEL:5'), [0, 1, 0, 0]],
  ['a UID goes to neither of two namesakes by a guess', sam('TEL:5') + sam('TEL:6'), sam('UID:1'), [1, 0, 0, 0]],
  [
    'nor does a tie pass the card on to a third',
    sam('TEL:5', 'NOTE:x') + sam('TEL:5', 'NOTE:y') + sam('TITLE:Cook'),
    sam('TEL:5', 'NOTE:z'),
    [1, 0, 0, 0],
  ],
  ['a name alone is not', sam('TEL:5'), sam('TEL:6'), [1, 0, 0, 0]],
  ['unless the contact has no more, and nothing is replaced', sam('NOTE:x'), sam('TEL:6'), [0, 1, 0, 0]],
  ['another note is another person', sam('NOTE:x'), sam('NOTE:y'), [1, 0, 0, 0]],
  ['a card that says less changes nothing', sam('TEL:5', 'NOTE:x'), sam('NOTE:x'), [0, 0, 1, 0]],
  [
    'another photo is no repeat',
    card('FN:X'),
    sam('PHOTO;ENCODING=b:AAAA') + sam('PHOTO;ENCODING=b:BBBB'),
    [2, 0, 0, 0],
  ],
  [
    'of two equally likely contacts, neither is changed',
    sam('TEL:5', 'NOTE:x') + sam('TEL:5', 'NOTE:y'),
    sam('TEL:5', 'NOTE:z'),
    [1, 0, 0, 0],
  ],
])('%s', async (_, stored, given, counts) => {
  const book = await virtualBook(stored);
  expect((await book.import(given)).counts).toEqual(counts);
  expect((await book.import(given)).counts).toEqual([0, 0, counts[0] + counts[1] + counts[2], 0]);
});

it('updates the namesake who has most in common with the card', async () => {
  const book = await virtualBook(sam('TEL:5', 'EMAIL:father@example.com') + sam('TEL:5', 'EMAIL:son@example.com'));
  await book.import(sam('TEL:5', 'EMAIL:son@example.com', 'NOTE:x'));
  expect((await book.lines()).map((lines) => lines.at(-1))).toEqual(['EMAIL:father@example.com', 'NOTE:x']);
});

it('makes one contact of two cards with one UID, and reports what the later overrules', async () => {
  const file = kim('TEL:1', 'NOTE:old') + kim('EMAIL:k@example.com', 'NOTE:new');
  const book = await virtualBook();
  expect(await book.import(file)).toMatchObject({ counts: [1, 1, 0, 0], dropped: [{ fields: ['NOTE'] }] });
  expect(await book.lines()).toEqual([['FN:Kim', 'TEL:1', 'EMAIL:k@example.com', 'NOTE:new', 'UID:7']]);
  expect((await book.import(file)).counts).toEqual([0, 0, 2, 0]);
});

it('finds each of more namesakes than one look-up goes through', async () => {
  const cards = Array.from({ length: 150 }, (_, index) => sam('TEL:5', `NOTE:${index}`));
  const book = await virtualBook(cards.join(''));
  expect((await book.import(cards.toReversed().join(''))).counts).toEqual([0, 0, 150, 0]);
});
