// While one small file is written and named, the device is already asked for the next.
import { setTimeout as sleep } from 'node:timers/promises';
import { download } from '../../../src';
import { Session } from '../../../src/drivers/mtp/session/session';
import type { Timing } from '../../../src/drivers/mtp/session/timing';
import { readTree, scratchFolder } from '../../support/files';
import { pattern } from './scripted/bytes';
import { idOf, MIB, ROOT } from './scripted/client';
import { OPERATIONS, refuse, type Operation } from './scripted/operations';
import { PHONE } from './scripted/profiles';
import { commandsDuring, openScripted, setUp } from './scripted/set-up';

const GET_OBJECT = 0x1009;
const asUsual = OPERATIONS[GET_OBJECT];
const FILES = { a: 'first', b: 'second', c: 'third', d: 'fourth' };

const ODD_ANSWERS: [string, Operation][] = [
  ['comes at once', asUsual],
  ['comes late', (device, parameters) => sleep(60).then(() => asUsual(device, parameters))],
  ['is "busy"', () => refuse(0x2019)],
  ['is far longer than listed', (device) => device.sendData(pattern(2 * MIB))],
];

/** Reads `a` and names `b` as the next, for which the device has `answer`, once. */
async function afterFirstFile(answer: Operation = asUsual, timing?: Partial<Timing>) {
  const { client, device, store } = await setUp(PHONE, timing);
  const [a, b, c] = Object.entries(FILES).map(([name, text]) => store.add({ name, data: Buffer.from(text) }));
  await client.list(ROOT);
  const asked = new Promise<void>((resolve) => {
    device.operations[GET_OBJECT] = (_, parameters) => {
      if (parameters[0] !== b.handle) return asUsual(device, parameters);
      device.operations[GET_OBJECT] = asUsual;
      resolve();
      return answer(device, parameters);
    };
  });
  const parameters = { objectId: idOf(a), key: 'WPD_RESOURCE_DEFAULT', mode: 0 } as const;
  const { context } = await client.send('WPD_COMMAND_OBJECT_RESOURCES_OPEN', parameters, { nextObjectId: idOf(b) });
  await client.send('WPD_COMMAND_OBJECT_RESOURCES_READ', { context, length: 1000 });
  await client.send('WPD_COMMAND_OBJECT_RESOURCES_CLOSE', { context });
  await asked;
  return { client, device, b, c };
}

test('the next file is asked for before it is opened, and only once', async () => {
  const { client, device, b } = await afterFirstFile();
  const commands = await commandsDuring(device, async () => expect(`${await client.download(idOf(b))}`).toBe(FILES.b));
  expect(commands).toEqual([]);
});

describe.each(ODD_ANSWERS)('when its answer %s', (_, answer) => {
  test('another file can be read instead', async () => {
    const { client, c } = await afterFirstFile(answer);
    expect(`${await client.download(idOf(c))}`).toBe(FILES.c);
  });

  test('the session can be closed', async () => {
    const { client, device } = await afterFirstFile(answer, { quiet: 100 });
    await client.connection.close();
    expect(device.inSession).toBe(false);
  });
});

test('an answer is not used after another command, nor when it is old', async () => {
  for (const isOld of [false, true]) {
    const { client, b } = await afterFirstFile(asUsual, { ahead: isOld ? 5 : 60_000 });
    await (isOld ? sleep(30) : client.list(ROOT));
    b.data = Buffer.from('SECOND');
    expect(`${await client.download(idOf(b))}`).toBe('SECOND');
  }
});

test.each(ODD_ANSWERS.slice(0, 3))('a download of a folder is whole when an answer %s', async (name, answer) => {
  const { device, scripted, store } = await openScripted(PHONE);
  const [, b] = Object.entries(FILES).map(([name, text]) => store.add({ name, data: Buffer.from(text) }));
  let asked = 0;
  scripted.operations[GET_OBJECT] = (_, parameters) =>
    (parameters[0] === b.handle && asked++ === 0 ? answer : asUsual)(scripted, parameters);
  const folder = scratchFolder();
  const commands = await commandsDuring(scripted, () => download(device, '/?', folder));
  expect(readTree(folder)).toEqual(FILES);
  expect(commands.filter((code) => code === GET_OBJECT)).toHaveLength(name === 'is "busy"' ? 5 : 4);
});

test.each([
  [{}, 3],
  [{ verify: true }, 0],
])('a download with %j asks ahead %i times', async (options, times) => {
  const { device, store } = await openScripted(PHONE);
  for (const [name, text] of Object.entries(FILES)) store.add({ name, data: Buffer.from(text) });
  const askAhead = jest.spyOn(Session.prototype, 'askAhead');
  await download(device, '/?', scratchFolder(), options);
  expect(askAhead).toHaveBeenCalledTimes(times);
  askAhead.mockRestore();
});

test('photos are asked for ahead too, each after the check of the one before, and each once', async () => {
  const { device, scripted, store } = await openScripted(PHONE);
  for (const name of 'abc') store.add({ name, size: 2 * MIB });
  const askAhead = jest.spyOn(Session.prototype, 'askAhead');
  const commands = await commandsDuring(scripted, () => download(device, '/?', scratchFolder()));
  expect(commands.slice(-6)).toEqual(Array(3).fill([GET_OBJECT, 0x9805]).flat());
  expect(askAhead).toHaveBeenCalledTimes(2);
  askAhead.mockRestore();
});

test.each([
  ['holds only files', false, 2],
  ['holds a folder', true, 0],
])('a walk asks for the next folder while it shows a large one that %s', async (_, hasFolder, times) => {
  const { device, scripted, store } = await openScripted(PHONE);
  for (const name of 'abc') {
    const parent = store.addFolder(name).handle;
    for (let index = 0; index < 100; index++) store.add({ name: `${index}`, parent });
    if (hasFolder) store.addFolder('inner', parent);
  }
  const askAhead = jest.spyOn(Session.prototype, 'askAhead');
  const paths = new Set();
  for await (const { path } of device.walk('/Internal storage')) paths.add(path);
  expect([paths.size, askAhead.mock.calls.length]).toEqual([store.items.size, times]);
  expect(scripted.commands.filter((code) => code === 0x1007)).toHaveLength(hasFolder ? 7 : 4);
  askAhead.mockRestore();
});
