import { cameraDialect, openCamera } from '../../src';
import { dialectOf } from '../../src/camera/dialects';
import * as eos from '../../src/camera/settings/canon-eos-scales';
import { STANDARD_SCALES } from '../../src/camera/settings/scales';
import { choose } from '../../src/camera/settings/setting';
import { CANON, PHONE } from '../drivers/mtp/scripted/profiles';
import { openScripted } from '../drivers/mtp/scripted/set-up';
import { CameraRig } from './rig';
import { CAMERAS, DIALECTS } from './scripted';
import { EosCamera } from './scripted/canon-eos';
import { NikonCamera } from './scripted/nikon';
import { SonyCamera } from './scripted/sony';
import { StandardCamera } from './scripted/standard';

const valuesOf = (settings) => Object.values<{ value: string }>(settings).map(({ value }) => value);
const WANTED = { iso: 400, aperture: '8', shutter: '1/250', 'exposure-bias': '-2/3', 'white-balance': 'Daylight' };

describe.each(DIALECTS)('a %s camera', (dialect) => {
  it("shows its settings in photographers' units, on a read-only connection too", async () => {
    const rig = new CameraRig(new CAMERAS[dialect]());
    const before = rig.body.controlState;
    const camera = await rig.open(true);
    const settings = await camera.settings();
    const format = { standard: 'quality-2', 'canon-eos': 'jpeg-large-fine' }[dialect] ?? 'jpeg-fine';
    expect([camera.dialect, ...valuesOf(settings)]).toEqual([dialect, '100', 'f/5.6', '1/125', '0', 'auto', format]);
    expect(settings.shutter).toMatchObject({ writable: true, choices: expect.arrayContaining(['1/60', '1/250']) });
    for (const call of [
      () => camera.set({ iso: 400 }),
      () => camera.setClock(),
      () => camera.preview(),
      () => camera.capture(rig.library).next(),
    ])
      await expect(call()).rejects.toThrow('read-only');
    await camera.close();
    expect(rig.body.controlState).toEqual(before);
  });

  it('takes new settings', async () => {
    const rig = new CameraRig(new CAMERAS[dialect]());
    const format = dialect === 'standard' ? 'quality-1' : 'RAW + JPG';
    const settings = await (await rig.open()).set({ ...WANTED, format });
    expect(valuesOf(settings).slice(0, 5)).toEqual(['400', 'f/8', '1/250', '-0.7', 'daylight']);
    expect(rig.body.settings).toEqual(
      {
        standard: [400, 800, 40, -666, 4, 1],
        nikon: [400, 800, 0x100fa, -666, 4, 12],
        'canon-eos': [0x58, 0x38, 0x78, 0xfb, 1, 3],
        sony: [400, 800, 0x100fa, -700, 4, 19],
      }[dialect],
    );
  });

  it('lists the right values for a wrong one, and sets none of the others', async () => {
    const rig = new CameraRig(new CAMERAS[dialect]());
    const before = rig.body.settings;
    await expect((await rig.open()).set({ aperture: 8, iso: 123 })).rejects.toMatchObject({
      kind: 'usage',
      advice: expect.stringMatching(/^Choose from: .*100, .*400, /),
    });
    expect(rig.body.settings).toEqual(before);
  });
});

it('says that a setting is locked by the mode dial, unless it has the wanted value', async () => {
  const rig = new CameraRig(new NikonCamera());
  rig.body.property(0xd100).isLocked = true;
  const camera = await rig.open();
  await expect(camera.set({ shutter: '1/250' })).rejects.toThrow('cannot be changed now; it is 1/125');
  await camera.set({ shutter: '0.008' });
});

it("turns a Sony's dial back where the lens does not open that far", async () => {
  const rig = new CameraRig(new SonyCamera());
  await expect((await rig.open()).set({ aperture: 'f/2.5' })).rejects.toMatchObject({
    advice: 'The nearest that it reached is f/2.8.',
  });
  expect(rig.body.property(0x5007).value).toBe(560);
});

it("sets a newer Sony's ISO outright, and gives its dials back afterwards", async () => {
  const rig = new CameraRig(new SonyCamera(true));
  await (await rig.open()).set({ iso: 800 });
  expect([rig.body.settings[0], rig.body.commands.includes(0x9207), rig.body.controlState.priority]).toEqual([
    800,
    false,
    0,
  ]);
});

it("sets each camera's clock to the time on the wall", async () => {
  const time = new Date(2025, 2, 4, 5, 6, 7);
  for (const [body, code, expected] of [
    [new StandardCamera(), 0x5011, '20250304T050607'],
    [new EosCamera(), 0xd113, Date.UTC(2025, 2, 4, 5, 6, 7) / 1000],
    [new SonyCamera(true), 0xd223, expect.stringMatching(/^20250304T050607\.0[+-]\d{4}$/)],
  ] as const) {
    await (await new CameraRig(body).open()).setClock(time);
    expect(body.property(code).value).toEqual(expected);
  }
  await expect((await new CameraRig(new SonyCamera()).open()).setClock(time)).rejects.toMatchObject({
    kind: 'unsupported',
  });
});

it.each([
  ['phone', PHONE],
  ['Canon that is not in remote mode', CANON],
])('a %s cannot capture, and is sent nothing that it does not list', async (_, profile) => {
  const { device, scripted } = await openScripted(profile);
  expect(await cameraDialect(device)).toBeNull();
  await expect(openCamera(device)).rejects.toThrow('Scripted cannot take pictures for a computer');
  expect(new Set(scripted.commands)).toEqual(new Set([0x1001, 0x1002]));
});

it("goes by the maker, since one maker's operation is another's too", () => {
  const operations = [0x100e, 0x90c8, 0x9201, 0x9202, 0x9205, 0x9207, 0x9209];
  const names = ['NIKON', 'Sony Corporation', 'FUJIFILM'].map(
    (manufacturer) => dialectOf({ manufacturer, operations }).name,
  );
  expect(names).toEqual(['nikon', 'sony', 'standard']);
});

it.each([
  ['aperture', 'f/2.8 f/3.2', ['2.8', 'F2.8', 'f/2,8', 'ƒ/2.8', ' f / 2.8 ']],
  ['shutter', '1/250 1/200 1/320', ['0.004', '1/250s', '1/250 sec']],
  ['shutter', '2s 2.5s 1/2', ['2', '2"', '2 seconds']],
  ['shutter', '0.3s 0.4s 1/4', ['1/3', '.3']],
  ['exposure-bias', '+1.7 +1.5 -1.7', ['1.7', '+1 2/3', '5/3', '1.67 EV']],
  ['exposure-bias', '-0.3 +0.3 0', ['-1/3', '−0,3', '-.33']],
  ['iso', '400 4000', ['ISO 400', '0400']],
  ['format', 'jpeg-fine jpeg-basic raw+jpeg-fine', ['JPEG', 'jpg', 'JPEG Fine']],
] as const)('reads a %s among %s however it is typed', (name, offered, spellings) => {
  const choices = offered.split(' ');
  const control = { value: choices[1], choices, writable: true };
  expect(spellings.map((typed) => choose(name, control, typed))).toEqual(spellings.map(() => choices[0]));
  for (const typed of ['', '1/0', 'NaN', '9e9', '1/7']) expect(() => choose(name, control, typed)).toThrow('offers no');
});

it('shows the numbers that are on the dials', () => {
  expect([1, 2, 3, 6, 12, 31, 166, 333, 3333, 7692, 13_000].map(STANDARD_SCALES.shutter).join(' ')).toBe(
    '1/8000 1/4000 1/3200 1/1600 1/800 1/320 1/60 1/30 1/3 0.8s 1.3s',
  );
  expect([0x1c, 0x3c, 0x40, 0x4d, 0x64, 0x74, 0x94].map(eos.shutter).join(' ')).toBe(
    '10s 0.7s 1/2 1/6 1/45 1/180 1/3000',
  );
  expect([0x0d, 0x14, 0x25, 0x34, 0x44].map(eos.aperture).join(' ')).toBe('f/1.2 f/1.8 f/3.5 f/6.7 f/13');
});
