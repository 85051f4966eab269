// The conformance suite, bundled and run in the guest. A check for a feature that a device lacks shows as a skip.
import { mkdirSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { CHECKS, reasonToSkip } from '../conformance/checks';
import { FEATURES, type Feature } from '../conformance/subject';
import { useLab } from './use-lab';

const lab = useLab({ withCamera: true });

beforeAll(async () => {
  const entryPoints = [`${__dirname}/../conformance/standalone.ts`];
  buildSync({ entryPoints, bundle: true, platform: 'node', packages: 'external', outfile: `${lab.work}/suite.js` });
  mkdirSync(`${lab.work}/camera/DCIM`);
  writeFileSync(`${lab.work}/camera/a.txt`, 'alpha');
  writeFileSync(`${lab.work}/camera/DCIM/b.jpg`, 'beta'.repeat(999));
  await lab.sh(`plug_phone; cp -r ${lab.work}/camera/* $PHONE`);
});

describe.each<[string, Feature[]]>([
  ['uMTP', ['move', 'copy', 'services']],
  ['QEMU', ['write', 'rename', 'move', 'copy', 'services']],
])('%s', (selection, lacks) => {
  const features = FEATURES.filter((feature) => !lacks.includes(feature));
  let results: { name: string; status: string }[];

  beforeAll(async () => {
    const { stdout, stderr } = await lab.run(`NODE_PATH=$PROJECT/node_modules node ${lab.work}/suite.js ${selection}`);
    expect(stderr).toBe('');
    results = stdout.split('\n').flatMap((line) => (line ? JSON.parse(line) : []));
  });

  test('skips no check but those for what it lacks', () => {
    const skipped = results.filter(({ status }) => status === 'skipped').map(({ name }) => name);
    expect(skipped).toEqual(CHECKS.filter((check) => reasonToSkip(check, features)).map(({ name }) => name));
  });

  for (const check of CHECKS) {
    const reason = reasonToSkip(check, features);
    if (reason) test.skip(`${check.name} (${reason})`, () => {});
    else test(check.name, () => expect(results).toContainEqual({ name: check.name, status: 'passed' }));
  }
});
