import assert from 'node:assert/strict';
import type { Channel } from '../../../src/protocol/driver';
import type { Values } from '../../../src/protocol/values';
import { childrenOf, idOf, onPhone, type Scenarios } from './tools';

const COMMAND = 'WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_LIST';
const photoIds = async (phone: Channel) => childrenOf(phone, await idOf(phone, 'DCIM'));

async function readPhotos(phone: Channel) {
  const keys = ['WPD_OBJECT_ORIGINAL_FILE_NAME', 'WPD_OBJECT_SIZE'] as const;
  const { context } = await phone.send(`${COMMAND}_START`, { objectIds: await photoIds(phone), keys });
  const merged = new Map<unknown, Values>();
  try {
    for (let batch; (batch = (await phone.send(`${COMMAND}_NEXT`, { context })).values).length > 0;) {
      for (const entry of batch) merged.set(entry.WPD_OBJECT_ID, { ...merged.get(entry.WPD_OBJECT_ID), ...entry });
    }
  } finally {
    await phone.send(`${COMMAND}_END`, { context });
  }
  const described = [...merged.values()].map((values) => keys.map((key) => values[key]).join(' '));
  assert.deepEqual(described.sort(), ['a.jpg 7', 'b.jpg 7']);
}

export const bulk: Scenarios = {
  'gathers a bulk read that comes in parts': { run: onPhone(readPhotos) },
  'reads one by one once a device has failed to end a bulk read': {
    faults: 'endless-bulk',
    run: onPhone(async (phone) => {
      await readPhotos(phone);
      await readPhotos(phone);
    }),
  },
  'reads a list one by one if its bulk read fails, and reports that failure for a read by format': {
    faults: 'bulk-status=0x8007001F',
    run: onPhone(async (phone) => {
      await readPhotos(phone);
      const command = 'WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_FORMAT';
      const query = { format: 'WPD_OBJECT_FORMAT_MP3', parentId: 'DEVICE', depth: 9 } as const;
      const { context } = await phone.send(`${command}_START`, query);
      await assert.rejects(phone.send(`${command}_NEXT`, { context }), { kind: 'not-responding' });
    }),
  },
  'lists no bulk command where the interface is missing': {
    faults: 'no-bulk',
    run: onPhone(async (phone) => {
      const { commands } = await phone.send('WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_COMMANDS', {});
      assert.deepEqual(
        [commands.includes('WPD_COMMAND_OBJECT_PROPERTIES_GET'), commands.includes(`${COMMAND}_START`)],
        [true, false],
      );
      await assert.rejects(readPhotos(phone), { kind: 'unsupported' });
    }),
  },
  'cancels a bulk read that is still running at close': {
    faults: 'endless-bulk',
    run: onPhone(async (phone) => void (await phone.send(`${COMMAND}_START`, { objectIds: await photoIds(phone) }))),
  },
};
