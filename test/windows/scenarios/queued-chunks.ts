// Reads and writes that name the next chunk, which then waits in the shim.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import type { Channel } from '../../../src/protocol/driver';
import { assertNothingAdded } from './streams';
import {
  abortAtStall,
  beginUpload,
  BIG,
  download,
  idOf,
  onDisk,
  onPhone,
  openForReading,
  setFaults,
  until,
  writeAll,
  type Scenarios,
} from './tools';

const READ = 'WPD_COMMAND_OBJECT_RESOURCES_READ';

async function readAhead(phone: Channel, signal?: AbortSignal) {
  const { context, bufferSize: length } = await openForReading(phone, await idOf(phone, 'big.bin'));
  const chunks: Uint8Array[] = [];
  try {
    for (let data = Buffer.alloc(length); chunks.at(-1)?.length !== 0;) {
      const nextChunk = Buffer.alloc(length);
      chunks.push((await phone.send(READ, { context, length, data }, { signal, nextChunk })).data);
      data = nextChunk;
    }
  } finally {
    await phone.send('WPD_COMMAND_OBJECT_RESOURCES_CLOSE', { context });
  }
  return chunks;
}

const writeAhead = async (phone: Channel, signal?: AbortSignal) =>
  writeAll(phone, await beginUpload(phone, 'copy.bin', BIG.length), BIG, signal, { queues: true });

/** Gives the number of reads. */
async function roundTrip(phone: Channel) {
  await writeAhead(phone);
  assert(readFileSync(onDisk('copy.bin')).equals(BIG));
  const chunks = await readAhead(phone);
  assert(Buffer.concat(chunks).equals(BIG));
  return chunks.length;
}

export const queuedChunks: Scenarios = {
  'moves every byte with the next chunk queued': { run: onPhone(async (phone) => void (await roundTrip(phone))) },
  'keeps the order when a slow link cuts chunks short': {
    faults: 'latency=25',
    run: onPhone(async (phone) => assert((await roundTrip(phone)) > 4)),
  },
  'fills the next chunk before it is asked for, and refuses another in its place': {
    run: onPhone(async (phone) => {
      const { context } = await openForReading(phone, await idOf(phone, 'big.bin'));
      const [data, nextChunk] = [Buffer.alloc(1000), Buffer.alloc(1000)];
      await phone.send(READ, { context, length: 1000, data }, { nextChunk });
      await until(() => nextChunk.equals(BIG.subarray(1000, 2000)));
      await assert.rejects(phone.send(READ, { context, length: 1000, data }), { kind: 'invalid' });
    }),
  },
  'reverts a failed upload with a chunk queued': {
    faults: 'fail=Write,code=0x80030070,after=300000',
    run: onPhone(async (phone) => {
      await assert.rejects(writeAhead(phone), { kind: 'full' });
      assertNothingAdded();
    }),
  },
  ...Object.fromEntries(
    Object.entries({ Read: readAhead, Write: writeAhead }).map(([method, move]) => [
      `cancels a ${method} that stalls, and the one behind it`,
      {
        faults: `stall=${method},after=1000000`,
        run: onPhone(async (phone) => {
          await assert.rejects(move(phone, abortAtStall()), { kind: 'cancelled' });
          assertNothingAdded();
          await setFaults(phone, '');
          assert((await download(phone, 'big.bin')).equals(BIG));
        }),
      },
    ]),
  ),
};
