// Files that must come in parts, and what may be said of their length.
import { join, matchesPattern, pattern, patternAt, u16, u32 } from './scripted/bytes';
import { idOf, MIB, ROOT } from './scripted/client';
import { never, OPERATIONS, refuse } from './scripted/operations';
import { CAMERA, CANON, GALAXY, NIKON, PHONE, without } from './scripted/profiles';
import { commandsDuring, setUp } from './scripted/set-up';
import { objectInfo, propertyList } from './scripted/store';

const GIB4 = 2 ** 32;

describe('a camera that refuses a large file whole', () => {
  test.each([
    ['with an answer', OPERATIONS[0x1009]],
    ['with a stall', (device) => device.breakOff()],
  ] as [string, (typeof OPERATIONS)[0]][])('%s sends it in parts, and is not asked again', async (_, operation) => {
    const { client, device, store } = await setUp(CANON);
    device.operations[0x1009] = operation;
    const [first, second] = ['a', 'b'].map((name) => idOf(store.add({ name, size: 3 * MIB + 1 })));
    expect((await client.download(first)).equals(pattern(3 * MIB + 1))).toBe(true);
    expect(await commandsDuring(device, () => client.download(second))).toEqual([0x1008, ...Array(4).fill(0x101b)]);
    device.operations[0x1009] = OPERATIONS[0x1009];
    const smaller = idOf(store.add({ name: 'c', size: 2 * MIB }));
    expect(await commandsDuring(device, () => client.download(smaller))).toEqual([0x1008, 0x1009]);
  });

  test('and in parts too fails with the first answer, and nothing is learnt from that', async () => {
    const { client, device, store } = await setUp(CANON);
    device.operations[0x101b] = () => refuse(0x2002);
    const id = idOf(store.add({ name: 'a', size: 4 * MIB }));
    for (let run = 0; run < 2; run++)
      await expect(client.download(id)).rejects.toThrow('GetObject answered IncompleteTransfer');
  });
});

describe('a file of more than 8 MiB', () => {
  test.each([
    ['as it is listed', 16 * MIB, 0],
    ['whose last part would fill its last packet', 8 * MIB + 500, 0],
    ['a byte longer than it is listed', 9 * MIB, 1],
    ['far longer than it is listed', 16 * MIB, 9 * MIB],
  ])('comes whole from a phone, %s', async (_, listed, more) => {
    const { client, device, store } = await setUp(more ? PHONE : GALAXY, { data: 500 });
    const file = store.add({ name: 'a', size: listed });
    const stream = await client.open(idOf(file));
    file.size += more;
    const data = await stream.rest();
    expect([data.length, matchesPattern(data, 0), device.commands.includes(0x1009)]).toEqual([file.size, true, false]);
  });

  test('comes in one piece from a device that lists partial reads and refuses them', async () => {
    const { client, device, store } = await setUp();
    device.operations[0x95c1] = () => refuse(0x2005);
    const [first, second] = ['a', 'b'].map((name) => idOf(store.add({ name, size: 9 * MIB })));
    expect((await client.download(first)).length).toBe(9 * MIB);
    expect(await commandsDuring(device, () => client.download(second))).toEqual([0x9805, 0x1009]);
  });
});

test.each([
  ['an empty data phase', OPERATIONS[0x1009]],
  ['no data phase', () => undefined],
])('a camera that lists a clip as empty and sends %s gives an error', async (_, operation) => {
  const { client, device, store } = await setUp(CANON);
  device.operations[0x1009] = operation;
  const [clip, text] = ['MVI_1.MOV', 'a.txt'].map((name) => idOf(store.add({ name, size: 0 })));
  await expect(client.download(clip)).rejects.toThrow('sent no data');
  expect(await client.download(text)).toHaveLength(0);
});

describe('past 4 GiB', () => {
  test('a Nikon is asked for the size and the data by its own operations', async () => {
    const { client, device, store } = await setUp(NIKON);
    const id = idOf(store.add({ name: 'a.mov', size: GIB4 + 2 * MIB }));
    expect(await client.list(ROOT)).toMatchObject([{ WPD_OBJECT_SIZE: BigInt(GIB4 + 2 * MIB) }]);
    const stream = await client.open(id);
    expect(matchesPattern(await stream.read(), 0)).toBe(true);
    await stream.seek(GIB4 - 9);
    const rest = await stream.rest();
    expect([rest.length, matchesPattern(rest, GIB4 - 9)]).toEqual([2 * MIB + 9, true]);
    expect(device.commands).not.toContain(0x1009);
  });

  test('a Sigma, on which those codes mean something else, is not', async () => {
    const { client, device, store } = await setUp({ ...NIKON, identity: ['', 'SIGMA', 'SIGMA fp', '1.0'] });
    const stream = await client.open(idOf(store.add({ name: 'a.mov', size: GIB4 + 5 })));
    await expect(stream.seek(9)).rejects.toMatchObject({ kind: 'unsupported' });
    expect(device.commands.filter((code) => code > 0x9000)).toEqual([]);
  });
});

test.each([500, 1012, 8 * MIB + 500])('a Galaxy is not hung by a resume with %i bytes to go', async (left) => {
  const { client, store } = await setUp(GALAXY, { data: 500 });
  const stream = await client.open(idOf(store.add({ name: 'a', size: 77 + left })));
  await stream.seek(77);
  const rest = await stream.rest();
  expect([rest.length, matchesPattern(rest, 77)]).toEqual([left, true]);
});

describe('a file that has changed since it was listed', () => {
  async function opened(size: number, timing = {}) {
    const { client, device, store } = await setUp(PHONE, timing);
    const file = store.add({ name: 'a', size });
    return { device, file, stream: await client.open(idOf(file)) };
  }

  test('is not asked for a part beyond its end', async () => {
    const { device, file, stream } = await opened(9000);
    file.size = 100;
    await expect(stream.seek(5000)).rejects.toMatchObject({ kind: 'invalid' });
    expect(device.commands).not.toContain(0x95c1);
  });

  test('is resumed to its new end', async () => {
    const { file, stream } = await opened(9000);
    file.size = 9500;
    await stream.seek(5000);
    expect(await stream.rest()).toEqual(Buffer.from(patternAt(5000, 4500)));
  });

  test('fails if it shrinks in the middle of a resume', async () => {
    const { file, stream } = await opened(9000);
    await stream.seek(5000);
    file.size = 6000;
    await expect(stream.rest()).rejects.toMatchObject({ kind: 'transient' });
  });

  test('ends within the limit for data if the phone then falls silent', async () => {
    const { device, stream } = await opened(9000, { data: 50 });
    await stream.seek(5000);
    device.operations[0x95c1] = never;
    await expect(stream.rest()).rejects.toMatchObject({ kind: 'not-responding' });
  });
});

describe('a resource’s total size', () => {
  test.each([
    ['in ObjectInfo', undefined],
    ['in a property of 32 bits', join(u16(6), u32(GIB4 - 1))],
    ['in a property of 64 bits', join(u16(8), u32(GIB4 - 1), u32(0))],
    ['in all 64 bits', join(u16(8), Buffer.alloc(8, 0xff))],
  ])('is absent, as the size is, where the device only has all ones %s', async (_, value) => {
    const { client, device, store } = await setUp(value ? without(PHONE, 0x9803) : CAMERA);
    const file = store.add({ name: 'a', size: GIB4 + 5 });
    const list = propertyList([file], false);
    const size = join(u32(file.handle), u16(0xdc04), value ?? join());
    device.operations[0x9805] = () => device.sendData(join(u32(list.readUInt32LE() + 1), list.subarray(4), size));
    const { WPD_OBJECT_SIZE } = await client.values(idOf(file));
    expect([WPD_OBJECT_SIZE, await client.totalSize(idOf(file))]).toEqual([undefined, undefined]);
  });

  test('is that of the file as it is now', async () => {
    const { client, store } = await setUp();
    const file = store.add({ name: 'a', size: 5 });
    await client.list(ROOT);
    file.size = 9;
    expect(await client.totalSize(idOf(file))).toBe(9n);
  });

  test.each([
    ['an empty file', 0, 0, undefined, [undefined, 0n]],
    ['a video that is listed as empty', 0, 2 * MIB, undefined, [undefined, BigInt(2 * MIB)]],
    ['one that then comes with no length', 0, 2 * MIB, 'always unknown', [undefined, undefined]],
    ['a file that is longer than it is listed', 5, 700, undefined, [5n, 700n]],
  ] as const)('of %s is what its download announced', async (_, listed, size, lengths, expected) => {
    const { client, device, store } = await setUp({ ...CAMERA, lengths });
    const file = store.add({ name: 'a', size });
    device.operations[0x1008] = () => device.sendData(objectInfo({ ...file, size: listed }));
    const before = await client.totalSize(idOf(file));
    expect((await client.download(idOf(file))).length).toBe(size);
    expect([before, await client.totalSize(idOf(file))]).toEqual(expected);
  });
});
