import { join } from 'node:path';
import { CLEAN, folderWith } from './helpers';
import { FILES, SCENARIOS } from './scenarios/all';
import { NODE, PACKAGE, start } from './wine/lab';

describe('the Windows driver, in node.exe on the stand-in,', () => {
  test.each(Object.entries(SCENARIOS))('%s', async (name, { faults, leaves }) => {
    const script = join(PACKAGE, 'dist/scenario.js');
    // Far from UTC, so that a date taken for the wrong zone shows.
    const env = { TZ: 'Asia/Tokyo' };
    const { finished } = start(NODE, [script, name], { folder: folderWith(FILES), faults, env, timeout: 40_000 });
    const { report, ...result } = await finished;
    expect(result).toEqual({ status: 0, stdout: 'passed\n', stderr: '' });
    expect(report).toMatchObject(leaves ?? CLEAN);
  });
});
