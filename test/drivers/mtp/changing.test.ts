import { kindOfHresult } from '../../../src/protocol/error-kinds';
import { HR } from '../../../src/protocol/hresults';
import { errorOf, type Values } from '../../../src/protocol/values';
import { pattern } from './scripted/bytes';
import { Client, connectTo, idOf, MIB, ROOT } from './scripted/client';
import { ScriptedDevice } from './scripted/device';
import { refuse } from './scripted/operations';
import { CAMERA, PHONE, PLAYER, without } from './scripted/profiles';
import { commandsDuring, setUp } from './scripted/set-up';

const MANAGE = 'WPD_COMMAND_OBJECT_MANAGEMENT';
const outcomes = ({ results }: { results: readonly number[] }) =>
  results.map((code) => (code ? kindOfHresult(code) : 'ok'));
const relocate = async (client: Client, verb: 'MOVE' | 'COPY', objectIds: string[], folderId: string) =>
  outcomes(await client.send(`${MANAGE}_${verb}_OBJECTS`, { objectIds, folderId }));
const remove = async (client: Client, objectIds: string[], options = 0) =>
  outcomes(await client.send(`${MANAGE}_DELETE_OBJECTS`, { objectIds, options }));

test('the root takes uploads, moves and copies, though each names it in its own way', async () => {
  const { client, store } = await setUp();
  const folder = store.addFolder('folder');
  const [moved, copied] = ['moved', 'copied'].map((name) => idOf(store.add({ name, parent: folder.handle })));
  await client.upload('sent', pattern(5));
  expect(await relocate(client, 'MOVE', [moved], ROOT)).toEqual(['ok']);
  expect(await relocate(client, 'COPY', [copied], ROOT)).toEqual(['ok']);
  expect((await client.names(ROOT)).sort()).toEqual(['copied', 'folder', 'moved', 'sent']);
  expect(await client.names(idOf(folder))).toEqual(['copied']);
});

test('a name that is taken, in any case, is refused before the device can overwrite it', async () => {
  const { client, store } = await setUp();
  const kept = store.add({ name: 'a.jpg', data: pattern(9) });
  const twin = idOf(store.add({ name: 'a.jpg', parent: store.addFolder('folder').handle }));
  const other = await client.upload('b.jpg', pattern(1));
  for (const name of ['a.jpg', 'A.JPG', 'b.jpg']) {
    await expect(client.upload(name, pattern(1))).rejects.toMatchObject({ kind: 'exists' });
  }
  expect(await relocate(client, 'MOVE', [twin], ROOT)).toEqual(['exists']);
  expect(await relocate(client, 'COPY', [twin], ROOT)).toEqual(['exists']);
  const results = await client.set(other, { WPD_OBJECT_ORIGINAL_FILE_NAME: 'a.jpg' });
  expect(errorOf(results.WPD_OBJECT_ORIGINAL_FILE_NAME)).toBe(HR.ERROR_ALREADY_EXISTS);
  expect(store.items.get(kept.handle)?.data).toEqual(pattern(9));
});

test('a name is free again once its file is gone, or where the device keeps case apart', async () => {
  const { client, store } = await setUp();
  const [lower, , gone] = ['a', 'A', 'gone'].map((name) => store.add({ name }));
  const fresh = await client.upload('temporary', pattern(1));
  store.remove(gone);
  await remove(client, [idOf(lower)]);
  await client.set(fresh, { WPD_OBJECT_ORIGINAL_FILE_NAME: 'a' });
  await client.upload('gone', pattern(1));
  expect(store.names).toEqual(['A', 'a', 'gone']);
});

test('a folder goes nowhere inside itself', async () => {
  const { client, store } = await setUp();
  const outer = store.addFolder('outer');
  const inner = idOf(store.addFolder('inner', outer.handle));
  expect(await relocate(client, 'COPY', [idOf(outer)], inner)).toEqual(['invalid']);
  expect(await relocate(client, 'MOVE', [idOf(outer)], idOf(outer))).toEqual(['invalid']);
});

test.each([0, 5, 9 * MIB])('a name that Android refuses is blamed on its character, at %i bytes', async (size) => {
  const { client, store } = await setUp();
  await expect(client.upload('a:b?.jpg', pattern(size))).rejects.toMatchObject({
    code: HR.ERROR_INVALID_NAME,
    message: expect.stringContaining('":"'),
  });
  await client.upload('next.jpg', pattern(5));
  expect(store.names).toEqual(['next.jpg']);
});

test.each(['a:b?.jpg', '😀 e\u0301.txt', 'x'.repeat(254)])('a device that takes the name %s gets it', async (name) => {
  const { client } = await setUp(PLAYER);
  expect(await client.download(await client.upload(name, pattern(5)))).toEqual(pattern(5));
  expect(await client.names(ROOT)).toEqual([name]);
});

test.each(['', '..', '../a', 'a\0b', 'x'.repeat(255)])('the name %j never reaches the device', async (name) => {
  const { client, device } = await setUp();
  await expect(client.upload(name, pattern(1))).rejects.toMatchObject({ code: HR.ERROR_INVALID_NAME });
  expect(device.commands).not.toContain(0x100c);
});

test('a full or read-only storage is told apart', async () => {
  const full = await setUp();
  full.device.freeBytes = 4;
  await expect(full.client.upload('a', pattern(5))).rejects.toMatchObject({ kind: 'full' });
  const locked = await setUp();
  locked.device.access = 1;
  await expect(locked.client.upload('a', pattern(5))).rejects.toThrow('read-only');
});

describe('a track', () => {
  const TRACK: Values = {
    WPD_OBJECT_NAME: 'Title',
    WPD_OBJECT_FORMAT: 'WPD_OBJECT_FORMAT_MP3',
    WPD_OBJECT_DATE_MODIFIED: new Date(2020, 0, 2, 3, 4, 5),
    WPD_MEDIA_ARTIST: 'Artist',
    WPD_MEDIA_DURATION: 61_000n,
    WPD_MEDIA_GENRE: 'not kept by the device',
    WPD_MUSIC_TRACK: 70_000,
  };
  const TAGS = { 0xdc44: 'Title', 0xdc46: 'Artist', 0xdc89: 61_000 };

  test.each([
    ['with SendObjectPropList', PLAYER, TAGS],
    ['without it', without(PLAYER, 0x9808), TAGS],
    [
      'that takes a title for the file’s name',
      { ...without(PLAYER, 0x9808), hasOneName: true },
      { 0xdc46: 'Artist', 0xdc89: 61_000 },
    ],
    ['that reads tags from the file', PHONE, {}],
  ])('keeps its name, date and the tags that fit on a device %s', async (_, profile, tags) => {
    const { client, store } = await setUp(profile);
    await client.upload('a.mp3', pattern(5), TRACK);
    expect(store.named('a.mp3')).toMatchObject({ format: 0x3009, modified: '20200102T030405' });
    expect(store.named('a.mp3')?.tags).toEqual(tags);
  });

  test('is two transactions once the player’s properties are known', async () => {
    const { client, device } = await setUp(PLAYER);
    await client.upload('a.mp3', pattern(5), TRACK);
    expect(await commandsDuring(device, () => client.upload('b.mp3', pattern(5), TRACK))).toEqual([0x9808, 0x100d]);
  });

  test('arrives though the player refuses property lists, or does not list its format', async () => {
    const { client, device, store } = await setUp(PLAYER);
    device.operations[0x9808] = async () => (await device.receiveData(), refuse(0xa806));
    await client.upload('a.flac', pattern(5), { ...TRACK, WPD_OBJECT_FORMAT: 'WPD_OBJECT_FORMAT_FLAC' });
    expect(store.named('a.flac')).toMatchObject({ format: 0x3000, size: 5 });
  });
});

test('the times of new files come from the device, in one transaction', async () => {
  const { client, device, store } = await setUp();
  const ids: string[] = [];
  for (let index = 0; index < 20; index++)
    ids.push(await client.upload(`${index}`, pattern(1), { WPD_OBJECT_DATE_MODIFIED: new Date(0) }));
  for (const item of store.items.values()) item.modified = '20300101T000000Z';
  const commands = await commandsDuring(device, async () => {
    const dates = (await client.describe(ids)).map((values) => values.WPD_OBJECT_DATE_MODIFIED);
    expect(dates).toEqual(ids.map(() => new Date('2030-01-01T00:00:00Z')));
  });
  expect(commands).toEqual([0x9805]);
});

test('the ids that mean "everything" to a device delete nothing', async () => {
  const { client, store } = await setUp();
  store.add({ name: 'a' });
  expect(await remove(client, ['oFFFFFFFF', 'o0', ROOT, 'DEVICE'], 1)).toEqual([
    'not-found',
    'not-found',
    'access-denied',
    'access-denied',
  ]);
  expect(store.names).toEqual(['a']);
});

describe('a camera that speaks only PTP', () => {
  test('is browsed and emptied', async () => {
    const { client, store } = await setUp(CAMERA);
    const dcim = store.addFolder('DCIM');
    const roll = store.addFolder('100CANON', dcim.handle);
    const picture = store.add({ name: 'IMG_1.JPG', parent: roll.handle, format: 0x3801, size: 70_000 });
    expect(await client.names(idOf(roll))).toEqual(['IMG_1.JPG']);
    expect((await client.download(idOf(picture))).equals(pattern(70_000))).toBe(true);
    expect(await remove(client, [idOf(dcim)])).toEqual(['not-empty']);
    expect(await remove(client, [idOf(dcim)], 1)).toEqual(['ok']);
    expect(store.names).toEqual([]);
  });

  test('lists only the commands that it has, and calls the rest not supported', async () => {
    const { client, store } = await setUp(CAMERA);
    const id = idOf(store.add({ name: 'a', size: 9 }));
    const { commands } = await client.send('WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_COMMANDS', {});
    expect(commands.filter((command) => /MANAGEMENT|SEEK/.test(command))).toEqual([`${MANAGE}_DELETE_OBJECTS`]);
    await expect(client.upload('b', pattern(1))).rejects.toMatchObject({ kind: 'unsupported' });
    await expect(relocate(client, 'MOVE', [id], ROOT)).rejects.toMatchObject({ kind: 'unsupported' });
    const results = await client.set(id, { WPD_OBJECT_ORIGINAL_FILE_NAME: 'b' });
    expect(errorOf(results.WPD_OBJECT_ORIGINAL_FILE_NAME)).toBe(HR.E_NOTIMPL);
  });
});

describe('raw operations', () => {
  const RAW = 'WPD_COMMAND_MTP_EXT';

  test('pass through with data either way, and give the device’s own response', async () => {
    const { client, device } = await setUp({ ...PHONE, operations: [...PHONE.operations, 0x9101, 0x9102] });
    let kept = Buffer.alloc(0);
    device.operations[0x9101] = async (_, [number]) => ((kept = await device.receiveData()), [number + 1]);
    device.operations[0x9102] = () => device.sendData(kept);
    expect(await client.send(`${RAW}_GET_SUPPORTED_VENDOR_OPCODES`, {})).toEqual({
      operations: [0x95c1, 0x95c2, 0x95c3, 0x95c4, 0x95c5, 0x9101, 0x9102],
    });

    const out = await client.send(`${RAW}_EXECUTE_COMMAND_WITH_DATA_TO_WRITE`, {
      operation: 0x9101,
      parameters: [6],
      size: 500n,
    });
    await client.send(`${RAW}_WRITE_DATA`, { context: out.context, length: 500, data: pattern(500) });
    expect(await client.send(`${RAW}_END_DATA_TRANSFER`, out)).toEqual({ response: 0x2001, parameters: [7] });

    const { context, size } = await client.send(`${RAW}_EXECUTE_COMMAND_WITH_DATA_TO_READ`, { operation: 0x9102 });
    expect([size, (await client.send(`${RAW}_READ_DATA`, { context, length: 999 })).data]).toEqual([
      500n,
      pattern(500),
    ]);
    await client.send(`${RAW}_END_DATA_TRANSFER`, { context });

    expect(await client.send(`${RAW}_EXECUTE_COMMAND_WITHOUT_DATA_PHASE`, { operation: 0x9999 })).toMatchObject({
      response: 0x2005,
    });
  });

  test.each([{ operation: 0x1003 }, { operation: 0x10000 }, { operation: 0x9101, parameters: [1, 2, 3, 4, 5, 6] }])(
    'refuse %j',
    async (request) => {
      const { client } = await setUp();
      await expect(client.send(`${RAW}_EXECUTE_COMMAND_WITHOUT_DATA_PHASE`, request)).rejects.toMatchObject({
        kind: 'invalid',
      });
    },
  );
});

test('the trace gets one line for each transaction', async () => {
  const device = new ScriptedDevice(PHONE);
  const lines: string[] = [];
  const client = new Client(await connectTo(device, { onWire: (line) => lines.push(line) }));
  await client.upload('a', pattern(5));
  await client.connection.close();
  expect(lines).toHaveLength(device.commands.length);
  expect(lines).toContainEqual(expect.stringMatching(/^SendObject\(\) OK, 5 bytes, [\d.]+ ms$/));
});
