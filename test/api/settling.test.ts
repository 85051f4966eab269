// Every promise settles, and a failure is a WpdError, whatever is aborted or closed and whenever.
import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { finished } from 'node:stream/promises';
import fc from 'fast-check';
import { download, listContacts, openDevice, sync, upload, WpdError, type Device } from '../../src';
import { Rig } from '../support/phone';

const BIG = Buffer.alloc(2_500_000);
const tick = (milliseconds = 0) => new Promise((resolve) => setTimeout(resolve, milliseconds));
let names = 0;

async function drain(items: AsyncIterable<unknown>) {
  for await (const item of items) void item;
}

/** Those marked `endless` end only by an abort or the closing. */
const CALLS: Record<string, (device: Device, signal: AbortSignal, rig: Rig) => Promise<unknown>> = {
  stat: (device, signal) => device.stat('/big', { signal }),
  walk: (device, signal) => drain(device.walk('/', { signal })),
  readFile: (device, signal) => device.readFile('/big', { signal }),
  read: (device, signal) => buffer(device.createReadStream('/big', { signal })),
  writeFile: (device, signal) => device.writeFile(`/new${names++}`, 'data', { signal }),
  write: (device, signal) => finished(device.createWriteStream(`/new${names++}`, { size: 1, signal }).end('x')),
  copy: (device, signal) => device.copy('/big', `/new${names++}`, { signal }),
  download: (device, signal, rig) => download(device, '/big', `${rig.local}/${names++}`, { signal }),
  contacts: async (device, signal) => listContacts(await device.openService('Contacts', { signal }), { signal }),
  invoke: async (device, signal) => (await device.openService()).invoke('EndSync', {}, { async: true, signal }),
  'endless paused read': (device, signal) =>
    finished(device.createReadStream('/big', { signal }).on('readable', () => undefined)),
  'endless paused write': (device, signal) => {
    const stream = device.createWriteStream(`/new${names++}`, { size: 2, signal });
    stream.write('x');
    return finished(stream);
  },
  'endless watch': (device, signal) => drain(device.watch({ signal })),
  'endless service watch': async (device, signal) => drain((await device.openService()).watch({ signal })),
};

const step = fc.oneof(
  { arbitrary: fc.record({ call: fc.constantFrom(...Object.keys(CALLS)) }), weight: 4 },
  { arbitrary: fc.record({ abort: fc.nat() }), weight: 2 },
  { arbitrary: fc.record({ wait: fc.nat(3) }), weight: 2 },
);

it('whatever the order of calls, aborts and closes', async () => {
  const property = fc.asyncProperty(
    fc.array(step, { maxLength: 12, size: 'max' }),
    fc.nat(24),
    fc.boolean(),
    async (steps, closeAt, noSeek) => {
      const rig = new Rig({ big: BIG });
      const device = await openDevice(`folder:${rig.phone}`, { home: rig.home, faults: { noSeek, slowMethods: 5 } });
      const calls: { name: string; controller: AbortController; outcome: Promise<unknown> }[] = [];
      for (const [index, each] of steps.entries()) {
        if (index === closeAt) void device.close();
        if ('wait' in each) await tick(each.wait);
        else if ('abort' in each) calls[each.abort % calls.length]?.controller.abort();
        else {
          const controller = new AbortController();
          const outcome = CALLS[each.call](device, controller.signal, rig).then(
            () => undefined,
            (error) => error,
          );
          calls.push({ name: each.call, controller, outcome });
        }
      }
      const settled = async (some: typeof calls) => {
        for (const { name, outcome } of some) {
          const error = await outcome;
          expect([name, error === undefined || error instanceof WpdError || error]).toEqual([name, true]);
        }
      };
      await settled(calls.filter(({ name, controller }) => !name.startsWith('endless') || controller.signal.aborted));
      await device.close();
      await settled(calls);
      await expect(device.stat('/big')).rejects.toMatchObject({ kind: 'disconnected' });
      expect(Object.keys(rig.onPhone()).filter((name) => name.startsWith('.'))).toEqual([]);
    },
  );
  await fc.assert(property, { seed: 17, numRuns: 60, timeout: 20_000 });
});

it('an aborted read lets go of the device, though it is paused and has no listener', async () => {
  await new Rig({ big: BIG }).use({}, async (device) => {
    const controller = new AbortController();
    const stream = device.createReadStream('/big', { signal: controller.signal });
    await once(stream, 'readable');
    controller.abort();
    await expect(buffer(stream)).rejects.toMatchObject({ kind: 'cancelled' });
    expect((await device.stat('/big')).size).toBe(BIG.length);
  });
});

it('a device and a service can be disposed of', async () => {
  await new Rig().use({}, async (device) => {
    const service = await device.openService();
    await service[Symbol.asyncDispose]();
    await expect(service.formats()).rejects.toMatchObject({ kind: 'disconnected' });
    await device[Symbol.asyncDispose]();
    await expect(device.storages()).rejects.toMatchObject({ kind: 'disconnected' });
  });
});

describe('options', () => {
  it('take what their flags take', async () => {
    const rig = new Rig({ 'a.jpg': 'a', 'b.txt': 'b' });
    const { copied } = await rig.use('no-seek,slow=9M' as never, (device) =>
      sync(device, 'device:/', rig.local, { newerThan: '7d', include: '*.jpg', maxDelete: '5' as never }),
    );
    expect(copied).toHaveLength(1);
    await expect(rig.use({ unplugAfter: '0k' } as never, (device) => device.readFile('/a.jpg'))).rejects.toThrow(
      'unplugged',
    );
  });

  it('of a wrong type are a usage error, and change nothing', async () => {
    const rig = new Rig({ a: 'a' });
    await rig.use({}, async (typed) => {
      const device = typed as never as Record<string, (...args: unknown[]) => Promise<unknown>>;
      const wrong = [
        { newerThan: 'soon' },
        { newerThan: new Date(NaN) },
        { exclude: [/a/] },
        { move: 'no' },
        { onProgress: 1 },
        { signal: {} },
        { maxDelete: -1 },
      ];
      for (const call of [
        ...wrong.map((options) => () => download(typed, '/a', rig.local, options as never)),
        () => sync(typed, 'device:/', rig.local, { backup: 'dir' as never }),
        () => upload(typed, 5 as never, '/'),
        () => device.remove('/a', { dryRun: 'true' }),
        () => device.remove(undefined),
        () => device.stat(5),
        () => device.readFile('/a', { start: 'x' }),
        () => device.writeFile('/b', 5),
        () => finished(device.createWriteStream('/b') as never),
        () => openDevice('demo', { faults: { noSeak: true } as never }),
      ])
        await expect(call()).rejects.toMatchObject({ kind: 'usage' });
    });
    expect([rig.onPhone(), rig.onDisk()]).toEqual([{ a: 'a' }, {}]);
  });
});
