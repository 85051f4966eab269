import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { download, TransferError, WpdError, type Progress } from '../../src';
import { numbered, Rig } from '../support/phone';

it('streams data in and out, and from an offset whether or not the device seeks', async () => {
  const rig = new Rig();
  await rig.use({}, (device) =>
    pipeline(Readable.from(['hello ', 'world']), device.createWriteStream('/a.txt', { size: 11 })),
  );
  for (const noSeek of [false, true])
    expect(await rig.use({ noSeek }, (device) => text(device.createReadStream('/a.txt', { start: 6 })))).toBe('world');
});

it.each([
  [
    'is short',
    async function* () {
      yield 'abc';
    },
  ],
  [
    'is long',
    async function* () {
      yield 'abcdefgh';
    },
  ],
  [
    'fails',
    async function* () {
      yield 'abc';
      throw new Error('broken');
    },
  ],
])('reverts a write stream whose source %s, and the device goes on', async (_, source) => {
  const rig = new Rig();
  await rig.use({}, async (device) => {
    await expect(pipeline(source(), device.createWriteStream('/a.txt', { size: 5 }))).rejects.toThrow();
    await device.writeFile('/b.txt', 'b');
    expect(rig.onPhone()).toEqual({ 'b.txt': 'b' });
  });
});

it('lists only the folders on a path, each in a number of commands that barely grows with it', async () => {
  const rig = new Rig({ ...numbered(600), 'other/deep/x': '' });
  await rig.use({}, (device) => device.stat('/f1.jpg'));
  expect([rig.sent('START_FIND'), rig.commands.length < 25]).toEqual([2, true]);
});

it('throws after the last object if one could not be read and nobody asked to hear of it', async () => {
  const names: string[] = [];
  const listing = new Rig(numbered(3)).use({ undescribable: 'f0.jpg' }, async (device) => {
    for await (const { name } of device.list('/Internal storage')) names.push(name);
  });
  await expect(listing).rejects.toBeInstanceOf(WpdError);
  expect(names).toEqual(['f1.jpg', 'f2.jpg']);
});

it.each([new WpdError('full', 'No room'), new WpdError('busy', 'Later'), new Error('Enough'), 'stop'])(
  'ends a walk at an abort whose reason is %s, and blames no folder',
  async (reason) => {
    const controller = new AbortController();
    const onProblem = jest.fn();
    const walk = new Rig({ 'a/1': '', 'b/2': '' }).use({}, async (device) => {
      for await (const { name } of device.walk('/', { signal: controller.signal, onProblem }))
        if (name === 'a') controller.abort(reason);
    });
    await expect(walk).rejects.toMatchObject({ kind: 'cancelled', cause: reason });
    expect(onProblem).not.toHaveBeenCalled();
  },
);

it('reports progress, and on an abort says what was done', async () => {
  const rig = new Rig(numbered(5));
  const controller = new AbortController();
  let last: Progress;
  const onProgress = (progress: Progress) => (last = progress).filesDone === 2 && controller.abort();
  const error = await rig
    .use({}, (device) => download(device, '/*.jpg', rig.local, { onProgress, signal: controller.signal }))
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(TransferError);
  expect([error.kind, error.summary.copied.length, Object.keys(rig.onDisk()).length]).toEqual(['cancelled', 2, 2]);
  expect(last).toMatchObject({ phase: 'copying', filesTotal: 5, bytesDone: 12, bytesTotal: 30 });
});

it('gives events to each listener until it unsubscribes', async () => {
  await new Rig().use({}, async (device) => {
    const [first, second] = [jest.fn(), jest.fn()];
    const unsubscribe = await device.subscribe(first);
    await device.subscribe(second);
    await device.mkdir('/one');
    await unsubscribe();
    await device.mkdir('/two');
    expect([first.mock.calls.length, second.mock.calls.map(([{ parameters }]) => parameters.WPD_OBJECT_NAME)]).toEqual([
      1,
      ['one', 'two'],
    ]);
  });
});

it('runs several methods at once, and throws a failed one with its HRESULT', async () => {
  await new Rig().use({ slowMethods: 20 }, async (device) => {
    const service = await device.openService();
    const outcomes = await Promise.allSettled(
      ['BeginSync', 'BeginSync'].map((name) => service.invoke(name, {}, { async: true })),
    );
    expect(outcomes).toMatchObject([{ value: { hresult: 0 } }, { reason: { code: 0x800700aa } }]);
  });
});
