import { matchesPattern, pattern, patternAt } from './scripted/bytes';
import { idOf, MIB, ROOT } from './scripted/client';
import { CAMERA, PHONE, PLAYER, without } from './scripted/profiles';
import { setUp } from './scripted/set-up';

const GIB4 = 2 ** 32;

describe('files of 4 GiB', () => {
  test.each([
    ['exactly 4 GiB', GIB4, PHONE, BigInt(GIB4)],
    [
      'a little more, with a length that wraps around',
      GIB4 + 777,
      { ...PHONE, lengths: 'wrap around' },
      BigInt(GIB4 + 777),
    ],
    ['a little more, with a size known only as 0xFFFFFFFF', GIB4 + 777, CAMERA, undefined],
  ] as const)('every byte arrives of one of %s', async (_, size, profile, listed) => {
    const { client, store } = await setUp(profile);
    const id = idOf(store.add({ name: 'film', size }));
    expect((await client.values(id)).WPD_OBJECT_SIZE).toBe(listed);
    const stream = await client.open(id);
    let count = 0;
    for (let piece; (piece = await stream.read()).length > 0 && matchesPattern(piece, count);) count += piece.length;
    expect(count).toBe(size);
  });

  test('the size is asked for by itself where there are no property lists', async () => {
    const { client, store } = await setUp(without(PHONE, 0x9805));
    store.add({ name: 'film', size: GIB4 + 5 });
    expect(await client.list(ROOT)).toMatchObject([{ WPD_OBJECT_SIZE: BigInt(GIB4 + 5) }]);
  });

  test('every byte of an upload arrives', async () => {
    const { client, store } = await setUp();
    const upload = await client.create('film', GIB4 + 500);
    for (let at = 0; at < GIB4 + 500; at += MIB) await upload.write(patternAt(at, Math.min(MIB, GIB4 + 500 - at)));
    await upload.commit();
    expect(store.named('film')?.size).toBe(GIB4 + 500);
  });

  test('SendObjectPropList announces the whole size', async () => {
    const { client, store } = await setUp(PLAYER);
    await (await client.create('film', GIB4 + 500)).write(pattern(MIB));
    expect(store.named('film')?.size).toBe(GIB4 + 500);
  });

  test('a download resumes beyond 4 GiB, and is refused where offsets have 32 bits', async () => {
    const phone = await setUp();
    const far = await phone.client.open(idOf(phone.store.add({ name: 'film', size: GIB4 + 9000 })));
    await far.seek(GIB4 + 1000);
    expect(await far.rest()).toEqual(Buffer.from(patternAt(GIB4 + 1000, 8000)));

    const player = await setUp(PLAYER);
    const near = await player.client.open(idOf(player.store.add({ name: 'film', size: GIB4 + 9000 })));
    await expect(near.seek(1000)).rejects.toMatchObject({ kind: 'unsupported' });
    expect(matchesPattern(await near.read(), 0)).toBe(true);
  });
});
