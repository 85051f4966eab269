// Breaks a sync at 200 seeded points. Whatever stands under a final name must be whole, and one more run must finish.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { sync, type Faults } from '../../src';
import { Sandbox, WPD } from '../support/cli';
import { noise, readTree, seededRandom } from '../support/files';
import { Rig } from '../support/phone';

const bytes = (size: number, seed: number) => noise(size, seed).toString('latin1');
const NEW = {
  'big.bin': bytes(1_200_000, 1),
  'changed.bin': bytes(300_000, 2),
  empty: '',
  'sub/fresh.bin': bytes(200_000, 3),
  'sub/edited.txt': bytes(900, 4),
};
const OLD = { 'changed.bin': bytes(250_000, 5), 'sub/edited.txt': bytes(900, 6), 'extra.txt': 'extra' };
const TOTAL = Object.values(NEW).join('').length;
const buffers = (files: Record<string, string>) =>
  Object.fromEntries(Object.entries(files).map(([name, data]) => [name, Buffer.from(data, 'latin1')]));

const random = seededRandom(2026);
const CASES = Array.from({ length: 200 }, (_, index) => ({
  index,
  how: (['unplug', 'kill', 'unplug', 'kill', 'fill'] as const)[index % 5],
  direction: index % 5 < 2 ? 'down' : 'up',
  at: random(),
}));

function setUp(direction: string) {
  const rig = direction === 'down' ? new Rig(buffers(NEW), buffers(OLD)) : new Rig(buffers(OLD), buffers(NEW));
  const [from, to] = direction === 'down' ? ['device:/Internal storage', rig.local] : [rig.local, 'device:/'];
  const run = (faults: Faults) => rig.use(faults, (device) => sync(device, from, to, { delete: true, checksum: true }));
  /** The real program, killed just before its nth change to a file; with 0 it runs to its end and says how many it made. */
  const kill = (nth: number) => {
    const env = { ...new Sandbox().env, WPD_HOME: rig.home, WPD_DEVICE: `folder:${rig.phone}`, KILL_AT: String(nth) };
    return spawnSync(
      process.execPath,
      ['-r', join(__dirname, 'kill-at.cjs'), WPD, 'sync', from, to, '--delete', '--yes', '--checksum'],
      { env, encoding: 'utf8' },
    );
  };
  return {
    rig,
    run,
    kill,
    target: direction === 'down' ? rig.local : rig.phone,
    source: direction === 'down' ? rig.phone : rig.local,
  };
}

const changesMade: Record<string, number> = {};
beforeAll(() => {
  for (const direction of ['down', 'up']) changesMade[direction] = Number(setUp(direction).kill(0).stderr);
});

const differing = (tree: Record<string, string>, wanted: Record<string, string>) =>
  [...new Set([...Object.keys(tree), ...Object.keys(wanted)])].filter((name) => tree[name] !== wanted[name]);

it.each(CASES)('$index: $how during a sync $direction', async ({ how, direction, at }) => {
  const { rig, run, kill, source, target } = setUp(direction);
  if (how === 'kill') expect(kill(1 + Math.floor(at * changesMade[direction])).status).not.toBe(0);
  else
    await expect(run({ [how === 'fill' ? 'fullAfter' : 'unplugAfter']: Math.floor(at * TOTAL) })).rejects.toMatchObject(
      { kind: how === 'fill' ? 'full' : 'disconnected' },
    );

  const after = readTree(target);
  const torn = Object.keys(after).filter(
    (name) => !/wpd1?-/.test(name) && after[name] !== NEW[name] && after[name] !== OLD[name],
  );
  // Between the two steps of a replacement on a device, the new file is whole under its temporary name.
  const lost = Object.keys(OLD).filter(
    (name) => name in NEW && !(name in after) && !Object.values(after).includes(NEW[name]),
  );
  expect({ torn, lost }).toEqual({ torn: [], lost: [] });

  expect((await run({})).failed).toEqual([]);
  expect([differing(readTree(target), NEW), differing(readTree(source), NEW)]).toEqual([[], []]);
  for (const folder of [rig.phone, rig.local]) rmSync(folder, { recursive: true });
});
