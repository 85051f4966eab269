import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import type { Channel } from '../../../src/protocol/driver';
import {
  beginUpload,
  BIG,
  childrenOf,
  download,
  idOf,
  onDisk,
  onPhone,
  onService,
  openForReading,
  openPhone,
  readRest,
  setFaults,
  STORAGE,
  upload,
  writeAll,
  type Scenarios,
} from './tools';

export const assertNothingAdded = () => assert.deepEqual(readdirSync(onDisk()).sort(), ['DCIM', 'Empty', 'big.bin']);

async function roundTrip(phone: Channel) {
  await upload(phone, 'copy.bin', BIG);
  assert(readFileSync(onDisk('copy.bin')).equals(BIG));
  assert((await download(phone, 'copy.bin')).equals(BIG));
}

export const streams: Scenarios = {
  'moves every byte through short reads and writes': { run: onPhone(roundTrip) },
  'copes with an optimal size of zero': { faults: 'no-optimal-size', run: onPhone(roundTrip) },
  'reads into a view of the buffer that it is given, and no further': {
    run: onPhone(async (phone) => {
      const { context } = await openForReading(phone, await idOf(phone, 'big.bin'));
      const memory = new Uint8Array(30);
      await phone.send('WPD_COMMAND_OBJECT_RESOURCES_READ', { context, length: 1000, data: memory.subarray(10, 20) });
      assert.deepEqual(Buffer.from(memory), Buffer.concat([Buffer.alloc(10), BIG.subarray(0, 10), Buffer.alloc(10)]));
      await assert.rejects(childrenOf(phone, STORAGE), { kind: 'busy' });
    }),
  },
  'seeks in the stream itself, and reads on from the start where it cannot': {
    faults: 'like=stick,all-commands',
    run: onPhone(async (phone) => {
      const objectId = await idOf(phone, 'big.bin');
      const seek = ({ context }: { context: string }) =>
        phone.send('WPD_COMMAND_OBJECT_RESOURCES_SEEK', { context, offset: -17n, origin: 2 });
      const first = await openForReading(phone, objectId);
      assert.deepEqual(await seek(first), { position: 9_000_000n });
      assert.deepEqual(await readRest(phone, first), BIG.subarray(-17));
      await setFaults(phone, '');
      const second = await openForReading(phone, objectId);
      await assert.rejects(seek(second), { kind: 'unsupported' });
      assert((await readRest(phone, second)).equals(BIG));
    }),
  },
  "updates an object's data": {
    faults: 'all-commands',
    run: onPhone(async (phone) => {
      const parameters = { objectId: await idOf(phone, 'big.bin'), properties: { WPD_OBJECT_SIZE: 3n } };
      const stream = await phone.send(
        'WPD_COMMAND_OBJECT_MANAGEMENT_UPDATE_OBJECT_WITH_PROPERTIES_AND_DATA',
        parameters,
      );
      assert.equal(await writeAll(phone, stream, Buffer.from('new')), parameters.objectId);
      assert.equal(readFileSync(onDisk('big.bin'), 'utf8'), 'new');
    }),
  },
  "adds, reads and deletes a contact's photo": {
    faults: 'all-commands',
    run: onService(async (service) => {
      const [objectId] = await childrenOf(service, 's20001');
      const keys = ['WPD_RESOURCE_CONTACT_PHOTO'] as const;
      const attributes = {
        WPD_OBJECT_ID: objectId,
        WPD_RESOURCE_ATTRIBUTE_RESOURCE_KEY: keys,
        WPD_RESOURCE_ATTRIBUTE_TOTAL_SIZE: 2n,
      };
      const { context } = await service.send('WPD_COMMAND_OBJECT_RESOURCES_CREATE_RESOURCE', { attributes });
      await service.send('WPD_COMMAND_OBJECT_RESOURCES_WRITE', { context, length: 2, data: Buffer.from('hi') });
      await service.send('WPD_COMMAND_OBJECT_RESOURCES_CLOSE', { context });
      assert.equal(String(await readRest(service, await openForReading(service, objectId, keys[0]))), 'hi');
      const read = await service.send('WPD_COMMAND_OBJECT_RESOURCES_GET_ATTRIBUTES', { objectId, key: keys[0] });
      assert.deepEqual(read.attributes.WPD_RESOURCE_ATTRIBUTE_RESOURCE_KEY, keys);
      await service.send('WPD_COMMAND_OBJECT_RESOURCES_DELETE', { objectId, keys });
      assert.deepEqual(await service.send('WPD_COMMAND_OBJECT_RESOURCES_GET_SUPPORTED', { objectId }), { keys: [] });
    }),
  },
  'reverts an upload that is stuck, fails, cannot commit, or is open at close': {
    async run() {
      const phone = await openPhone();
      for (const [faults, kind] of [
        ['stuck-writes', 'transient'],
        ['fail=Write,code=0x80030070,after=300000', 'full'],
        ['fail=Commit,code=0x8004200C', 'full'],
      ]) {
        await setFaults(phone, faults);
        await assert.rejects(upload(phone, 'new.bin', BIG), { kind });
        assertNothingAdded();
      }
      await beginUpload(phone, 'new.bin', 10);
      await phone.close();
      assertNothingAdded();
    },
  },
  'reports an unplug in mid-transfer': {
    faults: 'unplug=Read,after=5000000',
    run: onPhone((phone) => assert.rejects(download(phone, 'big.bin'), { kind: 'disconnected' })),
  },
};
