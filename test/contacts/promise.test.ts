// A value in a card comes back from export or is reported, and an import leaves alone what the card does not speak of.
// The cards are written here, and ical.js reads the export, so none of wpd's own vCard code is trusted.
import fc from 'fast-check';
import ICAL from 'ical.js';
import { cardOf, FULL_SERVICE, serviceBook, virtualBook, type Book } from './books';

interface Fact {
  field: string;
  parts: string[];
  types: string[];
}

const RUNS = Number(process.env.WPD_CONTACT_RUNS ?? 20);
const MULTIPLE = ['TEL', 'EMAIL', 'URL'];
const STRUCTURED = ['N', 'ORG', 'ADR'];

const word = fc.constantFrom(
  'Ash',
  'Zoë',
  '谢强',
  'a; b',
  'c, d',
  'e=41',
  'f: "g"',
  'Mill\nLane',
  `${'long é '.repeat(12)}end`,
);
const part = fc.oneof(fc.constant(''), word);
const fact = (field: string, parts: fc.Arbitrary<string[]>, ...types: string[][]) =>
  fc.record({ field: fc.constant(field), parts, types: fc.constantFrom([], ...types) });
const oneOf = (...texts: string[]) => fc.constantFrom(...texts.map((text) => [text]));
const mayBePreferred = (types: string[][]) => [...types, ...types, ...[[], ...types].map((some) => [...some, 'PREF'])];
const PLACES = [['HOME'], ['WORK'], ['OTHER']];

const phone = fact(
  'TEL',
  oneOf('111', '222', '333', '+44 4', '5,5'),
  ...mayBePreferred([...PLACES, ['CELL'], ['CELL'], ['CELL', 'WORK'], ['FAX'], ['FAX', 'HOME'], ['PAGER'], ['VIDEO']]),
);
const address = fact(
  'ADR',
  fc.tuple(
    fc.constantFrom('', '', '', 'Box 7'),
    fc.constantFrom('', 'Flat 2'),
    fc.constantFrom('1 High St', 'Mill\nLane; 9'),
    fc.constant('Hull'),
    fc.constantFrom('', 'TX'),
    fc.constant(''),
    fc.constant('UK'),
  ),
  ...PLACES,
  ['HOME'],
  ['HOME', 'POSTAL'],
);
const anyFact = fc.oneof(
  { weight: 6, arbitrary: phone },
  { weight: 4, arbitrary: address },
  {
    weight: 2,
    arbitrary: fact('EMAIL', oneOf('a@x.example', 'b@x.example', 'c@x.example'), ...mayBePreferred(PLACES)),
  },
  fact('URL', oneOf('https://x.example/a,b;c', 'https://y.example'), ...mayBePreferred(PLACES)),
  fact('N', fc.tuple(word, part, part, part, part)),
  fact('ORG', fc.array(word, { minLength: 1, maxLength: 3 })),
  fact('BDAY', oneOf('1980-02-29', '1899-12-31', '--07-21')),
  ...['TITLE', 'NOTE', 'NICKNAME'].map((field) => fact(field, fc.tuple(word))),
);
const facts = fc.array(anyFact, { minLength: 3, maxLength: 12 });
const version = fc.constantFrom('2.1', '3.0', '4.0');

function write(version: string, facts: Fact[]) {
  const line = ({ field, parts, types }: Fact) => {
    if (version === '2.1') {
      const value = parts.map((text) => text.replaceAll(';', '\\;')).join(';');
      const quoted = [...Buffer.from(value)].map((byte) => `=${byte.toString(16).padStart(2, '0').toUpperCase()}`);
      return `${[field, ...types].join(';')};ENCODING=QUOTED-PRINTABLE:${quoted.join('').replace(/.{60}(?!$)/g, '$&=\r\n')}`;
    }
    const escape = (text: string) => (field === 'URL' ? text : text.replace(/[;,]/g, '\\$&').replaceAll('\n', '\\n'));
    const words = types.map((type) => (version === '4.0' && type === 'PREF' ? 'PREF=1' : `type=${type.toLowerCase()}`));
    return `${[field, ...words].join(';')}:${parts.map(escape).join(';')}`.replace(/.{50}(?!$)/gu, '$&\r\n ');
  };
  return cardOf(version, ...facts.map(line));
}

function read(text: string): Fact[] {
  const [, properties] = ICAL.parse(text);
  return properties
    .map(([name, { type = [] }, , value]) => ({
      field: name.toUpperCase(),
      // In vCard 3.0, ical.js leaves an escaped semicolon as it is where the value has no parts.
      parts: STRUCTURED.includes(name.toUpperCase()) ? [value].flat() : [value.replaceAll('\\;', ';')],
      types: [type].flat(),
    }))
    .filter(({ field, parts }) => field !== 'VERSION' && parts.some(Boolean));
}

const isSameValue = (a: Fact, b: Fact) => a.field === b.field && a.parts.join('|') === b.parts.join('|');
const typesOf = ({ types }: Fact) => types.filter((type) => type !== 'OTHER');
const kindOf = ({ types }: Fact) => types.find((type) => type === 'HOME' || type === 'WORK');

function isIn(all: Fact[], wanted: Fact) {
  const same = all.filter((fact) => isSameValue(fact, wanted));
  return same.length > 0 && typesOf(wanted).every((type) => same.some(({ types }) => types.includes(type)));
}

/** The one documented change to a value. */
function withBoxMoved(fact: Fact) {
  const [box, flat, ...rest] = fact.parts;
  return fact.field === 'ADR' ? { ...fact, parts: ['', [box, flat].filter(Boolean).join(', '), ...rest] } : fact;
}

/** What must be left of a stored value after these were imported; undefined if they may replace it. */
function whatStays(old: Fact, given: Fact[]) {
  const ofField = given.filter(({ field }) => field === old.field);
  if (old.field === 'ADR') return ofField.some((fact) => kindOf(fact) === kindOf(old)) ? undefined : old;
  if (!MULTIPLE.includes(old.field)) return ofField.length > 0 ? undefined : old;
  if (ofField.some((fact) => isSameValue(fact, old) && typesOf(fact).length > 0)) return { ...old, types: [] };
  const movesPreference = ofField.some(({ types }) => types.includes('PREF'));
  return { ...old, types: old.types.filter((type) => !(movesPreference && type === 'PREF')) };
}

async function importTwice(book: Book, file: string) {
  const plan = await book.import(file, { dryRun: true });
  const summary = await book.import(file);
  expect([summary.failed, summary]).toEqual([[], plan]);
  const exported = await book.export();
  const again = await book.import(file);
  expect([again.added, again.updated, again.dropped, await book.export()]).toEqual([[], [], summary.dropped, exported]);
  return { summary, exported };
}

describe.each([
  ['the virtual phone', virtualBook],
  ['a service with the properties of ContactDeviceService.h', async () => serviceBook(FULL_SERVICE)],
])('on %s', (_, newBook) => {
  it('every value arrives or is reported, and what no card speaks of stays', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.record({ name: fc.constantFrom('Al', 'Al', 'Bo'), version, facts }), {
          minLength: 2,
          maxLength: 5,
        }),
        async (cards) => {
          const book = await newBook();
          let contacts = new Map<string, Fact[]>();
          for (const { name, version, facts } of cards) {
            const identity = Object.entries({ FN: name, UID: name, EMAIL: `${name}@id.example` });
            const given = [...identity.map(([field, text]) => ({ field, parts: [text], types: [] })), ...facts];
            const { summary, exported } = await importTwice(book, write(version, given));
            const before = contacts;
            contacts = new Map(exported.map(read).map((facts) => [facts[0].parts[0], facts]));
            const [old, now] = [before.get(name) ?? [], contacts.get(name)];

            const missing = new Set(given.filter((fact) => !isIn(now, fact)).map(({ field }) => field));
            expect((summary.dropped[0]?.fields ?? []).toSorted()).toEqual([...missing].sort());
            const removed = old.map((fact) => whatStays(fact, given)).filter((fact) => fact && !isIn(now, fact));
            const sources = [...old, ...given.map(withBoxMoved)];
            const invented = now.filter((fact) => !isIn(sources, fact));
            const doubled = now.filter((a, at) =>
              now.slice(0, at).some((b) => isSameValue(a, b) && `${a.types}` === `${b.types}`),
            );
            expect({ removed, invented, doubled }).toEqual({ removed: [], invented: [], doubled: [] });
            expect(exported.length).toBe(contacts.size);
            for (const [other, facts] of before) if (other !== name) expect(contacts.get(other)).toEqual(facts);
          }
        },
      ),
      { seed: 14, numRuns: RUNS },
    ));

  it('among namesakes, no number is lost, and no two UIDs become one contact', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(
          fc.array(
            fc.record({
              uid: fc.option(fact('UID', oneOf('1', '2', '3')), { freq: 2 }),
              facts: fc.array(fc.oneof(phone, fact('TITLE', oneOf('Cook', 'Poet'))), { maxLength: 3 }),
            }),
            { minLength: 1, maxLength: 4 },
          ),
          { minLength: 1, maxLength: 3 },
        ),
        async (files) => {
          const book = await newBook();
          const uids = new Set<string>();
          for (const cards of files) {
            const before = await book.list();
            const name = { field: 'FN', parts: ['Sam'], types: [] };
            const given = cards.map(({ uid, facts }) => [name, ...(uid ? [uid] : []), ...facts]);
            const { summary, exported } = await importTwice(book, given.map((facts) => write('3.0', facts)).join(''));
            const after = await book.list();
            for (const { id, phones } of before)
              expect(after.find((contact) => contact.id === id).phones).toEqual(expect.arrayContaining(phones));
            const now = exported.flatMap(read);
            const reported = summary.dropped.flatMap(({ fields }) => fields);
            expect(given.flat().filter((fact) => !isIn(now, fact) && !reported.includes(fact.field))).toEqual([]);
            for (const { uid } of cards) if (uid && !reported.includes('UID')) uids.add(uid.parts[0]);
            expect(now.flatMap(({ field, parts }) => (field === 'UID' ? parts : [])).sort()).toEqual([...uids].sort());
          }
        },
      ),
      { seed: 14, numRuns: RUNS },
    ));
});
