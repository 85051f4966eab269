import assert from 'node:assert/strict';
import { HR } from '../../../src/protocol/hresults';
import { errorValue } from '../../../src/protocol/values';
import { childrenOf, download, idOf, onPhone, setFaults, STORAGE, type Scenarios } from './tools';

export const errorCodes: Scenarios = {
  'takes 0x80070002 for one object while DEVICE answers': {
    run: onPhone(async (phone) => {
      const photos = await idOf(phone, 'DCIM');
      await setFaults(phone, 'lost=DCIM');
      await assert.rejects(childrenOf(phone, photos), { kind: 'not-found', code: HR.ERROR_FILE_NOT_FOUND });
      for (const objectIds of [[photos], [photos, photos]]) {
        const { results } = await phone.send('WPD_COMMAND_OBJECT_MANAGEMENT_DELETE_OBJECTS', { objectIds, options: 0 });
        assert.deepEqual(
          results,
          objectIds.map(() => HR.ERROR_NOT_FOUND),
        );
      }
      await setFaults(phone, 'fail=Read,code=0x80070002');
      await assert.rejects(download(phone, 'big.bin'), { kind: 'not-found' });
      await setFaults(phone, 'fail=EnumObjects,code=0x80070015');
      await assert.rejects(childrenOf(phone, STORAGE), { kind: 'failed', message: 'It is not ready' });
    }),
  },
  'takes it for an unplug, like the other codes for that, once DEVICE is silent': {
    run: onPhone(async (phone) => {
      for (const code of ['0x80070002', '0x80070015', '0x80070651', '0x800710DF']) {
        await setFaults(phone, `unplug=EnumObjects,code=${code}`);
        await assert.rejects(childrenOf(phone, STORAGE), { kind: 'disconnected', code: Number(code) });
      }
    }),
  },
  'asks for all properties where named ones are refused, and gives the named ones': {
    faults: 'no-named-keys',
    run: onPhone(async (phone) => {
      const keys = ['WPD_OBJECT_SIZE', 'WPD_CONTACT_PAGER'] as const;
      const objectId = await idOf(phone, 'big.bin');
      assert.deepEqual((await phone.send('WPD_COMMAND_OBJECT_PROPERTIES_GET', { objectId, keys })).values, {
        WPD_OBJECT_SIZE: 9_000_017n,
        WPD_CONTACT_PAGER: errorValue(HR.ERROR_NOT_FOUND),
      });
    }),
  },
};
