// The strict cameras, through the shim and the stand-in's MTP commands.
import { join } from 'node:path';
import { CAMERAS, DIALECTS } from '../camera/scripted';
import { readFileSync } from 'node:fs';
import { until } from '../support/cli';
import { readTree } from '../support/files';
import { CLEAN, folderWith, startWpd, wpd } from './helpers';
import { withRelay } from './relay';

const shotsIn = (folder: string) =>
  Object.entries(readTree(folder))
    .flatMap(([path, data]) => (path.startsWith('.') ? [] : data))
    .sort();
const takenBy = ({ taken }: { taken: Buffer[] }) => taken.map((data) => data.toString('latin1')).sort();

it.each(DIALECTS)('reads, sets, shoots and previews on a %s camera', async (dialect) => {
  const body = new CAMERAS[dialect]();
  const [before, cwd, isStandard] = [body.controlState, folderWith(), dialect === 'standard'];
  await withRelay(body, async (faults) => {
    const camera = (...args: string[]) => wpd(['camera', ...args], { folder: folderWith(), faults, cwd });
    await camera('settings', 'iso=400', 'exposure-bias=-1', ...(isStandard ? [] : ['format=raw+jpeg']));
    const { iso, 'exposure-bias': bias } = JSON.parse((await camera('--json', '--read-only')).stdout);
    expect([iso.value, bias.value]).toEqual(['400', '-1']);
    await camera('capture', 'shots', '--count', '2', ...(isStandard ? [] : ['--move']));
    if (isStandard) return;
    await camera('preview', 'frame.jpg');
    expect(readFileSync(join(cwd, 'frame.jpg')).equals(body.nextFrame())).toBe(true);
  });
  expect([body.taken.length, shotsIn(join(cwd, 'shots')).join() === takenBy(body).join()]).toEqual([
    isStandard ? 2 : 4,
    true,
  ]);
  expect([body.memory, body.controlState, body.grievances]).toEqual([[], before, []]);
});

it('tethers a Nikon onto its card, whose files Windows has not heard of', async () => {
  const [body, cwd] = [new CAMERAS.nikon(), folderWith()];
  await withRelay(body, async (faults) => {
    const { finished } = startWpd(['camera', 'tether', '.', '--count', '1'], { folder: folderWith(), faults, cwd });
    await until(() => body.commands.filter((code) => code === 0x90c7).length > 2);
    body.pressShutter();
    expect(await finished).toMatchObject({ status: 0, report: CLEAN });
  });
  expect([shotsIn(cwd), body.card.length, body.grievances]).toEqual([takenBy(body), 1, []]);
});

it('says that a phone takes no pictures', async () => {
  const { stderr } = await wpd(['camera', 'capture', 'shots'], { folder: folderWith() }, 1);
  expect(stderr).toContain('cannot take pictures for a computer');
});
