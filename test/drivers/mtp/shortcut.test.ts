// A camera describes its files one by one, so a listing is a series of small transactions.
import { setTimeout as sleep } from 'node:timers/promises';
import { header, pattern } from './scripted/bytes';
import { Client, connectTo, idOf, MIB, ROOT } from './scripted/client';
import { ScriptedDevice } from './scripted/device';
import { OPERATIONS, refuse, type Operation } from './scripted/operations';
import { CAMERA } from './scripted/profiles';
import { commandsDuring, setUp } from './scripted/set-up';
import { objectInfo } from './scripted/store';

const GET_OBJECT_INFO = 0x1008;
const NAMES = Array.from({ length: 12 }, (_, index) => `IMG_${index}.jpg`);
const asUsual = OPERATIONS[GET_OBJECT_INFO];

/** The camera answers for the photo at `index` in an odd way, the first time only. */
function script(device: ScriptedDevice, index: number, odd: Operation) {
  const { handle } = NAMES.map((name) => device.store.add({ name, size: 10 }))[index];
  let asked = 0;
  device.operations[GET_OBJECT_INFO] = (_, parameters) =>
    (parameters[0] === handle && asked++ === 0 ? odd : asUsual)(device, parameters);
}

const infoOf = (device: ScriptedDevice, handle: number) => objectInfo(device.store.items.get(handle)!);

const ODD_ANSWERS: [string, Operation, extraQuestions: number][] = [
  ['comes late', (device, parameters) => sleep(60).then(() => asUsual(device, parameters)), 0],
  [
    'is confirmed late',
    async (device, parameters) => {
      await asUsual(device, parameters);
      await sleep(60);
    },
    0,
  ],
  [
    'has its header on its own',
    async (device, [handle]) => {
      const info = infoOf(device, handle);
      await device.bus.send(header(12 + info.length, 2, GET_OBJECT_INFO, device.transaction));
      await device.bus.send(info);
    },
    0,
  ],
  [
    'is far longer than usual',
    (device, [handle]) => device.sendData(Buffer.concat([infoOf(device, handle), Buffer.alloc(100_000)])),
    0,
  ],
  ['is "busy"', () => refuse(0x2019), 1],
  [
    'is taken back after its data',
    async (device, [handle]) => {
      await device.sendData(objectInfo({ ...device.store.items.get(handle)!, name: 'wrong' }));
      refuse(0x2019);
    },
    1,
  ],
];

describe.each([0, 5, NAMES.length - 1])('at photo %i', (index) => {
  test.each(ODD_ANSWERS)('a listing is whole and in order when an answer %s', async (_, odd, extraQuestions) => {
    const { client, device } = await setUp({ ...CAMERA, packetSize: 512 });
    script(device, index, odd);
    const commands = await commandsDuring(device, async () => expect(await client.names(ROOT)).toEqual(NAMES));
    expect(commands.filter((code) => code === GET_OBJECT_INFO)).toHaveLength(NAMES.length + extraQuestions);
  });
});

test('transaction ids go up by one through a series and its interruptions', async () => {
  const { client, device } = await setUp(CAMERA);
  script(device, 5, ODD_ANSWERS[0][1]);
  const [idBefore, countBefore] = [device.transaction, device.commands.length];
  await client.names(ROOT);
  expect(device.transaction - idBefore).toBe(device.commands.length - countBefore);
});

test('an abort stops the questions, and the device then works as before', async () => {
  const { client, device } = await setUp(CAMERA);
  const controller = new AbortController();
  script(device, 5, (_, parameters) => {
    controller.abort();
    return asUsual(device, parameters);
  });
  const { signal } = controller;
  const listing = client.send('WPD_COMMAND_OBJECT_ENUMERATION_START_FIND', { parentId: ROOT }, { signal });
  await expect(listing).rejects.toMatchObject({ kind: 'cancelled' });
  expect(device.commands.filter((code) => code === GET_OBJECT_INFO)).toHaveLength(6);
  expect(await client.names(ROOT)).toEqual(NAMES);
});

test('an unplug ends the listing', async () => {
  const { client, device } = await setUp(CAMERA);
  script(device, 5, () => device.bus.unplug());
  await expect(client.names(ROOT)).rejects.toMatchObject({ kind: 'disconnected' });
});

test('closing in the middle of a long listing ends it, and closes the session', async () => {
  const { client, device, store } = await setUp(CAMERA, { tidying: 1500, quiet: 60_000, grace: 60_000 });
  for (let count = 0; count < 2000; count++) store.add({ name: `${count}`, size: 10 });
  let closing: Promise<void> | undefined;
  device.operations[GET_OBJECT_INFO] = async (_, parameters) => {
    closing ??= client.connection.close();
    await sleep(2);
    return asUsual(device, parameters);
  };
  await expect(client.names(ROOT)).rejects.toMatchObject({ kind: 'disconnected' });
  await closing;
  expect(device.commands.at(-1)).toBe(0x1003);
});

test('the trace has a line for each photo, however it was answered', async () => {
  const device = new ScriptedDevice(CAMERA);
  script(device, 5, ODD_ANSWERS[0][1]);
  const lines: string[] = [];
  const client = new Client(await connectTo(device, { onWire: (line) => lines.push(line) }));
  await client.names(ROOT);
  await client.connection.close();
  const handles = lines.flatMap((line) => /^GetObjectInfo\((\w+)\) OK, \d+ bytes/.exec(line)?.[1] ?? []).map(Number);
  expect(handles).toEqual([...device.store.items.keys()]);
});

test.each([0, 99, 101, 4000, 100_000, 3 * MIB])('a file listed with 100 bytes gives all its %i', async (size) => {
  const { client, store } = await setUp(CAMERA);
  const file = store.add({ name: 'a', size: 100 });
  await client.list(ROOT);
  file.size = size;
  expect((await client.download(idOf(file))).equals(pattern(size))).toBe(true);
});
