import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { createFromFile, exportContacts, importContacts, listContacts, type Service } from '../../src';
import { shortHash } from '../../src/stored/short-hash';
import { onPosix, Sandbox } from '../support/cli';
import { readTree, writeTree } from '../support/files';
import { Rig } from '../support/phone';
import { Book, card } from './books';

const FILE =
  card(
    'FN:Sam Doe',
    'TEL;TYPE=CELL:111',
    'BDAY:1990-01-02',
    'NICKNAME:Sammy',
    'PHOTO;ENCODING=b:/9j/4AAQ',
    'EMAIL;TYPE=OTHER:a@example.com',
  ) +
  card('FN:Sam Doe', 'TEL;TYPE=CELL:222') +
  card('FN:Sam Doe', 'TEL;TYPE=CELL:222', 'NOTE:shares a number') +
  card('ORG:Acme;Sales', 'ADR:;;1 Road;Town;;;') +
  card('ORG:Acme;Sales', 'ADR:;;1 Road;Town;;;');

const inService = <Result>(rig: Rig, work: (service: Service) => Promise<Result>) =>
  rig.use({}, async (device) => work(await device.openService()));
const importInto = async (rig: Rig, text: string, options = {}) => {
  const { added, updated, unchanged, failed } = await inService(rig, (service) =>
    importContacts(service, text, options),
  );
  return [added, updated, unchanged, failed].map(({ length }) => length);
};
const methodsCalled = (rig: Rig) =>
  rig.commands.map(({ values }) => values.WPD_PROPERTY_SERVICE_METHOD).filter(Boolean);

it('makes no duplicates on a second import, and keeps namesakes apart', async () => {
  const rig = new Rig();
  expect(await importInto(rig, FILE, { dryRun: true })).toEqual([4, 0, 1, 0]);
  expect(await importInto(rig, FILE)).toEqual([4, 0, 1, 0]);
  expect(await importInto(rig, FILE)).toEqual([0, 0, 5, 0]);
  expect(methodsCalled(rig)).toEqual(['METHOD_SyncSvc_BeginSync', 'METHOD_SyncSvc_EndSync']);
});

it('updates a contact that is known by its number or its UID, and raises its version', async () => {
  const rig = new Rig();
  await importInto(rig, card('FN:Kim', 'TEL:555 01', 'NOTE:kept') + card('FN:Old Name', 'UID:7'));
  expect(
    await importInto(rig, card('FN:Kim', 'TEL:555-01', 'EMAIL:k@example.com') + card('FN:New Name', 'UID:7')),
  ).toEqual([0, 2, 0, 0]);
  expect(await inService(rig, listContacts)).toMatchObject([
    {
      name: 'Kim',
      emails: ['k@example.com'],
      properties: { WPD_COMMON_INFORMATION_NOTES: 'kept', VIRTUAL_CONTACT_VERSION: 3 },
    },
    { name: 'New Name' },
  ]);
});

it('gives the same contacts after an export and an import, photos included', async () => {
  const [first, second] = [new Rig(), new Rig()];
  await importInto(first, FILE);
  const cards = await inService(first, exportContacts);
  await importInto(second, cards.join(''));
  expect(await inService(second, exportContacts)).toEqual(cards);
  expect(cards.join('')).toContain('/9j/4AAQ');
  expect(await importInto(first, cards.join(''))).toEqual([0, 0, 4, 0]);
});

it('lists, exports and plans an import on a read-only connection, where BeginSync is denied', async () => {
  const rig = new Rig();
  await importInto(rig, card('FN:Kim'));
  await rig.use({ readOnly: true }, async (device) => {
    const book = new Book(await device.openService());
    expect([await book.list(), await book.lines()]).toMatchObject([[{ name: 'Kim' }], [['FN:Kim']]]);
    expect((await book.import(card('FN:Al'), { dryRun: true })).counts).toEqual([1, 0, 0, 0]);
    expect(methodsCalled(rig)).not.toContain('METHOD_SyncSvc_EndSync');
    await expect(book.import(card('FN:Al'))).rejects.toMatchObject({ kind: 'access-denied' });
  });
});

it('exports all of a contact that is stored as a vCard, and updates it as any other', async () => {
  const lines = ['UID:7', 'FN:Kim', 'ADR;TYPE=HOME:;Flat 2;1 High St;;;;', 'NOTE:old', 'CATEGORIES:a,b\\,c'];
  const rig = new Rig({}, { 'k.vcf': card(...lines) });
  await rig.use({}, async (device) => {
    await createFromFile(device, 'id:ContactsService', join(rig.local, 'k.vcf'));
    const book = new Book(await device.openService());
    expect((await book.lines())[0].sort()).toEqual(lines.toSorted());
    await book.import(card('UID:7', 'ADR;TYPE=HOME:;;9 Low Rd;;;;', 'NOTE:new'));
    expect(await book.lines()).toEqual([['FN:Kim', 'ADR;TYPE=HOME:;;9 Low Rd;;;;', 'NOTE:new', 'UID:7', lines[4]]]);
  });
});

it('gives back whole what the first release stored', async () => {
  const rig = new Rig();
  const values = {
    WPD_OBJECT_NAME: ['VT_LPWSTR', 'Old name'],
    WPD_CONTACT_DISPLAY_NAME: ['VT_LPWSTR', 'Kim'],
    WPD_CONTACT_PRIMARY_PHONE: ['VT_LPWSTR', '1'],
    WPD_CONTACT_OTHER_PHONES: ['VT_LPWSTR[]', '["2","3"]'],
    WPD_CONTACT_COMPANY_NAME: ['VT_LPWSTR', 'Acme; Sales'],
    WPD_CONTACT_BIRTHDATE: ['VT_DATE', new Date(1980, 1, 29, 12).toISOString()],
  };
  writeTree(join(rig.home, 'folders', shortHash(rig.phone)), {
    'state.jsonl': `\n${JSON.stringify({ v: 1, op: 'set', id: 'c1', values })}\n`,
  });
  expect(await inService(rig, (service) => new Book(service).lines())).toEqual([
    ['FN:Kim', 'TEL:1', 'TEL;TYPE=OTHER:2', 'TEL;TYPE=OTHER:3', 'ORG:Acme;Sales', 'BDAY:1980-02-29'],
  ]);
});

it('gives the same birthday on the other side of the world', () => {
  const box = new Sandbox({});
  box.run(['contacts', 'import', '-'], { input: card('FN:A', 'BDAY:1980-02-29'), env: { TZ: 'Pacific/Auckland' } });
  expect(box.run(['contacts', 'export'], { env: { TZ: 'Pacific/Honolulu' } }).out).toContain('BDAY:1980-02-29');
});

it('sends EndSync after a failure', async () => {
  const rig = new Rig();
  const failing = inService(rig, (service) => {
    service.getProperties = () => Promise.reject(new Error('broken'));
    return importContacts(service, card('FN:A')).then(() => listContacts(service));
  });
  await expect(failing).rejects.toThrow('broken');
  expect(methodsCalled(rig).at(-1)).toBe('METHOD_SyncSvc_EndSync');
});

onPosix('sends EndSync after Ctrl-C', async () => {
  const box = new Sandbox({}).write({ 'a.vcf': card('FN:A', `PHOTO;ENCODING=b:${'AAAA'.repeat(9000)}`) });
  const program = box.start(['contacts', 'import', 'a.vcf', '--trace', '--fault', 'slow=100']);
  await program.sees('RESOURCES_WRITE');
  program.child.kill('SIGINT');
  await program.sees(/START_INVOKE.*EndSync[^]*<- \w+END_INVOKE hr = 0x0/);
  expect(await program.ended).toBe(130);
});

it('on the command line, reports each kind of loss once, and does not overwrite an export', () => {
  const box = new Sandbox({}).write({
    'in.vcf': FILE + ['A', 'B'].map((name) => card(`FN:${name}`, 'NICKNAME:x')).join(''),
    'taken.vcf': 'mine',
  });
  expect(box.run(['contacts', 'import', 'in.vcf'])).toMatchObject({
    status: 0,
    out: 'Contacts: 6 added, 0 updated, 1 unchanged, 0 failed.\n',
    err: 'Not kept: NICKNAME, in 3 cards (Sam Doe, A, ...)\n',
  });
  expect(box.ok('contacts', 'list')).toContain('Sam Doe  111  a@example.com\n');
  expect([box.run(['contacts', 'export', 'taken.vcf']).status, readTree(box.cwd)['taken.vcf']]).toEqual([1, 'mine']);
  box.ok('contacts', 'export', 'taken.vcf', '--overwrite');
  expect(readTree(box.cwd)['taken.vcf']).toBe(box.ok('contacts', 'export'));
});

it('refuses a file past the limit', () => {
  const box = new Sandbox({}).write({ 'huge.vcf': '' });
  truncateSync(box.local('huge.vcf'), 65 << 20);
  expect(box.run(['contacts', 'import', 'huge.vcf'])).toMatchObject({
    status: 1,
    err: expect.stringContaining('larger than 64.0 MiB'),
  });
});
