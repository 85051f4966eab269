// Names and folders that a device refuses, changes or still remembers.
import { HR } from '../../../src/protocol/hresults';
import { pattern } from './scripted/bytes';
import { idOf, MIB, ROOT, type Client } from './scripted/client';
import { OPERATIONS, refuse } from './scripted/operations';
import { LOOK_ALIKE, PHONE, PLAYER, without, type Profile } from './scripted/profiles';
import { commandsDuring, setUp } from './scripted/set-up';

const LONG = '日'.repeat(90);
const CUT = '日'.repeat(85);

describe.each([
  ['waits until its answer is read', PHONE],
  ['reads on at once', { ...PHONE, buffersResponses: true }],
])('an Android that refuses a file and %s', (_, profile) => {
  test.each([5, 16_372, 300_000])('lives on after %i bytes for a folder that it cannot write', async (size) => {
    const { client, device, store } = await setUp(profile);
    const closed = store.addFolder('closed');
    device.unwritable.add(closed.handle);
    await client.upload('before', pattern(size));
    await expect(client.upload('a', pattern(size), { WPD_OBJECT_PARENT_ID: idOf(closed) })).rejects.toMatchObject({
      kind: 'access-denied',
      message: expect.stringContaining('that folder'),
    });
    await client.upload('after', pattern(size));
    expect(store.names).toEqual(['after', 'before', 'closed']);
  });

  test('lives on after a name of 270 bytes', async () => {
    const { client, store } = await setUp(profile);
    await client.upload(CUT, pattern(300_000));
    await expect(client.upload(LONG, pattern(300_000))).rejects.toMatchObject({
      kind: 'invalid',
      message: expect.stringContaining('270 bytes'),
    });
    await client.upload('after', pattern(300_000));
    expect(store.names).toEqual(['after', CUT]);
  });
});

test.each([
  ['a:b', false, 'invalid'],
  [LONG, false, 'invalid'],
  ['plain', true, 'access-denied'],
  ['a:b', true, 'access-denied'],
])('the folder %s that Android cannot make leaves no ghost (unwritable: %s)', async (name, isClosed, kind) => {
  const { client, device, store } = await setUp();
  if (isClosed) device.unwritable.add(0);
  await expect(client.mkdir(name)).rejects.toMatchObject({ kind });
  expect(store.names).toEqual([]);
});

test('a folder that stops taking files is tried again', async () => {
  const { client, device } = await setUp();
  await client.upload('a', pattern(5));
  device.unwritable.add(0);
  await expect(client.upload('b', pattern(5))).rejects.toMatchObject({ kind: 'failed' });
  await expect(client.upload('c', pattern(MIB))).rejects.toMatchObject({ kind: 'access-denied' });
});

test('a trial that is interrupted leaves nothing', async () => {
  for (let command = 1; command <= 9; command++) {
    const { client, device, store } = await setUp(LOOK_ALIKE);
    await client.list(ROOT);
    const controller = new AbortController();
    let count = 0;
    for (const [code, operation] of Object.entries(OPERATIONS))
      device.operations[+code] = (...request) => (++count === command && controller.abort(), operation(...request));
    const properties = { WPD_OBJECT_PARENT_ID: ROOT, WPD_OBJECT_ORIGINAL_FILE_NAME: LONG, WPD_OBJECT_SIZE: 5n };
    const creating = client.send(
      'WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_AND_DATA',
      { properties },
      controller,
    );
    await expect(creating).rejects.toThrow();
    expect([command, controller.signal.aborted, store.names]).toEqual([command, true, []]);
  }
});

describe('what has been proved is not tried again:', () => {
  test('a folder that we made, and a name like an earlier one', async () => {
    const { client, device } = await setUp(LOOK_ALIKE);
    const into = { WPD_OBJECT_PARENT_ID: await client.mkdir('né: one') };
    expect(await commandsDuring(device, () => client.upload('né: two', pattern(5), into))).toEqual([0x100c, 0x100d]);
  });

  test('and a player is sent no trial for a name that can land on nothing', async () => {
    const { client, device, store } = await setUp(PLAYER);
    store.add({ name: '01 Army of Me.mp3' });
    await client.upload('02 Jóga.mp3', pattern(5));
    expect(device.scanned).toEqual(['02 Jóga.mp3']);
  });
});

const altering = (alters: Profile['alters']): Profile => ({ ...PLAYER, alters });

describe.each([
  ['cuts a name to 255 bytes', LOOK_ALIKE, LONG, CUT],
  ['cuts a name to 63 characters', altering((name) => name.slice(0, 63)), 'x'.repeat(70), 'x'.repeat(63)],
  ['knows only ASCII', altering((name) => name.replace(/[^ -~]/g, '_')), 'Jóga', 'J_ga'],
  ['replaces what FAT forbids', altering((name) => name.replace(':', '_')), 'a:b', 'a_b'],
])('on a device that %s', (_, profile, name, changed) => {
  const upload = (client: Client) => client.upload(name, pattern(5));
  const mkdir = (client: Client) => client.mkdir(name);

  test.each([upload, mkdir])('%p fails, and leaves nothing', async (make) => {
    const { client, store } = await setUp(profile);
    await expect(make(client)).rejects.toMatchObject({ kind: 'invalid', message: expect.stringContaining(changed) });
    expect(store.names).toEqual([]);
  });

  test('a rename fails, and the file keeps its name', async () => {
    const { client, store } = await setUp(profile);
    expect(await client.rename(idOf(store.add({ name: 'old' })), name)).toBe(HR.ERROR_INVALID_NAME);
    expect([store.names, await client.names(ROOT)]).toEqual([['old'], ['old']]);
  });

  test('nothing lands on the file that has the changed name', async () => {
    const { client, store } = await setUp(profile);
    const [other, old] = [changed, 'old'].map((each) => store.add({ name: each, data: pattern(9) }));
    for (const make of [upload, mkdir]) await expect(make(client)).rejects.toMatchObject({ kind: 'invalid' });
    expect(await client.rename(idOf(old), name)).toBe(HR.ERROR_INVALID_NAME);
    expect([...store.items.values()]).toEqual([other, old]);
  });
});

test('a plain name that is changed is noticed too', async () => {
  const { client, store } = await setUp(altering((name) => name.slice(0, 12).toUpperCase()));
  await client.upload('short.jpg', pattern(5));
  await expect(client.upload('holiday-photo.jpg', pattern(5))).rejects.toMatchObject({ kind: 'invalid' });
  expect(store.names).toEqual(['SHORT.JPG']);
});

test.each([
  ['was listed', true, []],
  ['is new to us and holds a file', false, ['a.jpg']],
])('a folder that the device takes for one that %s is not deleted', async (_, isListed, files) => {
  const { client, device, store } = await setUp(without(PLAYER, 0x9808));
  if (!isListed) await client.list(ROOT);
  const folder = store.addFolder('HOLIDA~1');
  for (const name of files) store.add({ name, parent: folder.handle });
  device.operations[0x100c] = async () => (await device.receiveData(), [folder.storage, 0, folder.handle]);
  await expect(client.mkdir('holidays-2024')).rejects.toMatchObject({ kind: 'invalid' });
  expect(store.names).toEqual(['HOLIDA~1', ...files]);
});

test('a move to another storage does not land on a file there', async () => {
  const { client, device, store } = await setUp({ ...PHONE, forbids: undefined, alters: LOOK_ALIKE.alters });
  device.storages.push(0x20001);
  const objectIds = [idOf(store.add({ name: LONG }))];
  const moving = client.send('WPD_COMMAND_OBJECT_MANAGEMENT_MOVE_OBJECTS', { objectIds, folderId: 's20001' });
  expect((await moving).results).toEqual([HR.ERROR_INVALID_NAME]);
});

test('where no trial can be made, a name that may land on another is refused', async () => {
  const { client, store } = await setUp(without(LOOK_ALIKE, 0x100b));
  const other = store.add({ name: CUT, data: pattern(9) });
  await expect(client.upload(LONG, pattern(5))).rejects.toMatchObject({ kind: 'invalid' });
  expect([...store.items.values()]).toEqual([other]);
});

test('a trial whose name cannot be read back proves nothing', async () => {
  const { client, device, store } = await setUp(without(LOOK_ALIKE, 0x9805));
  const other = store.add({ name: CUT, data: pattern(9) });
  device.operations[0x1008] = (it, [handle]) =>
    handle === other.handle ? OPERATIONS[0x1008](it, [handle]) : refuse(0x2002);
  await expect(client.upload(LONG, pattern(5))).rejects.toMatchObject({ kind: 'invalid' });
  expect([...store.items.values()]).toEqual([other]);
});

test('a player that refuses the trial’s file for what it holds still gets the real one', async () => {
  const { client, device, store } = await setUp(without(PLAYER, 0x9808));
  device.operations[0x100d] = async (...request) => {
    await OPERATIONS[0x100d](...request);
    if (device.announced?.size === 1) refuse(0x2002);
  };
  await client.upload('What?.mp3', pattern(5));
  expect(store.names).toEqual(['What?.mp3']);
});

describe.each([
  ['a.jpg', 'a.jpg.'],
  ['a.jpg', ' a.jpg '],
  ['é', 'e\u0301'],
])('%j and %j, which a file system may take for one name', (name, twin) => {
  test('count as the same', async () => {
    const { client, store } = await setUp();
    store.add({ name });
    await expect(client.upload(twin, pattern(1))).rejects.toMatchObject({ kind: 'exists' });
  });

  test('are told apart on a storage that holds such a pair, where case still does not count', async () => {
    const { client, store } = await setUp();
    for (const each of [name, twin]) store.add({ name: each.replace(/a|(?=é|e)/, 'b') });
    store.add({ name });
    await client.upload(twin, pattern(1));
    await expect(client.upload(name.toUpperCase(), pattern(1))).rejects.toMatchObject({ kind: 'exists' });
  });
});

describe('an Android that remembers a name for a moment', () => {
  const SLOW = { ...PHONE, remembersFor: 40 };

  test('takes a new file, and a rename, into the name of one that stepped aside', async () => {
    const { client, store } = await setUp(SLOW);
    expect(await client.rename(idOf(store.add({ name: 'a' })), 'old')).toBe(0);
    const second = await client.upload('a', pattern(5));
    const third = await client.upload('part', pattern(9));
    expect([await client.rename(second, 'older'), await client.rename(third, 'a')]).toEqual([0, 0]);
    expect(store.named('a')?.size).toBe(9);
  });

  test('is not believed when it lists a renamed file under its old name', async () => {
    const { client, store } = await setUp({ ...PHONE, remembersFor: 60_000 });
    const [first] = ['a', 'b'].map((name) => idOf(store.add({ name })));
    await client.rename(first, 'c');
    expect(await client.names(ROOT)).toEqual(['c', 'b']);
  });

  test('is not believed when it lists a deleted file, and gives its name to another', async () => {
    const { client, store } = await setUp(SLOW);
    const [gone, other] = ['a', 'b'].map((name) => idOf(store.add({ name })));
    await client.remove(gone);
    expect(await client.ids(ROOT)).toEqual([other]);
    expect(await client.rename(other, 'a')).toBe(0);
  });

  test('gives an old file its name back after an upload broke off', async () => {
    const { client, store } = await setUp(SLOW);
    const upload = await client.create('a', 5 * MIB);
    await upload.write(pattern(2 * MIB));
    await upload.revert();
    expect(await client.rename(idOf(store.add({ name: 'old' })), 'a')).toBe(0);
  });

  test('is given up on in the end, and is asked only once for a name that we did not free', async () => {
    const { client, device, store } = await setUp({ ...PHONE, remembersFor: 60_000 }, { forgetting: 50 });
    const [gone, other] = ['a', 'b'].map((name) => idOf(store.add({ name })));
    await client.remove(gone);
    expect(await client.rename(other, 'a')).toBe(0x80042002);
    device.unwritable.add(0);
    expect(await commandsDuring(device, () => client.rename(other, 'c'))).toEqual([0x9804]);
  });
});
