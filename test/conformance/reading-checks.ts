import assert from 'node:assert/strict';
import { isFailure } from '../../src/protocol/hresults';
import { asString, errorOf, plain } from '../../src/protocol/values';
import { rejectsWith, type Check } from './subject';

const START = 'WPD_COMMAND_OBJECT_ENUMERATION_START_FIND';
const NEXT = 'WPD_COMMAND_OBJECT_ENUMERATION_FIND_NEXT';
const END = 'WPD_COMMAND_OBJECT_ENUMERATION_END_FIND';
const ASK = 'WPD_COMMAND_CAPABILITIES_GET_';
const BULK = 'WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_LIST_';

export const READING_CHECKS: Check[] = [
  {
    name: 'the parent "" has the one child DEVICE',
    run: async (subject) => assert.deepEqual(await subject.children(''), ['DEVICE']),
  },
  {
    name: "DEVICE's children name it as their parent, in batches of any size",
    async run(subject) {
      const ids = await subject.children('DEVICE', 1);
      assert.ok(ids.length > 0);
      assert.deepEqual(await subject.children('DEVICE', 100), ids);
      for (const id of ids) assert.equal(asString((await subject.values(id)).WPD_OBJECT_PARENT_ID), 'DEVICE');
    },
  },
  {
    name: 'object ids compare without case',
    async run(subject) {
      const [id] = await subject.children('device');
      for (const spelling of [id.toUpperCase(), id.toLowerCase()]) {
        assert.equal(asString((await subject.values(spelling)).WPD_OBJECT_ID)?.toLowerCase(), id.toLowerCase());
      }
    },
  },
  {
    name: 'several enumerations can be open at once, and an ended one is unknown',
    async run({ send }) {
      const [first, second] = [await send(START, { parentId: 'DEVICE' }), await send(START, { parentId: 'DEVICE' })];
      assert.notEqual(first.context, second.context);
      const batch = await send(NEXT, { ...first, count: 1 });
      await send(END, first);
      assert.deepEqual(await send(NEXT, { ...second, count: 1 }), batch);
      await rejectsWith(send(NEXT, { ...first, count: 1 }), 'invalid');
    },
  },
  {
    name: 'a missing parameter is E_INVALIDARG',
    run: ({ send }) => assert.rejects(send(START, {} as never), { code: 0x80070057 }),
  },
  {
    name: 'an unknown object is an error, and the connection goes on',
    async run(subject) {
      await rejectsWith(subject.values('o7FFFFFF0'), 'not-found', 'invalid');
      assert.deepEqual(await subject.children(''), ['DEVICE']);
    },
  },
  {
    name: 'a property that an object lacks is an error value beside the others',
    async run({ send }) {
      const keys = ['WPD_OBJECT_NAME', 'WPD_CONTACT_PAGER'] as const;
      const { values } = await send('WPD_COMMAND_OBJECT_PROPERTIES_GET', { objectId: 'DEVICE', keys });
      assert.equal(typeof plain(values.WPD_OBJECT_NAME), 'string');
      assert.ok(isFailure(errorOf(values.WPD_CONTACT_PAGER) ?? 0));
    },
  },
  {
    name: 'an id is a supported property that cannot be written',
    async run({ send }) {
      const { keys } = await send('WPD_COMMAND_OBJECT_PROPERTIES_GET_SUPPORTED', { objectId: 'DEVICE' });
      assert.ok(keys.includes('WPD_OBJECT_ID'));
      const { attributes } = await send('WPD_COMMAND_OBJECT_PROPERTIES_GET_ATTRIBUTES', {
        objectId: 'DEVICE',
        key: 'WPD_OBJECT_ID',
      });
      assert.equal(plain(attributes.WPD_PROPERTY_ATTRIBUTE_CAN_WRITE), false);
    },
  },
  {
    name: 'the capability commands agree with each other',
    async run({ send }) {
      assert.ok((await send(`${ASK}SUPPORTED_COMMANDS`, {})).commands.includes(START));
      assert.equal(typeof (await send(`${ASK}COMMAND_OPTIONS`, { command: START })).options, 'object');
      const everyObject: string[] = [];
      for (const category of (await send(`${ASK}SUPPORTED_FUNCTIONAL_CATEGORIES`, {})).categories) {
        everyObject.push(...(await send(`${ASK}FUNCTIONAL_OBJECTS`, { category })).objectIds);
        const [contentType] = (await send(`${ASK}SUPPORTED_CONTENT_TYPES`, { category })).contentTypes;
        const [format] = contentType ? (await send(`${ASK}SUPPORTED_FORMATS`, { contentType })).formats : [];
        const [key] = format ? (await send(`${ASK}SUPPORTED_FORMAT_PROPERTIES`, { format })).keys : [];
        if (key)
          assert.equal(typeof (await send(`${ASK}FIXED_PROPERTY_ATTRIBUTES`, { format, key })).attributes, 'object');
      }
      const all = await send(`${ASK}FUNCTIONAL_OBJECTS`, { category: 'WPD_FUNCTIONAL_CATEGORY_ALL' });
      assert.deepEqual([...all.objectIds].sort(), everyObject.sort());
      for (const event of (await send(`${ASK}SUPPORTED_EVENTS`, {})).events) {
        assert.equal(
          typeof plain((await send(`${ASK}EVENT_OPTIONS`, { event })).options.WPD_EVENT_OPTION_IS_BROADCAST_EVENT),
          'boolean',
        );
      }
    },
  },
  {
    name: 'a service command without a service is E_INVALIDARG',
    run: ({ send }) =>
      assert.rejects(send('WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_METHODS', {}), { code: 0x80070057 }),
  },
  {
    name: 'a write on a read-only connection is E_ACCESSDENIED',
    needs: ['write'],
    async run(subject) {
      await subject.reopen({ readOnly: true });
      assert.equal(subject.connection.readOnly, true);
      const [storage] = await subject.storages();
      await assert.rejects(subject.folder(storage, 'refused'), { code: 0x80070005 });
    },
  },
  {
    name: 'an aborted signal stops a command, and the next one works',
    async run(subject) {
      await rejectsWith(subject.send(START, { parentId: 'DEVICE' }, { signal: AbortSignal.abort() }), 'cancelled');
      assert.ok((await subject.children('DEVICE')).length > 0);
    },
  },
  {
    name: 'a closed connection refuses commands, and closes again quietly',
    async run(subject) {
      await subject.connection.close();
      await rejectsWith(subject.send(START, { parentId: 'DEVICE' }), 'disconnected');
      await subject.connection.close();
    },
  },
  {
    name: 'a file reads to its listed size, also after a read was abandoned',
    needs: ['files'],
    async run(subject) {
      const { id, size } = await subject.anyFile();
      const { context } = await subject.openRead(id);
      await subject.send('WPD_COMMAND_OBJECT_RESOURCES_READ', { context, length: 1 });
      await subject.send('WPD_COMMAND_OBJECT_RESOURCES_CLOSE', { context });
      assert.equal((await subject.read(id)).length, size);
    },
  },
  {
    name: 'a read after a seek gives the rest',
    needs: ['files', 'seek'],
    async run(subject) {
      const { id, size } = await subject.anyFile();
      assert.ok((await subject.read(id, size >> 1)).equals((await subject.read(id)).subarray(size >> 1)));
    },
  },
  {
    name: 'a bulk read gives what single reads give',
    needs: ['files', 'bulk'],
    async run(subject) {
      const objectIds = await subject.children((await subject.storages())[0]);
      const { context } = await subject.send(`${BULK}START`, { objectIds, keys: ['WPD_OBJECT_NAME'] });
      const names = new Map<string | undefined, string>();
      for (let more = true; more;) {
        const { values } = await subject.send(`${BULK}NEXT`, { context });
        for (const { WPD_OBJECT_ID: id, WPD_OBJECT_NAME: name } of values)
          if (asString(name)) names.set(asString(id), asString(name) as string);
        more = values.length > 0;
      }
      await subject.send(`${BULK}END`, { context });
      assert.ok(objectIds.length > 0);
      for (const id of objectIds) assert.equal(names.get(id), asString((await subject.values(id)).WPD_OBJECT_NAME));
    },
  },
];
