import { join } from 'node:path';
import { CHECKS } from '../conformance/checks';
import { LACKS, profileFiles, PROFILES } from '../conformance/profiles';
import { CLEAN, folderWith } from './helpers';
import { NODE, PACKAGE, start, windowsPath } from './wine/lab';

const FILES: Record<string, string> = { 'DCIM/a.jpg': 'picture', 'DCIM/b.jpg': 'another', 'Music/c.mp3': 'track' };

/** Gives the reasons for which checks were skipped, and the stand-in's report. */
async function conform(args: string[], faults = '', files = FILES) {
  const options = { folder: folderWith(files), faults, env: { WPD_HOME: windowsPath(folderWith()) } };
  const { status, stdout, stderr, report } = await start(NODE, [join(PACKAGE, 'dist/conformance.js'), ...args], options)
    .finished;
  expect(stderr).toBe('');
  const results = stdout
    .trim()
    .split('\n')
    .map((line: string) => JSON.parse(line));
  const having = (wanted: string) => results.filter((result: { status: string }) => result.status === wanted);
  expect(having('failed')).toEqual([]);
  expect([status, results.length]).toEqual([0, CHECKS.length]);
  const skipped = having('skipped').flatMap(({ reason }: { reason: string }) =>
    reason.replace('the device has no ', '').split(', '),
  );
  return { lacks: [...new Set(skipped)].sort(), report };
}

describe('the conformance suite, in node.exe,', () => {
  test.each([
    ['as it is', '', []],
    ['with all that WPD defines', 'all-commands', []],
    ['with less to offer', 'no-bulk,no-recursion,no-optimal-size,no-services', ['bulk', 'services']],
  ])('passes on the stand-in %s', async (_, faults, lacks) => {
    expect(await conform([], faults)).toMatchObject({ lacks, report: CLEAN });
  });

  test.each(PROFILES)('passes on the stand-in like=%s', async (like) => {
    const lacks = [...LACKS[like], ...(like === 'stick' ? ['seek'] : [])].sort();
    expect(await conform([], `like=${like}`, profileFiles(like))).toMatchObject({ lacks, report: CLEAN });
  });

  test.each([
    ['demo', []],
    ['sensor', ['bulk', 'copy', 'files', 'move', 'rename', 'seek', 'services', 'write']],
  ])('passes on the virtual device %s', async (device, lacks) => {
    expect((await conform([device])).lacks).toEqual(lacks);
  });
});
