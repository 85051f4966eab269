// The stand-in complains of what would hang a real phone, so each of these also shows that none of it happened.
import assert from 'node:assert/strict';
import { appendFileSync, closeSync, openSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import type { Channel } from '../../../src/protocol/driver';
import {
  abortAtStall,
  BIG,
  download,
  idOf,
  onDisk,
  onPhone,
  openForReading,
  readRest,
  setFaults,
  type Scenarios,
} from './tools';

const SEEK = 'WPD_COMMAND_OBJECT_RESOURCES_SEEK';

async function open(phone: Channel, name = 'big.bin') {
  const stream = await openForReading(phone, await idOf(phone, name));
  const { context } = stream;
  return {
    seek: (offset: number, origin = 0) => phone.send(SEEK, { context, offset: BigInt(offset), origin }),
    read: async (length: number) => (await phone.send('WPD_COMMAND_OBJECT_RESOURCES_READ', { context, length })).data,
    rest: (signal?: AbortSignal) => readRest(phone, stream, signal),
  };
}

async function readsFromOffsets(phone: Channel) {
  for (const offset of [1, 3_000_000, BIG.length - 500, BIG.length - 1012, BIG.length - 1, BIG.length]) {
    const file = await open(phone);
    assert.deepEqual(await file.seek(offset), { position: BigInt(offset) });
    assert((await file.rest()).equals(BIG.subarray(offset)), `from ${offset}`);
  }
}

async function refusesAndReadsOn(phone: Channel) {
  const file = await open(phone);
  assert.deepEqual(Buffer.from(await file.read(10)), BIG.subarray(0, 10));
  await assert.rejects(file.seek(5000), ({ kind }) => ['unsupported', 'not-found', 'failed'].includes(kind));
  assert((await file.rest()).equals(BIG.subarray(10)));
}

const listsSeek = async (phone: Channel) =>
  (await phone.send('WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_COMMANDS', {})).commands.includes(SEEK);

const PAST_4_GIB = 2 ** 32 + 1000;

async function withHugeFile(work: () => Promise<void>) {
  const file = openSync(onDisk('huge.bin'), 'w');
  writeSync(file, Buffer.from('the end'), 0, 7, PAST_4_GIB);
  closeSync(file);
  await work();
  rmSync(onDisk('huge.bin'));
}

const limitIs = (faults: string, limit: number) => ({
  faults,
  run: onPhone(async (phone) => assert.equal(await phone.wholeUploadLimit!(), limit)),
});

export const partialReads: Scenarios = {
  'reads from an offset with GetPartialObject64, and says that it can': {
    run: onPhone(async (phone) => {
      assert(await listsSeek(phone));
      assert.deepEqual(await phone.send('WPD_COMMAND_CAPABILITIES_GET_COMMAND_OPTIONS', { command: SEEK }), {
        options: { WPD_OPTION_OBJECT_RESOURCES_SEEK_ON_READ_SUPPORTED: true },
      });
      await readsFromOffsets(phone);
    }),
  },
  'reads from an offset with GetPartialObject, from a camera that gives no total and minds a read past the end': {
    faults: 'like=nikon,unknown-total,strict-partial',
    run: onPhone(readsFromOffsets),
  },
  'seeks back and forth in a file that it has begun to read, but not out of it': {
    run: onPhone(async (phone) => {
      const file = await open(phone);
      await file.read(100);
      assert.deepEqual(await file.seek(50, 1), { position: 150n });
      assert.deepEqual(Buffer.from(await file.read(10)), BIG.subarray(150, 160));
      await assert.rejects(file.seek(1, 2), { kind: 'invalid' });
      await file.seek(0);
      assert((await file.rest()).equals(BIG));
    }),
  },
  'reads past 4 GiB on Android': {
    run: onPhone((phone) =>
      withHugeFile(async () => {
        const file = await open(phone, 'huge.bin');
        await file.seek(PAST_4_GIB);
        assert.equal(String(await file.rest()), 'the end');
      }),
    ),
  },
  'does not seek in a file of 4 GiB with an offset of 32 bits': {
    faults: 'like=nikon',
    run: onPhone((phone) =>
      withHugeFile(async () => assert.rejects((await open(phone, 'huge.bin')).seek(1), { kind: 'unsupported' })),
    ),
  },
  'reads on where the device has no partial reads': { faults: 'no-partial', run: onPhone(refusesAndReadsOn) },
  'reads on where it refuses them': { faults: 'partial-response=0x2002', run: onPhone(refusesAndReadsOn) },
  "reads on where the id's number is the handle of another file of the same size": {
    faults: 'wrong-handles',
    run: onPhone(async (phone) => {
      writeFileSync(onDisk('big2.bin'), Buffer.alloc(BIG.length));
      await refusesAndReadsOn(phone);
    }),
  },
  'does not end a file at a listed size that lags behind it': {
    run: onPhone(async (phone) => {
      const file = await open(phone);
      appendFileSync(onDisk('big.bin'), 'more');
      await file.seek(9_000_000);
      await assert.rejects(file.rest(), { kind: 'transient', message: /longer than it was listed/ });
      await refusesAndReadsOn(phone);
    }),
  },
  'does not end a file early that has shrunk': {
    run: onPhone(async (phone) => {
      const file = await open(phone);
      writeFileSync(onDisk('big.bin'), BIG.subarray(0, 2000));
      await file.seek(1000);
      await assert.rejects(file.rest(), { kind: 'transient', message: /ended after 2000 of/ });
    }),
  },
  'finishes the running transfer at Ctrl-C, and only then stops': {
    run: onPhone(async (phone) => {
      const file = await open(phone);
      await file.seek(1);
      await setFaults(phone, 'stall=SendCommand,after=3900000,for=100');
      await assert.rejects(file.rest(abortAtStall()), { kind: 'cancelled' });
      await setFaults(phone, '');
      assert((await download(phone, 'big.bin')).equals(BIG));
    }),
  },
  'cancels a transfer that stalls for good': {
    leaves: { liveObjects: 0, unfreedStrings: 0 },
    run: onPhone(async (phone) => {
      const file = await open(phone);
      await file.seek(1);
      await setFaults(phone, 'stall=SendCommand,after=1000000');
      await assert.rejects(file.rest(abortAtStall()), { kind: 'cancelled' });
    }),
  },
  ...Object.fromEntries(
    ['like=stick', 'read-only'].map((faults) => [
      `offers no seek and knows of no upload limit with ${faults}`,
      {
        faults,
        run: onPhone(async (phone) => {
          assert.deepEqual([await listsSeek(phone), await phone.wholeUploadLimit!()], [false, 0]);
          await refusesAndReadsOn(phone);
        }),
      },
    ]),
  ),
  'knows that a Pixel removes a broken upload': limitIs('like=pixel', 0xffffffff),
  "does not take a Samsung's own MTP server for Android's": limitIs('like=samsung', 0),
  'knows of no upload limit where the device will not describe itself': limitIs('fail=SendCommand', 0),
};
