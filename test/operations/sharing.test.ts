import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import type { Faults } from '../../src';
import { noise, writeTree } from '../support/files';
import { Rig, setTime } from '../support/phone';

const DATA = Buffer.alloc(4_500_000, noise(10_007));
const isData = (text: string) => text === DATA.toString('latin1');

describe.each<Faults>([{}, { noSeek: true }])('with %j', (faults) => {
  it('a call inside a read loop goes through, and the read goes on', async () => {
    await new Rig({ big: DATA }).use(faults, async (device) => {
      const chunks = [];
      for await (const chunk of device.createReadStream('/big', { start: 5, end: 4_400_000 })) {
        chunks.push(chunk);
        expect((await device.stat('/big')).size).toBe(DATA.length);
      }
      expect(Buffer.concat(chunks).equals(DATA.subarray(5, 4_400_001))).toBe(true);
    });
  });

  it('a pipe from a device to itself ends', async () => {
    const rig = new Rig({ big: DATA });
    await rig.use(faults, (device) =>
      pipeline(device.createReadStream('/big'), device.createWriteStream('/copy', { size: DATA.length })),
    );
    expect(isData(rig.onPhone().copy)).toBe(true);
  });
});

it.each([
  ['its time', '2030-01-01'],
  ['nothing but its contents', '2024-01-01'],
])('a paused read fails if the file has changed in %s', async (_, time) => {
  const rig = new Rig({ big: DATA });
  setTime(rig.phone, 'big', '2024-01-01');
  await rig.use({}, async (device) => {
    const stream = device.createReadStream('/big');
    await once(stream, 'readable');
    await device.stat('/big');
    const changed =
      time === '2030-01-01' ? Buffer.concat([DATA.subarray(0, -1), Buffer.from('!')]) : Buffer.alloc(DATA.length);
    setTime(writeTree(rig.phone, { big: changed }), 'big', time);
    await expect(buffer(stream)).rejects.toThrow('changed on the device');
  });
});

it('a paused upload lets others in, shows nothing meanwhile, and arrives whole', async () => {
  const rig = new Rig();
  await rig.use({}, async (device) => {
    const stream = device.createWriteStream('/big', { size: DATA.length });
    await new Promise((resolve) => stream.write(DATA.subarray(0, 2_000_000), resolve));
    expect((await device.children('/Internal storage')).entries).toEqual([]);
    await once(stream.end(DATA.subarray(2_000_000)), 'finish');
  });
  expect(isData(rig.onPhone().big)).toBe(true);
});

it('writeFile lists a folder once for many files, and still refuses a name that is taken', async () => {
  const rig = new Rig({ 'D/old': '' });
  jest.spyOn(performance, 'now').mockReturnValue(1);
  await rig.use({}, async (device) => {
    for (let index = 0; index < 20; index++) await device.writeFile(`/D/${index}`, '');
    expect(rig.sent('START_FIND')).toBe(3);
    writeTree(rig.phone, { 'D/theirs': 'kept' });
    await device.move('/D/old', '/D/Renamed');
    await device.writeFile('/D/old', '');
    for (const name of ['7', 'theirs', 'renamed'])
      await expect(device.writeFile(`/D/${name}`, '')).rejects.toMatchObject({ kind: 'exists' });
  });
  jest.restoreAllMocks();
});
