import { header, join, matchesPattern, message, pattern } from './scripted/bytes';
import { idOf, MIB, ROOT } from './scripted/client';
import { CAMERA, PHONE, PLAYER, without } from './scripted/profiles';
import { commandsDuring, setUp } from './scripted/set-up';

const GIB4 = 2 ** 32;

describe.each([64, 512, 1024])('with packets of %i bytes', (packetSize) => {
  const around = (size: number) => [size - 13, size - 12, size - 11, size, size + 1];
  const sizes = [0, 1, ...[packetSize, 4096, 256 * 1024, MIB, 2 * MIB].flatMap(around)];

  test.each([
    ['a plain device', {}],
    ['a device that sends and expects the header on its own', { splitsHeaders: true }],
    ['a device that sends no empty packet', { omitsEmptyPacket: true }],
    ['a device that gives every length as 0xFFFFFFFF', { lengths: 'always unknown' }],
    ['one that does so with the header on its own', { lengths: 'always unknown', splitsHeaders: true }],
    ['one that does so and sends no empty packet', { lengths: 'always unknown', omitsEmptyPacket: true }],
  ] as const)('files around each boundary go to %s and come back', async (_, ways) => {
    const { client, store } = await setUp({ ...PHONE, packetSize, ...ways });
    for (const size of sizes) {
      const data = pattern(size);
      const id = await client.upload(`${size}`, data);
      expect([size, store.named(`${size}`)?.data?.equals(data)]).toEqual([size, true]);
      expect([size, (await client.download(id)).equals(data)]).toEqual([size, true]);
    }
  });

  test('an empty packet follows data that fills its last packet, and no other', async () => {
    const { client, device } = await setUp({ ...PHONE, packetSize });
    await client.upload('first', pattern(1));
    await client.upload('full', pattern(packetSize - 12));
    expect(device.bus.writes.slice(-2)).toEqual([packetSize, 0]);
    await client.upload('over', pattern(packetSize));
    expect(device.bus.writes.at(-1)).toBe(packetSize + 12);
  });
});

test('a download of up to 8 MiB is one transaction, and an upload after a folder’s first two', async () => {
  const { client, device, store } = await setUp();
  const file = store.add({ name: 'a', size: 8 * MIB });
  await client.upload('first', pattern(1));
  expect(await commandsDuring(device, () => client.download(idOf(file)))).toEqual([0x1009]);
  expect(await commandsDuring(device, () => client.upload('b', pattern(3 * MIB)))).toEqual([0x100c, 0x100d]);
});

test.each([
  ['with a short packet', 700],
  ['on a full packet, with the response behind it', 1012],
  ['after the header', 0],
  ['in a later read', 2 * MIB - 12],
])('data that ends before its length %s is an error', async (_, sent) => {
  const { client, device, store } = await setUp(without(PHONE, 0x101b, 0x95c1));
  const file = store.add({ name: 'a', size: sent + 5000 });
  device.operations[0x1009] = ({ bus, transaction }) =>
    bus.send(join(header(12 + file.size, 2, 0x1009, transaction), pattern(sent)));
  await expect(client.download(idOf(file))).rejects.toMatchObject({ kind: 'transient' });
  expect(await client.names(ROOT)).toEqual(['a']);
});

test.each([
  ['is listed', 5000],
  ['is listed as 4 GiB or more', GIB4],
])('data with no length that ends before what %s is an error', async (_, size) => {
  const { client, device, store } = await setUp({ ...CAMERA, lengths: 'always unknown' });
  device.operations[0x1009] = () => device.sendData(pattern(700));
  await expect(client.download(idOf(store.add({ name: 'a', size })))).rejects.toMatchObject({ kind: 'transient' });
});

test('a stray byte in place of an empty packet stays out of the file', async () => {
  const { client, store } = await setUp({ ...PHONE, sendsStrayByte: true });
  for (const size of [500, 4084, 256 * 1024 - 12])
    expect((await client.download(idOf(store.add({ name: 'a', size })))).equals(pattern(size))).toBe(true);
});

test('a file that ends with what looks like another response arrives whole', async () => {
  const { client, store } = await setUp({ ...PHONE, lengths: 'always unknown' });
  const data = join(pattern(500), message(3, 0x2001, 999));
  expect(await client.download(idOf(store.add({ name: 'a', data })))).toEqual(data);
});

test.each([
  ['64', PHONE],
  ['32', PLAYER],
])('a download runs from an offset to the end with %s-bit partial reads', async (_, profile) => {
  const { client, store } = await setUp(profile);
  const id = idOf(store.add({ name: 'a', size: 17 * MIB }));
  for (const offset of [1, 9 * MIB, 17 * MIB - 1, 17 * MIB]) {
    const stream = await client.open(id);
    await stream.seek(offset);
    const rest = await stream.rest();
    expect([rest.length, matchesPattern(rest, offset)]).toEqual([17 * MIB - offset, true]);
  }
});
