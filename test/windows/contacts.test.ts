import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { CLEAN, folderWith } from './helpers';
import { contacts } from './scenarios/contacts';
import { NODE, PACKAGE, start, windowsPath } from './wine/lab';

// A script of their own, since these load the whole library. It lies in dist/, from where the driver finds the shim.
const SCRIPT = join(PACKAGE, 'dist/contacts.js');

beforeAll(() => {
  const contents = `require('./scenarios/contacts').contacts[process.argv[2]].run().then(() => console.log('passed'));`;
  const stdin = { contents, resolveDir: __dirname };
  buildSync({ stdin, outfile: SCRIPT, bundle: true, packages: 'external', platform: 'node' });
});

describe('the library, in node.exe on the stand-in,', () => {
  test.each(Object.entries(contacts))('%s', async (name, { faults }) => {
    const env = { WPD_HOME: windowsPath(folderWith()) };
    const { report, ...result } = await start(NODE, [SCRIPT, name], { folder: folderWith(), faults, env }).finished;
    expect(result).toEqual({ status: 0, stdout: 'passed\n', stderr: '' });
    expect(report).toMatchObject(CLEAN);
  });
});
