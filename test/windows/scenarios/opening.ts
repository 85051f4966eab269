import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { windowsDriver } from '../../../src/drivers/windows';
import { childrenOf, markLeft, onDisk, onPhone, openPhone, setFaults, STORAGE, upload, type Scenarios } from './tools';

const statuses = async () => (await windowsDriver.diagnose!()).map(({ status }) => status);

export const opening: Scenarios = {
  'lists the device, and sees it go and come back': {
    run: onPhone(async (phone) => {
      const [{ name, manufacturer, description }] = await windowsDriver.list();
      assert.deepEqual([name, manufacturer, description], ['Stand-in phone', 'wpd tests', 'Stand-in']);
      assert.deepEqual(await statuses(), ['ok', 'ok']);
      assert.doesNotMatch(JSON.stringify(await windowsDriver.diagnose!()), /standin0001/i);
      await setFaults(phone, 'absent');
      assert.deepEqual(await windowsDriver.list(), []);
      assert.deepEqual(await statuses(), ['ok', 'warning']);
      await setFaults(phone, '');
      assert.equal((await windowsDriver.list()).length, 1);
    }),
  },
  'asks a device with no friendly name for its own': {
    faults: 'no-name',
    run: async () => assert.equal((await windowsDriver.list())[0].name, "Stand-in's own name"),
  },
  'opens read-only where writing is denied': {
    faults: 'read-only',
    run: onPhone(async (phone) => {
      assert.equal(phone.readOnly, true);
      assert.equal((await childrenOf(phone, STORAGE)).length, 3);
      await assert.rejects(upload(phone, 'new.txt', Buffer.from('x')), { kind: 'access-denied' });
      assert.deepEqual(await statuses(), ['ok', 'warning']);
    }),
  },
  'names the policy where even reading is denied': {
    faults: 'denied',
    async run() {
      await assert.rejects(openPhone(), { kind: 'access-denied', message: 'Cannot open the device: access is denied' });
      assert.match((await windowsDriver.diagnose!())[1].cure!, /group policy/);
    },
  },
  'says what to install on a Windows without WPD': {
    faults: 'no-wpd',
    async run() {
      await assert.rejects(windowsDriver.list(), { kind: 'no-device', advice: /Media Feature Pack/ });
      assert.deepEqual(await statuses(), ['problem']);
    },
  },
  'lists no service that will not open, and stays usable': {
    run: onPhone(async (phone) => {
      await setFaults(phone, 'fail=Open,code=0x80070002');
      assert.deepEqual(await phone.listServices(), []);
      assert.deepEqual(await childrenOf(phone, ''), ['DEVICE']);
    }),
  },
  'refuses an unknown id, and any command after close': {
    async run() {
      await assert.rejects(windowsDriver.open('nothing'), { kind: 'disconnected' });
      const phone = await openPhone();
      await Promise.all([phone.close(), phone.close()]);
      await assert.rejects(childrenOf(phone, STORAGE), { kind: 'disconnected' });
    },
  },
  'serves a second connection, and files, while more connections stall than Node has pool threads': {
    run: onPhone(async (phone) => {
      const stalled = await Promise.all(Array.from({ length: 6 }, openPhone));
      await setFaults(phone, 'stall=GetSupportedCommands');
      const calls = stalled.map((other) =>
        assert.rejects(other.send('WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_COMMANDS', {}), { kind: 'disconnected' }),
      );
      await markLeft('.stalled');
      assert.equal(await readFile(onDisk('DCIM/a.jpg'), 'utf8'), 'picture');
      assert.deepEqual(await childrenOf(phone, ''), ['DEVICE']);
      await Promise.all([...calls, ...stalled.map((other) => other.close())]);
    }),
  },
  'would be caught leaking: a connection left open shows in the report': {
    leaves: { liveObjects: 1 },
    run: async () => void (await openPhone()),
  },
};
