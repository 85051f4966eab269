// A mistyped --exclude would let --move delete the files that it was meant to spare.
import { download, importMedia } from '../../src';
import { onPosix, Sandbox } from '../support/cli';
import { readTree } from '../support/files';
import { Rig } from '../support/phone';

const FILES = { 'DCIM/a.jpg': 'a', 'DCIM/Keep/b.jpg': 'b', 'DCIM/notes.txt': 'c' };
const WARNING = '--exclude "Kepe" matched nothing';

describe.each([
  ['get', ['get', '/DCIM', 'out'], (device, local, options) => download(device, '/DCIM', local, options)],
  ['import', ['import', 'out'], importMedia],
])('%s with --move and --exclude', (_, command, call) => {
  const args = [...command, '--move', '--exclude', 'Kepe', '--fault', 'like=pixel'];

  it('warns of a pattern that matches nothing, and goes on without a terminal', () => {
    const box = new Sandbox(FILES);
    expect(box.run(args)).toMatchObject({ status: 0, err: expect.stringContaining(WARNING) });
    expect(readTree(box.phone)['DCIM/a.jpg']).toBeUndefined();
  });

  onPosix('asks on a terminal, unless --yes is given', async () => {
    const box = new Sandbox(FILES);
    const program = box.startOnTerminal(args);
    await program.sees(WARNING);
    await program.sees(/Delete \d items/);
    program.type('n\r');
    expect([await program.ended, readTree(box.phone), readTree(box.cwd)]).toEqual([1, FILES, {}]);
    expect(await box.startOnTerminal([...args, '--yes']).ended).toBe(0);
  });

  it.each([
    { move: true, exclude: ['Keep', '*.txt'] },
    { move: true, exclude: ['Keep'], newerThan: new Date(Date.now() + 1e9) },
    { exclude: ['Kepe'] },
  ])('draws no question with %j', async (options) => {
    const [rig, confirmDelete] = [new Rig(FILES), jest.fn()];
    const { warnings } = await rig.use({ like: 'pixel' }, (device) =>
      call(device, rig.local, { ...options, confirmDelete }),
    );
    expect([warnings, confirmDelete.mock.calls]).toEqual([undefined, []]);
  });
});
