import { setTimeout as sleep } from 'node:timers/promises';
import { TIMING } from '../../../src/drivers/mtp/session/timing';
import { header, join, message, pattern } from './scripted/bytes';
import { Client, connectTo, idOf, MIB, ROOT } from './scripted/client';
import { ScriptedDevice } from './scripted/device';
import { never, OPERATIONS, refuse } from './scripted/operations';
import { CAMERA, CANON, PHONE, PLAYER, without } from './scripted/profiles';
import { attach, setUp } from './scripted/set-up';

const [CANCEL, RESET, STATUS] = [0x64, 0x66, 0x67];
const WHOLE_ONLY = without(PHONE, 0x101b, 0x95c1);

describe('opening', () => {
  test('OpenSession comes first, with the transaction id 0 that a Kindle insists on', async () => {
    const { device, client } = await setUp();
    expect(device.commands).toEqual([0x1002, 0x1001]);
    expect(device.requests).toEqual([]);
    await client.connection.close();
    expect(device.inSession).toBe(false);
  });

  test('a session that is already open is closed, and a new one opened', async () => {
    const device = Object.assign(new ScriptedDevice(PHONE), { inSession: true });
    expect(await (await attach(device)).ids('DEVICE')).toEqual([ROOT]);
    expect(device.commands.slice(0, 5)).toEqual([0x1002, 0x1001, 0x1003, 0x1002, 0x1001]);
  });

  test('a session that cannot be closed is used as it is', async () => {
    const device = Object.assign(new ScriptedDevice({ ...PHONE, ignoresCancel: true }), { inSession: true });
    device.operations[0x1003] = () => refuse(0x2002);
    expect(await (await attach(device)).ids('DEVICE')).toEqual([ROOT]);
  });

  test('a device that takes the command and never answers is reset once, reported, and let go of', async () => {
    const device = new ScriptedDevice(PHONE);
    device.operations[0x1002] = never;
    await expect(connectTo(device)).rejects.toMatchObject({ kind: 'not-responding' });
    expect([device.requests, device.bus.closed]).toEqual([[RESET], true]);
  });

  test('a phone whose server starts 25 s late is waited for, and its uploads work', async () => {
    jest.useFakeTimers({ doNotFake: ['queueMicrotask', 'nextTick', 'performance'] });
    const device = new ScriptedDevice(PHONE, new Promise((start) => setTimeout(start, 25_000)));
    const attaching = attach(device, { opening: TIMING.opening });
    await jest.advanceTimersByTimeAsync(26_000).finally(() => jest.useRealTimers());
    await (await attaching).upload('a', pattern(5));
    expect([device.requests, device.store.names]).toEqual([[], ['a']]);
  });

  test('a phone that takes no command in all that time is not reset, and works once it is ready', async () => {
    let start = () => {};
    const device = new ScriptedDevice(PHONE, new Promise<void>((resolve) => (start = resolve)));
    await expect(connectTo(device)).rejects.toMatchObject({ kind: 'not-responding' });
    start();
    await (await attach(device)).upload('a', pattern(5));
    expect(device.requests).toEqual([]);
  });

  test('a phone that is still at work for a program that left is waited for', async () => {
    const device = new ScriptedDevice(PHONE);
    const first = new Client(await connectTo(device));
    const controller = new AbortController();
    let finish = () => {};
    device.operations[0x1007] = async (...request) => {
      device.operations[0x1007] = OPERATIONS[0x1007];
      await new Promise<void>((resolve) => ((finish = resolve), controller.abort()));
      return OPERATIONS[0x1007](...request);
    };
    const find = first.send('WPD_COMMAND_OBJECT_ENUMERATION_START_FIND', { parentId: ROOT }, controller);
    await expect(find).rejects.toMatchObject({ kind: 'cancelled' });
    await first.connection.close();
    setTimeout(finish, 20);
    await (await attach(device, { opening: 5000 })).upload('a', pattern(5));
    expect(device.requests).toEqual([]);
  });
});

describe('after a program was killed', () => {
  /** Plays the part of the program: sends these, and is gone. */
  async function leave(device: ScriptedDevice, ...writes: Buffer[]) {
    for (const bytes of writes) await device.bus.transfer('out', bytes).done;
    device.bus.transfer('in', Buffer.alloc(1024));
    await sleep(1);
    device.bus.abandon();
  }

  test.each([
    ['a phone in a long download', PHONE, 500 * MIB, [CANCEL, STATUS, STATUS]],
    ['a phone near the end of one', PHONE, MIB, []],
    ['a phone with only its response left', PHONE, 10, []],
    ['a camera that takes no cancel', { ...CAMERA, ignoresCancel: true }, 50 * MIB, [CANCEL, STATUS]],
  ])('%s opens', async (_, profile, size, requests) => {
    const device = Object.assign(new ScriptedDevice(profile), { inSession: true });
    await leave(device, message(1, 0x1009, 7, [device.store.add({ name: 'a', size }).handle]));
    expect(await (await attach(device)).names(ROOT)).toEqual(['a']);
    expect(device.requests).toEqual(requests);
  });

  test.each([
    ['a phone', PHONE, []],
    ['a player that waits for every byte', { ...PLAYER, splitsHeaders: false }, [RESET]],
  ])('%s in an upload opens', async (_, profile, requests) => {
    const device = Object.assign(new ScriptedDevice(profile), { inSession: true });
    device.announced = device.store.add({ name: 'part', size: MIB });
    await leave(device, message(1, 0x100d, 7), join(header(12 + MIB, 2, 0x100d, 7), pattern(4084)));
    const client = await attach(device);
    expect(await client.download(await client.upload('b', pattern(9)))).toEqual(pattern(9));
    expect(device.requests).toEqual(requests);
  });
});

describe('a download that is given up', () => {
  test.each([
    ['is never cancelled on a phone', PHONE, 500 * MIB, []],
    ['is never cancelled on a camera with partial reads', CANON, 500 * MIB, []],
    [
      'far from its end is otherwise cancelled and drained, with no reset',
      WHOLE_ONLY,
      500 * MIB,
      [CANCEL, STATUS, STATUS],
    ],
    ['near its end is read to the end', WHOLE_ONLY, 8 * MIB, []],
    ['on a device that takes no cancel is drained', { ...WHOLE_ONLY, ignoresCancel: true }, 50 * MIB, [CANCEL, STATUS]],
  ])('%s', async (_, profile, size, requests) => {
    const { client, device, store } = await setUp(profile);
    const stream = await client.open(idOf(store.add({ name: 'big', size })));
    await stream.read();
    await stream.close();
    expect(device.requests).toEqual(requests);
    expect(await client.download(idOf(store.add({ name: 'b', size: 700 })))).toEqual(pattern(700));
  });

  test('is not cancelled when the phone pauses in the rest', async () => {
    const { client, device, store } = await setUp();
    const stream = await client.open(idOf(store.add({ name: 'big', size: 500 * MIB })));
    await stream.read();
    device.onProgress = (bytes) => (bytes > 4 * MIB && bytes < 4.2 * MIB ? sleep(60) : undefined);
    await stream.close();
    expect([await client.names(ROOT), device.requests]).toEqual([['big'], []]);
  });

  test('by an abort rejects, and the next command works', async () => {
    const { client, device, store } = await setUp();
    const stream = await client.open(idOf(store.add({ name: 'big', size: 500 * MIB })));
    const controller = new AbortController();
    device.onProgress = (bytes) => void (bytes > MIB / 2 && controller.abort());
    await expect(stream.read(controller.signal)).rejects.toMatchObject({ kind: 'cancelled' });
    await stream.close();
    expect(await client.names(ROOT)).toEqual(['big']);
  });

  test('and is too long to drain at once is drained before the next command', async () => {
    const { client, device, store } = await setUp({ ...WHOLE_ONLY, ignoresCancel: true }, { tidying: 5, quiet: 200 });
    const stream = await client.open(idOf(store.add({ name: 'big', size: 12 * MIB })));
    await stream.read();
    let sent = 0;
    device.onProgress = (bytes) => sleep(1, void (sent = bytes));
    await stream.close();
    expect(sent).toBeLessThan(11 * MIB);
    expect(await client.names(ROOT)).toEqual(['big']);
  });
});

describe.each([
  ['a phone', PHONE],
  ['a player that keeps what it got', PLAYER],
])('on %s nothing is left of an upload', (_, profile) => {
  test.each([
    ['before any data', 5 * MIB, 0],
    ['in the middle', 5 * MIB, 2 * MIB],
    ['with all of it written', 2 * MIB, 2 * MIB],
    ['that is small', 10, 10],
  ])('reverted %s', async (_, size, written) => {
    const { client, store } = await setUp(profile);
    const upload = await client.create('a', size);
    await upload.write(pattern(written));
    await upload.revert();
    await client.upload('b', pattern(5));
    expect(store.names).toEqual(['b']);
  });

  test('that is open when the connection closes', async () => {
    const { client, store, device } = await setUp(profile);
    await (await client.create('a', 5 * MIB)).write(pattern(2 * MIB));
    await client.connection.close();
    expect([store.names, device.inSession]).toEqual([[], false]);
  });

  test('that is committed short', async () => {
    const { client, store } = await setUp(profile);
    const upload = await client.create('a', 5 * MIB);
    await upload.write(pattern(2 * MIB));
    await expect(upload.commit()).rejects.toMatchObject({ kind: 'invalid' });
    expect(store.names).toEqual([]);
  });

  test('that the device breaks off by stalling', async () => {
    const { client, store, device } = await setUp(profile);
    device.onProgress = (bytes) => void (bytes > MIB && device.breakOff());
    await expect(client.upload('a', pattern(9 * MIB))).rejects.toMatchObject({ kind: 'transient' });
    await client.upload('b', pattern(5));
    expect(store.names).toEqual(['b']);
  });
});

test.each([
  ['at once', 0],
  ['in the middle', MIB],
])('an answer to an upload that comes %s is read only after the queued data is withdrawn', async (_, taken) => {
  const { client, device, store } = await setUp(PHONE, { data: 50 });
  await client.upload('first', pattern(1));
  device.onProgress = (bytes) => void (bytes > taken + 1000 && refuse(0x200c));
  await expect(client.upload('a', pattern(9 * MIB))).rejects.toMatchObject({ kind: 'full' });
  await client.upload('b', pattern(5));
  expect([store.names, device.requests]).toEqual([['b', 'first'], []]);
});

test('an upload that is aborted before the phone takes its command sends no cancel', async () => {
  const { client, device } = await setUp();
  await client.upload('first', pattern(1));
  const controller = new AbortController();
  device.operations[0x100c] = (...request) => {
    device.ready = sleep(20).then(() => (controller.abort(), sleep(150)));
    return OPERATIONS[0x100c](...request);
  };
  const upload = await client.create('a', 9 * MIB);
  await expect(upload.write(pattern(2 * MIB), controller.signal)).rejects.toMatchObject({ kind: 'cancelled' });
  await upload.revert();
  expect(device.requests).toEqual([]);
});

test('an upload to a phone that another program has reset ends within the limit for data, with the cure', async () => {
  const { client, device } = await setUp(PHONE, { data: 50 });
  device.isDeaf = true;
  await expect(client.upload('a', pattern(5))).rejects.toMatchObject({
    kind: 'not-responding',
    advice: expect.stringContaining('unplug'),
  });
});

test('the late answer to an aborted command is not taken for the next one’s', async () => {
  const { client, device, store } = await setUp();
  const [slow, other] = [store.addFolder('slow'), store.addFolder('other')];
  store.add({ name: 'in slow', parent: slow.handle });
  store.add({ name: 'in other', parent: other.handle });
  await client.list(ROOT);
  const controller = new AbortController();
  let release = () => {};
  device.operations[0x1007] = async (...request) => {
    device.operations[0x1007] = OPERATIONS[0x1007];
    await new Promise<void>((resolve) => ((release = resolve), controller.abort()));
    return OPERATIONS[0x1007](...request);
  };
  const find = client.send('WPD_COMMAND_OBJECT_ENUMERATION_START_FIND', { parentId: idOf(slow) }, controller);
  await expect(find).rejects.toMatchObject({ kind: 'cancelled' });
  const next = client.names(idOf(other));
  setTimeout(release, 20);
  expect(await next).toEqual(['in other']);
});

test('a busy camera is asked again', async () => {
  const { client, device } = await setUp(CAMERA);
  device.operations[0x1004] = () => ((device.operations[0x1004] = OPERATIONS[0x1004]), refuse(0x2019));
  expect(await client.ids('DEVICE')).toEqual([ROOT]);
});

test('a device that falls silent in a download is reported', async () => {
  const { client, device, store } = await setUp(PHONE, { data: 50, tidying: 50 });
  const file = store.add({ name: 'a', size: 5 * MIB });
  device.onProgress = (bytes) => (bytes > MIB ? never() : undefined);
  await expect(client.download(idOf(file))).rejects.toMatchObject({ kind: 'not-responding' });
});

test.each(['download', 'upload'])('an unplug in the middle of an %s is an error and an event', async (direction) => {
  const { client, device, store } = await setUp();
  const events: string[] = [];
  await client.connection.subscribe(({ event }) => events.push(event));
  device.onProgress = (bytes) => void (bytes > MIB && device.bus.unplug());
  const work =
    direction === 'upload'
      ? client.upload('a', pattern(9 * MIB))
      : client.download(idOf(store.add({ name: 'a', size: 9 * MIB })));
  await expect(work).rejects.toMatchObject({ kind: 'disconnected' });
  await expect(client.ids('DEVICE')).rejects.toMatchObject({ kind: 'disconnected' });
  expect(events).toEqual(['WPD_EVENT_DEVICE_REMOVED']);
});

test.each([
  ['an operation where there is one, since the request would leave Android deaf', PHONE, []],
  ['else the request', CAMERA, [RESET]],
])('a reset that is asked for is %s, and a new session follows', async (_, profile, requests) => {
  const { client, device } = await setUp(profile);
  await client.send('WPD_COMMAND_COMMON_RESET_DEVICE', {});
  expect([device.requests, device.commands.includes(0x1010)]).toEqual([requests, requests.length === 0]);
  expect(await client.ids('DEVICE')).toEqual([ROOT]);
});
