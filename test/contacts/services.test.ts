// Contacts services that are not like the virtual phone's.
import { WpdError } from '../../src';
import { card, FULL_SERVICE, SAMPLE_DRIVER, serviceBook } from './books';

const HOME = 'ADR;TYPE=HOME:;Flat 2;1 High St;Austin;TX;73301;USA';
const kim = (...lines: string[]) => card('FN:Kim', 'EMAIL:k@example.com', ...lines);

describe("Microsoft's sample driver", () => {
  const FILE = card('FN:Only Full', 'TEL:1') + card('N:Lee;Kim;Jo;;', 'PHOTO;ENCODING=b:/9j/');

  it('shows the contacts that it was given, though they have no content type, and gets no duplicates', async () => {
    const book = serviceBook(SAMPLE_DRIVER);
    const lost = ['TEL', 'N middle names', 'PHOTO'];
    expect(await book.import(FILE, { dryRun: true })).toMatchObject({ counts: [2, 0, 0, 0], lost });
    expect(await book.import(FILE)).toMatchObject({ counts: [2, 0, 0, 0], lost });
    expect(await book.import(FILE)).toMatchObject({ counts: [0, 0, 2, 0], lost });
    expect(await book.lines()).toEqual([['FN:Kim Jo Lee', 'N:Lee;Kim;;;'], ['FN:Only Full']]);
  });

  it('keeps namesakes of one file apart, though it holds nothing that tells them apart', async () => {
    const file = card('FN:Sam', 'TEL:1') + card('FN:Sam', 'TEL:2');
    const book = serviceBook(SAMPLE_DRIVER);
    expect([(await book.import(file)).counts, (await book.import(file)).counts]).toEqual([
      [2, 0, 0, 0],
      [0, 0, 2, 0],
    ]);
  });

  it('keeps a name when it has room for no part of the new one', async () => {
    const book = serviceBook({ keys: [...SAMPLE_DRIVER.keys, 'WPD_OBJECT_SYNC_ID'] });
    await book.import(card('UID:1', 'FN:Kim', 'N:Lee;Kim'));
    expect((await book.import(card('UID:1', 'FN:Other', 'N:;;Jo'))).lost).toEqual(['FN', 'N']);
    expect(await book.lines()).toEqual([['FN:Kim', 'N:Lee;Kim;;;', 'UID:1']]);
  });
});

it('writes days as MTP date strings, and one other number as one string', async () => {
  const book = serviceBook(FULL_SERVICE);
  const lines = ['TEL:1', 'TEL;TYPE=OTHER:2', 'BDAY:1980-02-29', 'X-ANNIVERSARY:2001-02-03'];
  expect((await book.import(card('FN:Kim', ...lines, 'TEL:3'))).lost).toEqual(['TEL beyond what the device holds']);
  expect(await book.lines()).toEqual([['FN:Kim', ...lines]]);
  expect((await book.list())[0].properties).toMatchObject({
    WPD_OBJECT_NAME: 'Kim',
    WPD_CONTACT_OTHER_PHONES: '2',
    PKEY_ContactObj_Birthdate: '19800229T120000',
    PKEY_ContactObj_AnniversaryDate: '20010203T120000',
  });
});

it.each([
  ['19800229T000000.0+1400', ['BDAY:1980-02-29']],
  ['19800229T235959Z', ['BDAY:1980-02-29']],
  ['00000000T000000', []],
])('reads the birthday %s as it is written', async (text, lines) => {
  const book = serviceBook({ ...FULL_SERVICE, takes: (key, value) => (key.endsWith('Birthdate') ? text : value) });
  await book.import(card('FN:Kim', 'BDAY:1980-02-29'));
  expect(await book.lines()).toEqual([['FN:Kim', ...lines]]);
});

it('makes no number the preferred one because its fax has no place', async () => {
  const book = serviceBook({ keys: ['WPD_CONTACT_PERSONAL_PHONE', 'WPD_CONTACT_PRIMARY_PHONE'] });
  expect((await book.import(card('FN:Kim', 'TEL;TYPE=HOME:1', 'TEL;TYPE=FAX:1'))).lost).toEqual(['TEL type FAX']);
  expect(await book.lines()).toEqual([['FN:Kim', 'TEL;TYPE=HOME:1']]);
});

it('does not swap namesakes who have one number in different places', async () => {
  const file = card('FN:Sam', 'TEL;TYPE=PREF:2') + card('FN:Sam', 'UID:1', 'TEL;TYPE=OTHER:2');
  const book = serviceBook(FULL_SERVICE);
  await book.import(file);
  expect((await book.import(file)).counts).toEqual([0, 0, 2, 0]);
});

it('uses the type and the format that the service names', async () => {
  const formats = ['WPD_OBJECT_FORMAT_VCARD3'];
  const book = serviceBook({ ...FULL_SERVICE, formats, varTypes: { PKEY_ContactObj_Birthdate: 7 } });
  await book.import(kim('BDAY:1980-02-29'));
  expect(await book.list()).toMatchObject([{ properties: { PKEY_ContactObj_Birthdate: new Date(1980, 1, 29, 12) } }]);
});

it('sets afterwards what a driver passes over in a new contact', async () => {
  const book = serviceBook({ ...FULL_SERVICE, takes: (key, value, isNew) => (isNew && /ROLE/.test(key) ? '' : value) });
  await book.import(kim('TITLE:Cook'));
  expect((await book.lines())[0]).toContain('TITLE:Cook');
});

it('empties the parts of an old address where it cannot delete them', async () => {
  const book = serviceBook(FULL_SERVICE);
  await book.import(kim(HOME));
  await book.import(kim('ADR;TYPE=HOME:;;;Leeds;;;'));
  expect((await book.lines())[0].at(-1)).toBe('ADR;TYPE=HOME:;;;Leeds;;;');
});

describe('a field that the device does not take whole is put back', () => {
  const refusing = (pattern: RegExp, kind: 'invalid' | 'full') => (_, value) => {
    if (pattern.test(value)) throw new WpdError(kind, 'No');
    return value;
  };
  const ADDRESS = 'ADR;TYPE=HOME:;;9 Low Rd;Leeds;;;';

  it.each([
    ['an address with a refused part', refusing(/Leeds/, 'invalid'), HOME, ADDRESS, ['ADR']],
    [
      'an address with more parts than the old',
      refusing(/Leeds/, 'invalid'),
      'ADR;TYPE=HOME:;;;Hull;;;',
      ADDRESS,
      ['ADR'],
    ],
    ['an address whose old parts stay', refusing(/^$/, 'invalid'), HOME, ADDRESS, ['ADR']],
    ['a text that is cut short', (_, value) => value.slice(0, 20), 'TITLE:Cook', `TITLE:${'x'.repeat(21)}`, ['TITLE']],
    [
      'a number that cannot move',
      (key, value) => (/MOBILE/.test(key) ? '' : value),
      'TEL:1',
      'TEL;TYPE=CELL:1',
      ['TEL type CELL'],
    ],
  ])('%s', async (_, takes, stored, given, lost) => {
    const book = serviceBook({ ...FULL_SERVICE, takes });
    await book.import(kim(stored));
    const before = await book.lines();
    expect(await book.import(kim(given))).toMatchObject({ counts: [0, 0, 1, 0], lost });
    expect(await book.lines()).toEqual(before);
  });

  it('and a full device fails the card', async () => {
    const book = serviceBook({ ...FULL_SERVICE, takes: refusing(/Leeds/, 'full') });
    await book.import(kim(HOME));
    expect((await book.import(kim(ADDRESS))).failed).toMatchObject([{ error: { kind: 'full' } }]);
    expect((await book.lines())[0].at(-1)).toBe(HOME);
  });

  it('but a number in the spelling of the device is taken', async () => {
    const takes = (key, value) => (/PHONE/.test(key) ? value.replaceAll(' ', '') : value);
    const book = serviceBook({ ...FULL_SERVICE, takes });
    await book.import(kim('TEL:1'));
    expect(await book.import(kim('TEL;TYPE=CELL:5 5'))).toMatchObject({ counts: [0, 1, 0, 0], lost: [] });
  });
});

it('loses no number if the device is unplugged while one moves', async () => {
  const book = serviceBook({ ...FULL_SERVICE, takes: (key, value) => (/MOBILE/.test(key) ? '' : value) });
  await book.import(kim('TEL:1'));
  const send = book.service.send.bind(book.service);
  let writes = 0;
  book.service.send = (command, ...rest) =>
    command.endsWith('PROPERTIES_SET') && ++writes === 3
      ? Promise.reject(new WpdError('disconnected', 'Gone'))
      : send(command, ...rest);
  await book.import(kim('TEL;TYPE=CELL:1')).catch(() => undefined);
  expect((await book.list())[0].phones).toEqual(['1']);
});

it('finishes an address that it has begun before it stops for Ctrl-C', async () => {
  const stop = new AbortController();
  const takes = (_, value) => (value === 'Leeds' && stop.abort(), value);
  const book = serviceBook({ ...FULL_SERVICE, takes });
  await book.import(kim(HOME));
  const importing = book.import(kim('ADR;TYPE=HOME:;;;Leeds;;;') + card('FN:Next'), { signal: stop.signal });
  await expect(importing).rejects.toMatchObject({ kind: 'cancelled' });
  expect((await book.lines()).map((lines) => lines.at(-1))).toEqual(['ADR;TYPE=HOME:;;;Leeds;;;']);
});
