// The variables are those that npm 10.9 and 11.19 set. The last test asks the npm that is installed.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { refuseSwallowedFlags } from '../../../src/cli/shell/npm-flags';
import { ROOT, Sandbox } from '../../support/cli';
import { readTree, scratchFolder, writeTree } from '../../support/files';

const FLAGS = '-r --recursive -y --yes -n --dry-run -s --service -d --device --json --no-backup --timeout'.split(' ');

function blamed(line: string, settings: object, { npmrc = '', script = 'start', isWindows = false } = {}) {
  const env = {
    npm_lifecycle_event: script,
    npm_package_name: 'wpd',
    npm_config_userconfig: join(writeTree(scratchFolder(), { npmrc }), 'npmrc'),
    npm_config_local_prefix: scratchFolder(),
    ...Object.fromEntries(Object.entries(settings).map(([name, value]) => [`npm_config_${name}`, value])),
  };
  try {
    return refuseSwallowedFlags(line.split(' ').filter(Boolean), FLAGS, env, isWindows);
  } catch ({ message }) {
    return /taken (\S+)/.exec(message)[1];
  }
}

it.each([
  ['rm /a', { dry_run: 'true' }, '--dry-run'],
  ['rm /a -r', { dry_run: 'true' }, '--dry-run'],
  ['rm /a', { yes: '' }, '-n'],
  ['rm /a', { rn: 'true' }, '-rn'],
  ['rm /a demo', { loglevel: 'info' }, '-d'],
  ['rm /a', { device: 'demo' }, '--device'],
  ['rm /a', { backup: '' }, '--no-backup'],
  ['rm /a', { json: 'true' }, '--json'],
  ['rm /a', { loglevel: 'silent', fund: '' }, undefined],
  ['rm /a -r', { loglevel: 'info' }, undefined],
  ['rm /a --dry-run', { dry_run: 'true' }, undefined],
  ['', { loglevel: 'info' }, undefined],
])('after "%s" with %j, blames %s', (line, settings, flag) => {
  expect(blamed(line, settings)).toBe(flag);
});

it('does not blame what an npmrc sets, except a possible -n on Windows', () => {
  const [settings, npmrc] = [{ timeout: '9', yes: '' }, '\uFEFFtimeout=9\r\n  yes = false\r\n'];
  expect([blamed('rm /a', settings, { npmrc }), blamed('rm /a', settings, { npmrc, isWindows: true })]).toEqual([
    undefined,
    '-n',
  ]);
});

it('minds only --dry-run in other scripts', () => {
  const blames = (settings: object) => blamed('rm /a', settings, { script: 'photos' });
  expect([blames({ dry_run: 'true' }), blames({ device: 'x' })]).toEqual(['--dry-run', undefined]);
});

it('deletes nothing when the real npm takes --dry-run', () => {
  const box = new Sandbox({ a: 'kept' });
  const options = { cwd: ROOT, env: box.env, shell: true, encoding: 'utf8' } as const;
  const { status, stderr } = spawnSync('npm start --ignore-scripts rm /a --dry-run', options);
  expect([status, readTree(box.phone)]).toEqual([2, { a: 'kept' }]);
  expect(stderr).toMatch(/npm has taken --dry-run[^]*npm\.cmd/);
});
