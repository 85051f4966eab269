import { importMedia, verifyLibrary } from '../../src';
import { refuse } from '../drivers/mtp/scripted/operations';
import { until } from '../support/cli';
import { all, CameraRig, withRaw } from './rig';
import { CAMERAS, DIALECTS } from './scripted';
import { EosCamera } from './scripted/canon-eos';
import { NikonCamera } from './scripted/nikon';
import { SonyCamera } from './scripted/sony';
import { StandardCamera } from './scripted/standard';

const sizesOf = (shots) => shots.map(({ files }) => files.length);

describe.each(DIALECTS)('a %s camera', (dialect) => {
  const start = () => new CameraRig(withRaw(new CAMERAS[dialect]()));

  it('shoots RAW and JPEG, which are filed together and stay on its card', async () => {
    const rig = start();
    const { body, library, onWarning } = rig;
    const [before, camera] = [body.controlState, await rig.open()];
    body.sizes.raw = 2_200_000;
    const shots = await all(camera.capture(library, { count: 2, layout: '{date}/{seq:3}.{ext}', onWarning }));
    expect(shots).toMatchObject([1, 2].map((number) => ({ number, date: `2024-05-06T07:08:0${number}` })));
    expect(Object.keys(rig.filed).sort()).toEqual(
      ['001', '002'].flatMap((stem) => ['JPG', body.model.raw[0]].sort().map((end) => `2024-05-06/${stem}.${end}`)),
    );
    expect([rig.unfiled, body.memory]).toEqual([[], []]);
    // An older Sony has no way to keep them, and that is said.
    expect([body.card.length, rig.warnings.length]).toEqual(dialect === 'sony' ? [0, 1] : [4, 0]);
    await camera.close();
    expect(body.controlState).toEqual(before);
  });

  it('leaves nothing on its card when the shots are moved', async () => {
    const rig = start();
    const shots = await all((await rig.open()).capture(rig.library, { count: 2, move: true }));
    expect([sizesOf(shots), rig.unfiled, rig.body.card, rig.body.memory]).toEqual([[2, 2], [], [], []]);
    expect(shots.flatMap(({ files }) => files).some(({ onCard }) => onCard)).toBe(false);
  });

  it('goes on after a failed focus', async () => {
    const rig = start();
    rig.body.blurred.add(2);
    const shots = await all((await rig.open()).capture(rig.library, { count: 3 }));
    expect(shots.map(({ number, files, error }) => [number, files.length, error?.message.slice(0, 13)])).toEqual([
      [1, 2, undefined],
      [2, 0, 'Shot 2 failed'],
      [3, 2, undefined],
    ]);
  });

  it.each([false, true])("files the photographer's burst, with move: %s", async (move) => {
    const rig = start();
    const onReady = () => [1, 2, 3].forEach(() => rig.body.pressShutter());
    const shots = await all((await rig.open()).tether(rig.library, { count: 3, move, onReady }));
    expect([sizesOf(shots), rig.unfiled]).toEqual([[2, 2, 2], []]);
    for (const { files } of shots) expect(new Set(files.map(({ to }) => to.replace(/\.\w+$/, ''))).size).toBe(1);
  });

  it('finishes the shot that is on its way after an abort, and is put back', async () => {
    const rig = start();
    const [before, camera, stop] = [rig.body.controlState, await rig.open(), new AbortController()];
    rig.body.exposureMs = 60;
    void until(() => rig.body.isExposing).then(() => stop.abort());
    await expect(
      all(camera.capture(rig.library, { every: 5000, move: true, signal: stop.signal })),
    ).rejects.toMatchObject({ kind: 'cancelled' });
    await camera.close();
    expect([rig.body.taken.length, rig.unfiled, rig.body.controlState]).toEqual([2, [], before]);
  });
});

describe.each(DIALECTS.slice(1))('the live view of a %s camera', (dialect) => {
  it('streams while settings change and shots are taken, and then ends', async () => {
    const rig = new CameraRig(new CAMERAS[dialect]());
    const [before, camera] = [rig.body.controlState, await rig.open()];
    let isDone = false;
    const working = camera
      .set({ iso: 200 })
      .then(() => all(camera.capture(rig.library)))
      .finally(() => (isDone = true));
    for await (const frame of camera.frames()) {
      expect(frame.equals(rig.body.nextFrame())).toBe(true);
      if (isDone) break;
    }
    expect(sizesOf(await working)).toEqual([1]);
    await camera.close();
    expect(rig.body.controlState).toEqual(before);
  });
});

it("says why a Nikon's live view does not start", async () => {
  const rig = new CameraRig(new NikonCamera());
  rig.body.property(0xd1a4).value = (1 << 17) | (1 << 24);
  await expect((await rig.open()).preview()).rejects.toThrow('it is too hot, and its lens is retracted');
  expect(rig.body.controlState.media).toBe(0);
});

it('leaves out the turns of a time-lapse that a slow shot has missed', async () => {
  const rig = new CameraRig(new NikonCamera());
  const { body, library, onWarning } = rig;
  body.exposureMs = 20;
  for await (const { number } of (await rig.open()).capture(library, { count: 4, every: '200ms', onWarning }))
    body.exposureMs = number === 1 ? 260 : 20;
  const turns = body.firedAt.map((time) => (time - body.firedAt[0]) / 200);
  expect(Math.round(turns[2] - turns[1])).toBeGreaterThan(1);
  expect(rig.warnings).toContainEqual(expect.stringContaining('Shot 2 took longer than the interval'));
});

it('records its shots, so that an import reads none again and a verification finds them whole', async () => {
  const rig = new CameraRig(withRaw(new EosCamera()));
  await all((await rig.open()).capture(rig.library));
  rig.body.commands.length = 0;
  expect(await importMedia(rig.device, rig.library)).toMatchObject({
    copied: [],
    skipped: [{ reason: 'imported' }, { reason: 'imported' }],
  });
  expect(rig.body.commands.filter((code) => code === 0x1009 || code === 0x101b)).toEqual([]);
  expect(await verifyLibrary(rig.library)).toMatchObject({ intact: 2 });
});

it('shows a new shot in a folder that was listed before, although the driver heard no event', async () => {
  const rig = new CameraRig(new EosCamera());
  const camera = await rig.open();
  const paths = async () =>
    (await all(rig.device.walk('/'))).filter(({ kind }) => kind === 'file').map(({ name }) => name);
  const onReady = () => void paths().then(() => rig.body.pressShutter());
  await all(camera.tether(rig.library, { count: 1, onReady }));
  expect(await paths()).toEqual(['IMG_0001.JPG']);
});

it('goes on tethering after an unplugging, with the shots that were taken meanwhile', async () => {
  const rig = new CameraRig(new NikonCamera());
  const { library, onWarning } = rig;
  const names: string[] = [];
  for await (const { files } of (await rig.open()).tether(library, {
    count: 3,
    onWarning,
    onReady: () => names.length || rig.body.pressShutter(),
  })) {
    names.push(files[0].name);
    if (names.length === 1) rig.body.bus.unplug();
    if (names.length === 1) rig.body = new NikonCamera().continues(rig.body);
    rig.body.pressShutter();
  }
  expect(names).toEqual(['IMG_0001.JPG', 'IMG_0002.JPG', 'IMG_0003.JPG']);
  expect(rig.warnings).toEqual([expect.stringContaining('is gone')]);
});

it('reports the part of a shot that came before an unplugging, and files the rest beside it', async () => {
  const rig = new CameraRig(withRaw(new NikonCamera()));
  const { body } = rig;
  const usual = body.operations[0x101b];
  body.operations[0x101b] = (device, parameters) => {
    if (parameters[0] === body.card[0].handle) return usual(device, parameters);
    body.bus.unplug();
    rig.body = new NikonCamera().continues(body);
    return undefined;
  };
  const onReady = () => body.taken.length || body.pressShutter();
  const shots = await all((await rig.open()).tether(rig.library, { count: 1, layout: '{seq}.{ext}', onReady }));
  expect(shots).toMatchObject([
    { partial: true, files: [{ name: 'IMG_0001.JPG' }] },
    { files: [{ name: 'IMG_0001.NEF' }] },
  ]);
  expect([Object.keys(rig.filed), rig.unfiled]).toEqual([['1.JPG', '1.NEF'], []]);
});

it('keeps the names in one folder apart when a time-lapse passes midnight', async () => {
  const rig = new CameraRig(Object.assign(new NikonCamera(), { secondsApart: 86_400 }));
  await all((await rig.open()).capture(rig.library, { count: 3, move: true, layout: '{name}.{ext}' }));
  expect([Object.keys(rig.filed).sort(), rig.unfiled]).toEqual([
    ['DSC_0000-2.JPG', 'DSC_0000-3.JPG', 'DSC_0000.JPG'],
    [],
  ]);
});

it('ends a time-lapse when the card is full', async () => {
  const rig = new CameraRig(new StandardCamera());
  rig.body.operations[0x100e] = () => refuse(0x200c);
  await expect(all((await rig.open()).capture(rig.library, { every: 10 }))).rejects.toThrow(
    "The camera's card is full",
  );
});

it('passes over a new folder that comes before the picture', async () => {
  const rig = new CameraRig(Object.assign(new StandardCamera(), { startsFolder: true }));
  expect(sizesOf(await all((await rig.open()).capture(rig.library)))).toEqual([1]);
});

it("uses a Nikon's memory when it has no card, and older operations when it lacks the newer", async () => {
  const rig = new CameraRig(new NikonCamera(new NikonCamera().profile.operations.filter((code) => code !== 0x9207)));
  const { library, onWarning, body } = rig;
  const camera = await rig.open();
  expect(await all(camera.capture(library))).toMatchObject([{ files: [{ onCard: true }] }]);
  body.storages = [];
  expect(await all(camera.capture(library, { onWarning }))).toMatchObject([{ files: [{ onCard: false }] }]);
  expect([rig.unfiled, rig.warnings.length]).toEqual([[], 1]);
});

it("knows a newer EOS's ways to announce a file", async () => {
  const rig = new CameraRig(Object.assign(withRaw(new EosCamera()), { announcements: [0xc1a7, 0xc1b8] }));
  const camera = await rig.open();
  for (const move of [false, true]) expect(sizesOf(await all(camera.capture(rig.library, { move })))).toEqual([2]);
  expect(rig.unfiled).toEqual([]);
});

it('has a newer Sony save to its card too, and puts that back', async () => {
  const rig = new CameraRig(new SonyCamera(true));
  await all(
    (await rig.open()).tether(rig.library, {
      count: 1,
      onReady: () => rig.body.pressShutter(),
      onWarning: rig.onWarning,
    }),
  );
  expect([rig.unfiled, rig.body.card.length, rig.warnings, rig.body.controlState.destination]).toEqual([
    [],
    1,
    [],
    0x10,
  ]);
});
