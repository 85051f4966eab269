// gphoto2 and the real wpd each get a strict camera of their own over USB, and must leave them alike.
import { createHash } from 'node:crypto';
import { CAMERAS, DIALECTS } from '../camera/scripted';
import type { ScriptedCamera } from '../camera/scripted/camera';
import { EosCamera } from '../camera/scripted/canon-eos';
import { NikonCamera } from '../camera/scripted/nikon';
import { SonyCamera } from '../camera/scripted/sony';
import { Sandbox, until } from '../support/cli';
import { readTree, scratchFolder } from '../support/files';
import { startLab } from '../usbfs/lab';

const SETTINGS = ['iso=400', 'aperture=f/8', 'shutter=1/250', 'exposure-bias=-1', 'white-balance=daylight'];
/** The same in gphoto2's words, and then a RAW with its JPEG. */
const CONFIGS = {
  standard: ['iso=400', 'f-number=f/8', 'shutterspeed=0.0040s', 'exposurecompensation=-1', 'whitebalance=Daylight'],
  nikon: [
    'iso=400',
    'f-number=f/8',
    'shutterspeed2=1/250',
    'exposurecompensation=-1',
    'whitebalance=Daylight',
    'imagequality=NEF+Fine',
  ],
  'canon-eos': [
    'iso=400',
    'aperture=8',
    'shutterspeed=1/250',
    'exposurecompensation=-1',
    'whitebalance=Daylight',
    'imageformat=RAW + Large Fine JPEG',
  ],
  sony: [
    'iso=400',
    'f-number=8',
    'shutterspeed=1/250',
    'exposurecompensation=-1',
    'whitebalance=Daylight',
    'imagequality=RAW+JPEG (Fine)',
  ],
};

const contentsOf = (folder: string) =>
  Object.entries(readTree(folder))
    .flatMap(([path, data]) => (path.startsWith('.') ? [] : [data]))
    .sort();
const stateOf = (body: ScriptedCamera) => ({
  settings: body.settings,
  card: body.card.map(({ name }) => name),
  memory: body.memory.length,
  taken: body.taken.length,
  complaints: body.complaints,
});

async function onLab<Body extends ScriptedCamera>(body: Body) {
  const [lab, box] = [await startLab(body, body.usbIdentity), new Sandbox()];
  const start = (...args: string[]) => box.start(['camera', ...args], lab.env);
  const wpd = async (...args: string[]) => {
    const program = start(...args);
    expect([await program.ended, program.err.includes('wpd:') && program.err]).toEqual([0, false]);
    return program.out;
  };
  return { body, lab, box, start, wpd };
}

/** `place` is where the camera puts the shot. */
async function compare(dialect: keyof typeof CAMERAS, place: 'card' | 'memory') {
  const [theirs, folder] = [await onLab(new CAMERAS[dialect]()), scratchFolder()];
  const hasLiveView = dialect !== 'standard';
  // gphoto2 fetches only one file of a shot from a Nikon's memory.
  const hasRaw = hasLiveView && !(dialect === 'nikon' && place === 'memory');
  const target =
    dialect === 'nikon' || dialect === 'canon-eos'
      ? [`capturetarget=${place === 'card' ? 'Memory card' : 'Internal RAM'}`]
      : [];
  const configs = [...target, ...CONFIGS[dialect].slice(0, hasRaw ? 6 : 5)].flatMap((config) => [
    '--set-config-value',
    config,
  ]);
  const shooting = [
    '--capture-image-and-download',
    place === 'card' ? '--keep' : '--no-keep',
    '--wait-event-and-download=300ms',
  ];
  const judging = theirs.lab.run(
    'gphoto2',
    [...configs, ...shooting, ...(hasLiveView ? ['--capture-preview'] : [])],
    folder,
  );

  const { body, box, wpd } = await onLab(new CAMERAS[dialect]());
  const before = body.controlState;
  await wpd('settings', ...SETTINGS, ...(hasRaw ? ['format=raw+jpeg'] : []));
  await wpd('capture', '.', ...(place === 'card' ? [] : ['--move']));
  if (hasLiveView) await wpd('preview', 'frame.jpg');
  await judging;
  const factsOf = (camera: ScriptedCamera, files: string) => ({
    place,
    ...stateOf(camera),
    files: contentsOf(files).map((data) => createHash('sha1').update(data).digest('hex')),
  });
  expect(factsOf(body, box.cwd)).toEqual(factsOf(theirs.body, folder));
  expect([contentsOf(folder).length, body.controlState, body.grievances]).toEqual([
    1 + Number(hasRaw) + Number(hasLiveView),
    before,
    [],
  ]);
}

// gphoto2 mostly waits, so a camera's two ways run side by side.
it.each(DIALECTS)('sets, shoots and previews on a %s camera as gphoto2 does', async (dialect) => {
  await Promise.all([compare(dialect, 'memory'), dialect !== 'sony' && compare(dialect, 'card')]);
});

it("reads an EOS's numbers as gphoto2 does", async () => {
  const { lab, wpd } = await onLab(new EosCamera());
  const ours = JSON.parse(await wpd('settings', '--json'));
  const amountOf = (text: string) =>
    text
      .replace(/^f\/|s$/g, '')
      .split('/')
      .map(Number)
      .reduce((dividend, divisor) => dividend / divisor);
  for (const [name, config] of [
    ['iso', 'iso'],
    ['aperture', 'aperture'],
    ['shutter', 'shutterspeed'],
    ['exposure-bias', 'exposurecompensation'],
  ]) {
    const theirs = (await lab.run('gphoto2', ['--get-config', config])).match(/(?<=^Choice: \d+ ).*/gm);
    // It writes two thirds as 0.6, and marks a few times with a third of a second more.
    const slack = (amount: number) => (name === 'exposure-bias' ? 0.11 : name === 'shutter' && amount > 5 ? 0.31 : 0);
    const differing = theirs.filter((text, index) => {
      const own = ours[name].choices[index];
      return own !== text.toLowerCase() && !(Math.abs(amountOf(own) - amountOf(text)) <= slack(amountOf(text)));
    });
    expect([name, theirs.length, differing]).toEqual([name, ours[name].choices.length, []]);
  }
});

it('sets a clock that gphoto2 reads as now', async () => {
  for (const body of [new NikonCamera(), new EosCamera()]) {
    const { lab, wpd } = await onLab(body);
    await wpd('set-clock');
    const [shown] = /(?<=^Current: )\d+/m.exec(await lab.run('gphoto2', ['--get-config', 'datetime']));
    expect(Math.abs(Number(shown) - Date.now() / 1000)).toBeLessThan(20);
  }
});

it('waits until a newer Sony heeds its shutter, and not for a card that it does not show', async () => {
  const { body, box, wpd } = await onLab(new SonyCamera(true));
  const before = body.controlState;
  await wpd('capture', '.', '--wait', '5s');
  expect([contentsOf(box.cwd).length, body.card.length, body.controlState]).toEqual([1, 1, before]);
});

it('tethers across an unplugging, and puts the camera back after Ctrl-C', async () => {
  const { body, lab, box, start } = await onLab(new EosCamera());
  const before = body.controlState;
  const program = start('tether', '.', '--move');
  await program.sees('Press');
  body.pressShutter();
  await program.sees('IMG_0001.JPG');
  lab.unplug();
  await program.sees('is gone');
  const again = new EosCamera().continues(body);
  lab.plugIn(again);
  await program.sees('Press');
  again.pressShutter();
  await program.sees('IMG_0002.JPG');
  program.child.kill('SIGINT');
  expect([await program.ended, contentsOf(box.cwd).length, again.controlState, again.grievances]).toEqual([
    130,
    2,
    before,
    [],
  ]);
});

it.each(DIALECTS.slice(1))('recovers a %s camera and its shot after a kill', async (dialect) => {
  const { body, box, start, wpd } = await onLab(new CAMERAS[dialect]());
  const before = body.controlState;
  body.exposureMs = 300;
  const program = start('capture', '.', '--move');
  await until(() => body.isExposing);
  program.child.kill('SIGKILL');
  await until(() => !body.isExposing);
  await wpd('capture', '.');
  expect([contentsOf(box.cwd).length, body.memory, body.controlState, body.grievances]).toEqual([2, [], before, []]);
});
