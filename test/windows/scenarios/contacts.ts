import assert from 'node:assert/strict';
import { exportContacts, importContacts, listContacts, openDevice, type Service } from '../../../src';
import { HR } from '../../../src/protocol/hresults';
import type { Scenarios } from './tools';

const card = (...lines: string[]) => ['BEGIN:VCARD', 'VERSION:3.0', ...lines, 'END:VCARD', ''].join('\r\n');

const inService = (work: (service: Service) => Promise<void>) => async () => {
  const device = await openDevice();
  await work(await device.openService());
  await device.close();
};

async function importInto(service: Service, file: string) {
  const { added, updated, unchanged, failed, dropped } = await importContacts(service, file);
  return [[added, updated, unchanged, failed].map(({ length }) => length), dropped.flatMap(({ kinds }) => kinds)];
}

export const contacts: Scenarios = {
  "finds again the contacts that it made on the sample driver's service, and reports what that cannot hold": {
    run: inService(async (service) => {
      const file = card('FN:Zoë Only', 'TEL:1') + card('N:Lee;Kim;Jo;;', 'PHOTO;ENCODING=b:/9j/');
      const lost = ['TEL', 'N middle names', 'PHOTO'];
      assert.deepEqual(await importInto(service, file), [[2, 0, 0, 0], lost]);
      assert.deepEqual(await importInto(service, file), [[0, 0, 2, 0], lost]);
      assert.deepEqual(await importInto(service, card('FN:Zoë Only', 'N:Only;Zoë')), [[0, 1, 0, 0], []]);
      assert.deepEqual((await exportContacts(service)).at(-1), card('FN:Zoë Only', 'N:Only;Zoë;;;'));

      const { id, properties } = (await listContacts(service)).at(-1);
      assert.equal(properties.WPD_OBJECT_CONTENT_TYPE, 'WPD_CONTENT_TYPE_UNSPECIFIED');
      await assert.rejects(service.setProperties(`id:${id}`, { WPD_OBJECT_NAME: 'x' }), { code: HR.E_ACCESSDENIED });
    }),
  },
  'stores days and other numbers as strings, and replaces an address whole, on a service with every property': {
    faults: 'full-contacts',
    run: inService(async (service) => {
      const zoe = (address: string) =>
        card('FN:Zoë', 'N:;;;;', 'TEL:1', 'TEL;TYPE=OTHER:2', `ADR;TYPE=HOME:${address}`, 'BDAY:1980-02-29');
      assert.deepEqual(await importInto(service, zoe(';Flat 2;1 High St;Austin;TX;;')), [[1, 0, 0, 0], []]);
      assert.deepEqual(await importInto(service, zoe(';;9 Low Rd;Leeds;;;')), [[0, 1, 0, 0], []]);
      assert.equal((await exportContacts(service)).at(-1), zoe(';;9 Low Rd;Leeds;;;'));
      const { properties } = (await listContacts(service)).at(-1);
      assert.deepEqual(
        [properties.PKEY_ContactObj_Birthdate, properties.WPD_CONTACT_OTHER_PHONES],
        ['19800229T120000', '2'],
      );
    }),
  },
  'lists and exports contacts on a read-only connection': {
    faults: 'read-only',
    run: inService(async (service) => {
      await assert.rejects(service.invoke('BeginSync'), { kind: 'access-denied' });
      assert.deepEqual(
        (await listContacts(service)).map(({ name }) => name),
        ['First Contact', 'Second Contact'],
      );
      assert.equal((await exportContacts(service))[0], card('FN:First Contact', 'N:Contact;First;;;'));
    }),
  },
};
