import { basename } from 'node:path';
import { loadCommands } from '../../src/cli/commands';
import { refuseLoneStick } from '../../src/cli/lone-stick';
import { buildProgram, type Invocation } from '../../src/cli/program';
import type { Runtime } from '../../src/cli/runtime';
import { Sandbox } from '../support/cli';
import { readTree } from '../support/files';
import { Rig } from '../support/phone';

async function isRefused(line: string, like: 'stick' | 'pixel' = 'stick') {
  const argv = line.split(' ');
  const specs = await loadCommands(argv.slice(0, 1));
  let typed: Invocation;
  buildProgram(specs, (chosen) => (typed = chosen)).parse(argv, { from: 'user' });
  const runtime = { selectors: typed.globals.device ?? [] } as Runtime;
  return new Rig().use({ like }, (device) =>
    refuseLoneStick(runtime, specs[0], typed, device).then(
      () => false,
      ({ kind }) => kind === 'no-device',
    ),
  );
}

it.each([
  ...['put a /', 'sync a device:/', 'sync device:/ a --delete', 'get /a . --move', 'rm /a', 'mkdir /a', 'mv /a /b'],
  ...['cp /a /b', 'props /a --set name=b', 'send COMMON_RESET_DEVICE', 'contacts import a', 'doctor --self-test'],
])('does not choose a stick for %s', async (line) => {
  expect([await isRefused(line), await isRefused(`${line} -d 0`), await isRefused(line, 'pixel')]).toEqual([
    true,
    false,
    false,
  ]);
});

it.each(['ls', 'get /a .', 'sync device:/ a', 'props /a', 'contacts list', 'put a / --all-devices'])(
  'chooses it for %s',
  async (line) => {
    expect(await isRefused(line)).toBe(false);
  },
);

it('names the stick and the cure, in a dry run too', () => {
  const box = new Sandbox({ a: 'kept' });
  const env = { WPD_DEVICE: '', WPD_ATTACH: `folder:${box.phone}`, WPD_FAULTS: 'like=stick' };
  const err = expect.stringMatching(
    `USB stick or card reader, "${basename(box.phone)}"[^]*--device "${basename(box.phone)}"`,
  );
  expect(box.run(['rm', '/a'], { env })).toMatchObject({ status: 3, err });
  expect(box.run(['rm', '/a', '-n'], { env })).toMatchObject({ status: 0, err, out: 'Would delete /F:/a\n' });
  expect(readTree(box.phone)).toEqual({ a: 'kept' });
});
