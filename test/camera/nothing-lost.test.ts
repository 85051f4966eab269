// No shot is lost and no camera is left stuck: each guard by itself, and then kills at seeded moments.
import '../support/watched-disk';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Inbox } from '../../src/import/library/inbox';
import { until } from '../support/cli';
import { readTree, seededRandom } from '../support/files';
import { disk, killedAt } from '../support/watched-disk';
import { all, CameraRig, unguardedMoments, withRaw } from './rig';
import { CAMERAS, DIALECTS } from './scripted';
import { EosCamera } from './scripted/canon-eos';
import { NikonCamera } from './scripted/nikon';
import { SonyCamera } from './scripted/sony';
import { StandardCamera } from './scripted/standard';

const IN_MEMORY = DIALECTS.slice(1);
const SEEDS = Number(process.env.WPD_CAMERA_SEEDS ?? 6);
const diskIsFull = () => Object.assign(new Error('ENOSPC'), { code: 'ENOSPC' });

afterEach(() => jest.restoreAllMocks());

it.each(['nikon', 'canon-eos'])(
  'a %s camera is told to drop a file only once that and its name are flushed',
  async (dialect) => {
    const rig = new CameraRig(withRaw(new CAMERAS[dialect]()));
    const camera = await rig.open();
    rig.body.onDrop = ({ name }) => disk.log.push(`drop ${name}`);
    const log = await disk.watch(() => all(camera.capture(rig.library, { move: true })));
    const steps = log.filter(
      (change) => change.startsWith('drop') || (change.includes(rig.library) && /^(fsync|link)/.test(change)),
    );
    const before = steps.flatMap((step, index) =>
      step.startsWith('drop') ? [steps.slice(index - 3, index).map((each) => each.split(' ')[0])] : [],
    );
    expect(before).toEqual([1, 2].map(() => ['fsyncSync', 'linkSync', 'fsyncSync']));
  },
);

it.each(IN_MEMORY)('a disk that fills up stops a %s camera, and the next run files the shot', async (dialect) => {
  const rig = new CameraRig(withRaw(new CAMERAS[dialect]()));
  const camera = await rig.open();
  const failure = disk.watch(
    () => all(camera.capture(rig.library, { count: 5, move: true })),
    (change) => {
      if (change.startsWith(`writeSync ${rig.library}`)) throw diskIsFull();
    },
  );
  await expect(failure).rejects.toMatchObject({
    kind: 'full',
    advice: expect.stringContaining(`The shot is safe in ${rig.home}`),
  });
  expect(rig.body.firedAt).toHaveLength(1);
  expect(await all(camera.capture(rig.library))).toMatchObject([{ number: null, files: [{}, {}] }, { number: 1 }]);
  expect(rig.unfiled).toEqual([]);
});

it.each(IN_MEMORY)('a %s camera keeps a shot for which no disk has room', async (dialect) => {
  const rig = new CameraRig(new CAMERAS[dialect]());
  const camera = await rig.open();
  const room = jest.spyOn(Inbox.prototype, 'room', 'get').mockReturnValue(10);
  await expect(all(camera.capture(rig.library, { move: true }))).rejects.toMatchObject({ kind: 'full' });
  expect(rig.body.firedAt).toEqual([]);
  await expect(
    all(camera.tether(rig.library, { move: true, onReady: () => rig.body.pressShutter() })),
  ).rejects.toMatchObject({ kind: 'full' });
  expect(rig.body.memory).toHaveLength(1);
  await camera.close();
  await rig.device.close();
  room.mockRestore();
  await all((await rig.open()).capture(rig.library));
  expect([rig.unfiled, rig.body.memory]).toEqual([[], []]);
});

it('does not delete the next file from a Nikon that has dropped one by itself', async () => {
  const rig = new CameraRig(Object.assign(withRaw(new NikonCamera()), { dropsWhenRead: true }));
  await all((await rig.open()).capture(rig.library, { move: true }));
  expect(rig.unfiled).toEqual([]);
});

it("does not take a file in a Nikon's memory for one on its card, whichever event announces it", async () => {
  const rig = new CameraRig(Object.assign(withRaw(new NikonCamera()), { memoryEvent: 0x4002 }));
  const shots = await all((await rig.open()).capture(rig.library, { move: true }));
  expect([shots, rig.unfiled, rig.body.memory]).toMatchObject([
    [{ files: [{ onCard: false }, { onCard: false }] }],
    [],
    [],
  ]);
});

it('does not have a Nikon drop a file of which only a part came', async () => {
  const rig = new CameraRig(new NikonCamera());
  const { body } = rig;
  body.operations[0x1009] = () => body.sendData(body.memory[0].data.subarray(0, 100));
  await expect(all((await rig.open()).capture(rig.library, { move: true }))).rejects.toThrow('sent only 100 of');
  expect(body.memory).toHaveLength(1);
});

it('deletes no file of a shot from the card if one of them reads back differently', async () => {
  const rig = new CameraRig(withRaw(new StandardCamera()));
  const { body } = rig;
  const camera = await rig.open();
  const spoil = (change: string) => {
    if (change.includes('.wpd-import.jsonl')) body.card[1].data = Buffer.alloc(body.card[1].size);
  };
  let shots;
  await disk.watch(async () => (shots = await all(camera.capture(rig.library, { move: true }))), spoil);
  expect(shots).toMatchObject([
    {
      files: [{ onCard: true }, { onCard: true }],
      error: { message: expect.stringMatching(/stays on the card: the copy differs/) },
    },
  ]);
  expect(body.card).toHaveLength(2);
});

it('deletes no file of a shot from the card if one of them is protected', async () => {
  const rig = new CameraRig(withRaw(new StandardCamera()));
  const { body } = rig;
  const add = body.store.add.bind(body.store);
  body.store.add = (file) => add({ ...file, isProtected: file.name.endsWith('.DNG') });
  const shots = await all((await rig.open()).capture(rig.library, { move: true }));
  expect([shots[0].error?.message, body.card.length]).toEqual([expect.stringContaining('is protected'), 2]);
});

it.each([
  ['an EOS', () => new EosCamera(), 0x9129],
  ['a Sony', () => new SonyCamera(), 0x9209],
])('lets go of the buttons of %s that a killed run has left pressed', async (_, make, killer) => {
  const rig = new CameraRig(make());
  const { body } = rig;
  const [before, usual] = [body.controlState, body.operations[killer]];
  body.operations[killer] = (...args) => (body.pressed.size === 2 ? rig.kill() : usual(...args));
  await expect(all((await rig.open()).capture(rig.library, { move: true }))).rejects.toMatchObject({
    kind: 'disconnected',
  });
  expect(body.pressed.size).toBe(2);
  body.operations[killer] = usual;
  await (await rig.open()).close();
  expect(body.controlState).toEqual(before);
});

it('leaves a camera to the running process that controls it, and survives a damaged journal', async () => {
  const rig = new CameraRig(new EosCamera());
  await (await rig.open()).close();
  await rig.device.close();
  const journal = join(rig.home, Object.keys(readTree(rig.home))[0]);
  mkdirSync(dirname(journal), { recursive: true });
  writeFileSync(journal, `${JSON.stringify({ v: 1, pid: process.ppid, time: Date.now() })}\n`);
  await expect(rig.open()).rejects.toThrow(`process ${process.ppid}, is controlling`);
  await rig.device.close();
  writeFileSync(
    journal,
    `${JSON.stringify({ v: 1, pid: process.ppid, time: 1, undo: [null, { scope: 'buttons' }], waiting: 7 })}\n`,
  );
  await rig.open();
  expect(existsSync(journal)).toBe(true);
});

describe.each(DIALECTS)('killed at any moment, with a %s camera,', (dialect) => {
  it('the next run finds every shot and puts the camera back', async () => {
    for (let seed = 1; seed <= SEEDS; seed++) {
      const random = seededRandom(seed * 7919);
      const rig = new CameraRig(withRaw(new CAMERAS[dialect]()));
      const { body, library } = rig;
      const [before, move, camera] = [body.controlState, random() < 0.75, await rig.open()];
      let changesLeft = Math.floor(random() * 70);
      const isUnguarded = unguardedMoments(body);
      const isLast = (change: string) => !isUnguarded(change) && changesLeft-- === 0 && (rig.kill(), true);
      const run = async () => {
        if (camera.hasLiveView && seed % 3 === 0) await camera.preview();
        await all(camera.capture(library, { count: 2, move }));
      };
      await disk.watch(
        () =>
          run()
            .catch(() => undefined)
            .then(() => camera.close()),
        killedAt(isLast),
      );
      await rig.device.close();
      await until(() => !body.isExposing);

      const again = await rig.open();
      await all(again.capture(library));
      await again.close();
      const onCard = body.card.map(({ data }) => /IMG_\d+ \w+/.exec(data.toString('latin1'))[0]);
      const lost = rig.unfiled.filter((file) => !onCard.includes(file));
      expect({ seed, lost, memory: body.memory.length, state: body.controlState }).toEqual({
        seed,
        lost: [],
        memory: 0,
        state: before,
      });
    }
  });
});
