import { setImmediate as tick } from 'node:timers/promises';
import type { DeviceEvent } from '../../../src/protocol/driver';
import { errorOf } from '../../../src/protocol/values';
import { join, pattern, u32 } from './scripted/bytes';
import { idOf, ROOT } from './scripted/client';
import { OPERATIONS, refuse, type Operation } from './scripted/operations';
import { CAMERA, PHONE, without } from './scripted/profiles';
import { commandsDuring, setUp } from './scripted/set-up';
import { objectInfo, propertyList, type Store } from './scripted/store';

function fill(store: Store, count: number) {
  const folder = store.addFolder(`of ${count}`);
  for (let index = 0; index < count; index++) store.add({ name: `${index}.jpg`, parent: folder.handle, size: index });
  return folder;
}

test.each([2, 3000])('a folder of %i files is listed in two transactions', async (count) => {
  const { client, device, store } = await setUp();
  const folder = fill(store, count);
  await client.list(ROOT);
  const commands = await commandsDuring(device, async () => {
    const listed = await client.list(idOf(folder));
    expect(listed.map((values) => Number(values.WPD_OBJECT_SIZE))).toEqual([...Array(count).keys()]);
  });
  expect(commands).toEqual([0x1007, 0x9805]);
});

test.each<[string, Operation]>([
  ['ignores the depth', (device, [handle]) => OPERATIONS[0x9805](device, [handle, 0, 0, 0, 0])],
  ['is refused', () => refuse(0xa808)],
  ['lies about its count', ({ sendData }) => sendData(u32(0x7fffffff))],
  [
    'leaves objects out',
    ({ sendData, store }, [handle]) => sendData(propertyList(store.childrenOf(handle).slice(1), false)),
  ],
])('a listing is whole where the property list %s', async (_, operation) => {
  const { client, device, store } = await setUp();
  device.operations[0x9805] = operation;
  expect(await client.names(idOf(fill(store, 3)))).toEqual(['0.jpg', '1.jpg', '2.jpg']);
});

test('a device that ignores the depth is asked for a folder’s list only once', async () => {
  const { client, device, store } = await setUp();
  const depths: number[] = [];
  device.operations[0x9805] = (it, [handle, , , , depth]) => (
    depths.push(depth),
    OPERATIONS[0x9805](it, [handle, 0, 0, 0, 0])
  );
  for (const count of [2, 3]) await client.list(idOf(fill(store, count)));
  expect(depths.filter((depth) => depth === 1)).toHaveLength(1);
});

test('one object of fifty that cannot be described is an error beside the other 49', async () => {
  const { client, device, store } = await setUp(CAMERA);
  const folder = fill(store, 50);
  device.operations[0x1008] = (it, [handle]) => (handle === 9 ? refuse(0x2002) : OPERATIONS[0x1008](it, [handle]));
  const listed = await client.list(idOf(folder));
  expect(listed).toHaveLength(50);
  expect(listed.filter((values) => errorOf(values.WPD_OBJECT_SIZE)).map((values) => values.WPD_OBJECT_ID)).toEqual([
    'o9',
  ]);
});

test.each([undefined, 'whole storage', 'refused'] as const)(
  'the root lists only its own objects (%s)',
  async (root) => {
    for (const profile of [PHONE, CAMERA]) {
      const { client, device, store } = await setUp({ ...profile, root });
      device.storages.push(0x20001);
      fill(store, 3);
      store.add({ name: 'top' });
      store.add({ name: 'on the card', storage: 0x20001 });
      expect(await client.names(ROOT)).toEqual(['of 3', 'top']);
      expect(await client.names('s20001')).toEqual(['on the card']);
    }
  },
);

test.each([
  ['the storage', 0x10001],
  ['the object itself', 1],
  ['0xFFFFFFFF', 0xffffffff],
])('a top folder whose parent is given as %s belongs to the storage', async (_, parent) => {
  const { client, device, store } = await setUp(CAMERA);
  const folder = store.addFolder('DCIM');
  device.operations[0x1008] = () => device.sendData(objectInfo({ ...folder, parent }));
  expect(await client.describe(await client.ids(ROOT), ['WPD_OBJECT_PARENT_ID'])).toMatchObject([
    { WPD_OBJECT_PARENT_ID: ROOT },
  ]);
});

test.each<[string, number, Operation]>([
  ['lists none', 0x1004, ({ sendData }) => sendData(u32(0))],
  ['sends no list', 0x1004, () => {}],
  ['refuses to list them', 0x1004, () => refuse(0x2013)],
  ['refuses to describe them', 0x1005, () => refuse(0x200f)],
  ['lists an empty slot', 0x1004, ({ sendData }) => sendData(join(u32(1), u32(0x20000)))],
])('a locked device that %s opens with no storages, and has them once unlocked', async (_, code, operation) => {
  const { client, device } = await setUp();
  device.operations[code] = operation;
  expect(await client.ids('DEVICE')).toEqual([]);
  device.operations[code] = OPERATIONS[code];
  expect(await client.ids('DEVICE')).toEqual([ROOT]);
});

test.each([
  ['20240506T070809', new Date(2024, 4, 6, 7, 8, 9)],
  ['20240506T070809.5', new Date(2024, 4, 6, 7, 8, 9, 500)],
  ['20240506T070809Z', new Date('2024-05-06T07:08:09Z')],
  ['20240506T070809.0+0530', new Date('2024-05-06T01:38:09Z')],
  ['20240506T070809-0800', new Date('2024-05-06T15:08:09Z')],
  ['', undefined],
  ['20480000T000000', undefined],
  ['20230230T000000', undefined],
  ['00000101T000000', undefined],
  ['yesterday', undefined],
])('the date "%s" is read as %p, and harms nothing else', async (modified, expected) => {
  for (const profile of [PHONE, CAMERA]) {
    const { client, store } = await setUp(profile);
    const values = await client.values(idOf(store.add({ name: 'a', size: 3, modified })));
    expect([values.WPD_OBJECT_DATE_MODIFIED, values.WPD_OBJECT_SIZE]).toEqual([expected, 3n]);
  }
});

test('ObjectInfo with a size of 64 bits, as some Samsung phones send it, is understood', async () => {
  const { client, device, store } = await setUp(CAMERA);
  const item = store.add({ name: 'a.mp4', size: 5 });
  const info = objectInfo(item);
  device.operations[0x1008] = () => device.sendData(join(info.subarray(0, 12), u32(1), info.subarray(12)));
  expect(await client.values(idOf(item))).toMatchObject({ WPD_OBJECT_NAME: 'a.mp4', WPD_OBJECT_SIZE: 2n ** 32n + 5n });
});

test.each([PHONE, without(PHONE, 0x9805)])('tags are fetched when they are asked for', async (profile) => {
  const { client, store } = await setUp(profile);
  store.add({ name: 'a.mp3', format: 0x3009, tags: { 0xdc44: 'Title', 0xdc46: 'Artist', 0xdc89: 1234 } });
  store.add({ name: 'b' });
  const [track] = await client.describe(await client.ids(ROOT), ['WPD_MEDIA_ARTIST', 'WPD_MEDIA_DURATION']);
  expect(track).toMatchObject({ WPD_MEDIA_ARTIST: 'Artist', WPD_MEDIA_DURATION: 1234n });
});

test('the device tells its name, and its battery in per cent', async () => {
  const { client } = await setUp();
  await client.set('DEVICE', { WPD_DEVICE_FRIENDLY_NAME: 'Kitchen' });
  expect(await client.values('device')).toMatchObject({
    WPD_DEVICE_FRIENDLY_NAME: 'Kitchen',
    WPD_DEVICE_MODEL: 'Model',
    WPD_DEVICE_SERIAL_NUMBER: 'S123',
    WPD_DEVICE_POWER_LEVEL: 75,
  });
});

test('a thumbnail is a resource of the pictures that have one', async () => {
  const { client, store } = await setUp(CAMERA);
  const picture = idOf(store.add({ name: 'a.jpg', size: 9000, thumbnail: pattern(300) }));
  const plain = idOf(store.add({ name: 'b.txt' }));
  const keysOf = async (objectId: string) =>
    (await client.send('WPD_COMMAND_OBJECT_RESOURCES_GET_SUPPORTED', { objectId })).keys;
  expect(await keysOf(picture)).toEqual(['WPD_RESOURCE_DEFAULT', 'WPD_RESOURCE_THUMBNAIL']);
  expect(await keysOf(plain)).toEqual(['WPD_RESOURCE_DEFAULT']);
  expect(await client.download(picture, 'WPD_RESOURCE_THUMBNAIL')).toEqual(pattern(300));
  await expect(client.download(plain, 'WPD_RESOURCE_THUMBNAIL')).rejects.toThrow('has no thumbnail');
});

test('a persistent id that has not been seen is found by a walk', async () => {
  const { client, store } = await setUp();
  fill(store, 3);
  const persistentIds = ['{00000000-0000-0077-0000-000000000003}', '{00000000-0000-0077-0000-000000000009}', ROOT, '?'];
  const found = await client.send('WPD_COMMAND_COMMON_GET_OBJECT_IDS_FROM_PERSISTENT_UNIQUE_IDS', { persistentIds });
  expect(found.objectIds).toEqual(['o3', '', ROOT, '']);
});

describe.each([PHONE, CAMERA])('events in packets of $eventPacketSize bytes', (profile) => {
  test('are read with nobody listening, and make the driver ask again', async () => {
    const { client, device, store } = await setUp(profile);
    const item = store.add({ name: 'a', size: 1 });
    await client.list(ROOT);
    item.size = 2;
    await device.emit(0x4007, item.handle);
    await tick();
    expect((await client.values(idOf(item))).WPD_OBJECT_SIZE).toBe(2n);
  });

  test('reach a listener under WPD’s names', async () => {
    const { client, device } = await setUp(profile);
    const events: DeviceEvent[] = [];
    await client.connection.subscribe((event) => events.push(event));
    await device.emit(0x4002, 0x2a);
    await device.bus.send(Buffer.from('noise'), 'interrupt');
    await device.emit(0x4004, 0x20001);
    await device.emit(0xc001, 1, 2, 3);
    await tick();
    expect(events).toMatchObject([
      { event: 'WPD_EVENT_OBJECT_ADDED', parameters: { WPD_OBJECT_ID: 'o2A' } },
      { event: 'WPD_EVENT_OBJECT_ADDED', parameters: { WPD_OBJECT_ID: 's20001' } },
      { event: '{C0010000-5738-4FF2-8445-BE3126691059}', parameters: { WPD_PROPERTY_MTP_EXT_EVENT_PARAMS: [1, 2, 3] } },
    ]);
  });
});
