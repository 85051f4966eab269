import { truncateSync } from 'node:fs';
import { exportContacts, importContacts, listContacts, type Service } from '../../src';
import { onPosix, Sandbox } from '../support/cli';
import { readTree } from '../support/files';
import { Rig } from '../support/phone';

const card = (...lines: string[]) => ['BEGIN:VCARD', 'VERSION:3.0', ...lines, 'END:VCARD', ''].join('\r\n');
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

it('reports a card that is empty or cut short, and imports the rest', async () => {
  expect(await importInto(new Rig(), `${card()}${card('FN:Whole')}BEGIN:VCARD\r\nFN:Cut`)).toEqual([1, 0, 0, 2]);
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

it('on the command line, reports dropped fields and does not overwrite an export', () => {
  const box = new Sandbox({}).write({ 'in.vcf': FILE, 'taken.vcf': 'mine' });
  expect(box.run(['contacts', 'import', 'in.vcf'])).toMatchObject({
    status: 0,
    out: 'Contacts: 4 added, 0 updated, 1 unchanged, 0 failed.\n',
    err: 'Sam Doe: the device cannot hold NICKNAME\n',
  });
  expect(box.ok('contacts', 'list')).toContain('Sam Doe  111  a@example.com\n');
  expect([box.run(['contacts', 'export', 'taken.vcf']).status, readTree(box.cwd)['taken.vcf']]).toEqual([1, 'mine']);
  box.ok('contacts', 'export', 'taken.vcf', '--overwrite');
  expect(readTree(box.cwd)['taken.vcf']).toBe(box.ok('contacts', 'export'));
});

it('refuses a file with too many fields', async () => {
  await expect(importInto(new Rig(), card('N:\n'.repeat(1_000_000)))).rejects.toMatchObject({ kind: 'limit' });
});

it('refuses a file past the limit', () => {
  const box = new Sandbox({}).write({ 'huge.vcf': '' });
  truncateSync(box.local('huge.vcf'), 65 << 20);
  expect(box.run(['contacts', 'import', 'huge.vcf'])).toMatchObject({
    status: 1,
    err: expect.stringContaining('larger than 64.0 MiB'),
  });
});
