import { setTimeout as sleep } from 'node:timers/promises';
import { header, join, message, pattern } from './scripted/bytes';
import { connectTo, idOf, MIB, ROOT } from './scripted/client';
import { ScriptedDevice } from './scripted/device';
import { OPERATIONS, refuse } from './scripted/operations';
import { CAMERA, PHONE, PLAYER } from './scripted/profiles';
import { attach, setUp } from './scripted/set-up';

const [CANCEL, RESET, STATUS] = [0x64, 0x66, 0x67];
const never = () => new Promise<void>(() => {});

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
    expect(device.commands.slice(0, 4)).toEqual([0x1002, 0x1003, 0x1002, 0x1001]);
  });

  test('a session that cannot be closed is used as it is', async () => {
    const device = Object.assign(new ScriptedDevice({ ...PHONE, ignoresCancel: true }), { inSession: true });
    device.operations[0x1003] = () => refuse(0x2002);
    expect(await (await attach(device)).ids('DEVICE')).toEqual([ROOT]);
  });

  test('a device that never answers is reported, and let go of', async () => {
    const device = new ScriptedDevice(PHONE);
    device.operations[0x1002] = never;
    await expect(connectTo(device)).rejects.toMatchObject({ kind: 'not-responding' });
    expect(device.bus.closed).toBe(true);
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
    ['far from its end is cancelled and drained, with no reset', PHONE, 500 * MIB, [CANCEL, STATUS, STATUS]],
    ['near its end is read to the end', PHONE, 6 * MIB, []],
    ['on a device that takes no cancel is drained', { ...PHONE, ignoresCancel: true }, 50 * MIB, [CANCEL, STATUS]],
  ])('%s', async (_, profile, size, requests) => {
    const { client, device, store } = await setUp(profile);
    const stream = await client.open(idOf(store.add({ name: 'big', size })));
    await stream.read();
    await stream.close();
    expect(device.requests).toEqual(requests);
    expect(await client.download(idOf(store.add({ name: 'b', size: 700 })))).toEqual(pattern(700));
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
    const { client, device, store } = await setUp({ ...PHONE, ignoresCancel: true }, { tidying: 5, quiet: 200 });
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

test('an early answer to an upload is heard while the data is stuck', async () => {
  const { client, device } = await setUp();
  device.onProgress = (bytes) => void (bytes > MIB && refuse(0x200c));
  await expect(client.upload('a', pattern(9 * MIB))).rejects.toMatchObject({ kind: 'full' });
  // Once its answer is read, it can take queued data for a command before the driver has withdrawn that.
  expect(device.complaints.splice(0).filter((complaint) => !complaint.includes('no command'))).toEqual([]);
  expect(await client.names(ROOT)).toEqual([]);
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

test('a reset is sent when it is asked for, and a new session follows', async () => {
  const { client, device } = await setUp();
  await client.send('WPD_COMMAND_COMMON_RESET_DEVICE', {});
  expect(device.requests).toEqual([RESET]);
  expect(await client.ids('DEVICE')).toEqual([ROOT]);
});
