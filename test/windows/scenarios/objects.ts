import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { COMMANDS, type Command } from '../../../src/protocol/commands';
import { HR } from '../../../src/protocol/hresults';
import { errorOf, errorValue } from '../../../src/protocol/values';
import { childrenOf, idOf, onDisk, onPhone, onService, propertiesOf, STORAGE, type Scenarios } from './tools';

const ADD_UP = '{57A4D100-0002-4000-8000-000000000000}';

/** A good value for each parameter that a capability command can have. */
const ASKED = {
  command: 'WPD_COMMAND_OBJECT_MANAGEMENT_DELETE_OBJECTS',
  category: 'WPD_FUNCTIONAL_CATEGORY_STORAGE',
  contentType: 'WPD_CONTENT_TYPE_AUDIO',
  format: 'WPD_OBJECT_FORMAT_ABSTRACT_CONTACT',
  key: 'WPD_OBJECT_NAME',
  event: 'WPD_EVENT_OBJECT_ADDED',
  method: ADD_UP,
  parameter: `${ADD_UP}.3`,
  inheritanceType: 0,
};

export const objects: Scenarios = {
  'answers every capability command of the device and of the service': {
    run: onService(async (service, phone) => {
      const commands = (Object.keys(COMMANDS) as Command[]).filter((command) => command.includes('_CAPABILITIES_'));
      const empty = [];
      for (const command of commands) {
        const results = await (command.includes('_SERVICE_') ? service : phone).send(command, ASKED as never);
        assert.deepEqual(Object.keys(results), Object.keys(COMMANDS[command].results));
        if (Object.keys(Object.values(results)[0] as object).length === 0) empty.push(command);
      }
      assert.equal(commands.length, 25);
      assert.deepEqual(empty, ['WPD_COMMAND_SERVICE_CAPABILITIES_GET_FORMAT_RENDERING_PROFILES']);
    }),
  },
  'gives each key its own result when a read, write or delete half succeeds': {
    faults: 'all-commands',
    run: onService(async (service) => {
      const [objectId] = await childrenOf(service, 's20001');
      const values = { WPD_OBJECT_NAME: 'New', WPD_OBJECT_SIZE: 1n };
      const denied = errorValue(HR.E_ACCESSDENIED);
      assert.deepEqual(await service.send('WPD_COMMAND_OBJECT_PROPERTIES_SET', { objectId, values }), {
        results: { WPD_OBJECT_NAME: errorValue(0), WPD_OBJECT_SIZE: denied },
      });
      const keys = ['WPD_OBJECT_NAME', 'WPD_CONTACT_LAST_NAME'] as const;
      assert.deepEqual(await service.send('WPD_COMMAND_OBJECT_PROPERTIES_DELETE', { objectId, keys }), {
        results: { WPD_OBJECT_NAME: denied, WPD_CONTACT_LAST_NAME: errorValue(0) },
      });
      const read = (await service.send('WPD_COMMAND_OBJECT_PROPERTIES_GET', { objectId, keys })).values;
      assert.deepEqual([read.WPD_OBJECT_NAME, errorOf(read.WPD_CONTACT_LAST_NAME)], ['New', HR.ERROR_NOT_FOUND]);
    }),
  },
  'gives each object its own result when a copy, move or delete half succeeds': {
    run: onPhone(async (phone) => {
      const [photos, folderId] = [await idOf(phone, 'DCIM'), await idOf(phone, 'Empty')];
      const [a, b] = [await idOf(phone, 'a.jpg', photos), await idOf(phone, 'b.jpg', photos)];
      const half = { results: [HR.ERROR_NOT_FOUND, 0] };
      assert.deepEqual(
        await phone.send('WPD_COMMAND_OBJECT_MANAGEMENT_COPY_OBJECTS', { objectIds: ['none', a], folderId }),
        half,
      );
      assert.deepEqual(
        await phone.send('WPD_COMMAND_OBJECT_MANAGEMENT_MOVE_OBJECTS', { objectIds: ['none', b], folderId }),
        half,
      );
      const remove = (...objectIds: string[]) =>
        phone.send('WPD_COMMAND_OBJECT_MANAGEMENT_DELETE_OBJECTS', { objectIds, options: 0 });
      assert.deepEqual(await remove(photos), { results: [0x800710dd] });
      assert.deepEqual(await remove('none', a), half);
      assert.deepEqual([readdirSync(onDisk('DCIM')), readdirSync(onDisk('Empty')).sort()], [[], ['a.jpg', 'b.jpg']]);
    }),
  },
  'resolves persistent ids, an unknown one to nothing': {
    run: onPhone(async (phone) => {
      const persistentIds = ['none', (await propertiesOf(phone, STORAGE)).WPD_OBJECT_PERSISTENT_UNIQUE_ID as string];
      const found = await phone.send('WPD_COMMAND_COMMON_GET_OBJECT_IDS_FROM_PERSISTENT_UNIQUE_IDS', { persistentIds });
      assert.deepEqual(found.objectIds, ['', STORAGE]);
    }),
  },
  "tells an iPhone's empty folder from a missing one": {
    faults: 'like=iphone',
    run: onPhone(async (phone) => {
      assert.deepEqual(await childrenOf(phone, await idOf(phone, 'Empty')), []);
      await assert.rejects(childrenOf(phone, 'none'), { kind: 'not-found' });
      assert.deepEqual(await phone.listServices(), []);
    }),
  },
};
