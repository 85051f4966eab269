// The two promises, held against the released commits themselves: what they stored opens, and what was written for them runs.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, Sandbox } from '../support/cli';
import { noise, readTree, scratchFolder, writeTree } from '../support/files';
import { jpeg } from '../support/media';

/** `lacks` is a later command, which shows that the build is not today's code under another name. */
function release(commit: string, lacks: string) {
  const old = scratchFolder();
  const released = (box: Sandbox, args: string[], { env = {}, preload = [] as string[] } = {}) =>
    spawnSync(process.execPath, [...preload, join(old, 'bin', 'wpd.js'), ...args], {
      cwd: box.cwd,
      env: { ...box.env, ...env },
      encoding: 'utf8',
    });
  beforeAll(() => {
    execFileSync('tar', ['-x', '-C', old], {
      input: execFileSync('git', ['archive', commit], { cwd: ROOT, maxBuffer: 1 << 28 }),
    });
    execFileSync(
      'npm',
      ['ci', '--omit=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--prefer-offline', '--prefix', old],
      { cwd: old, stdio: 'pipe' },
    );
    symlinkSync(join(ROOT, 'node_modules', 'esbuild'), join(old, 'node_modules', 'esbuild'));
    execFileSync(process.execPath, ['scripts/build.mjs'], { cwd: old });
    expect(released(new Sandbox(), [lacks, 'photos']).stderr).toContain(`no command "${lacks}"`);
  }, 600_000);
  return { commit: commit.slice(0, 7), old, released };
}

const RELEASES = [
  release('db1901ddfbfe1185d7c94023eaec60063eb6c817', 'import'),
  release('54c0b9c4aecd9ad843a0eb5aa139979c42ea2a64', 'verify'),
];

describe.each(RELEASES)('what $commit stored opens whole:', ({ old, released }) => {
  it("a virtual phone's ids, properties, photos and contacts", () => {
    const card =
      'BEGIN:VCARD\nVERSION:3.0\nUID:k1\nFN:Kim Lee\nN:Lee;Kim;;;\nBDAY:1990-02-03\nTEL;TYPE=CELL:111\nTEL:222\nTEL:333\nEMAIL:k@example.com\nEND:VCARD\n';
    const box = new Sandbox().write({ 'kim.vcf': card });
    for (const args of [
      ['mv', '/Music/01 Silence.mp3', '/Movies/song.mp3'],
      ['props', '/Movies/song.mp3', '--set', 'WPD_MUSIC_ALBUM=Moved'],
      ['rm', '/Documents/Welcome.txt'],
      ['contacts', 'import', 'kim.vcf'],
    ])
      expect(released(box, args).status).toBe(0);
    for (const args of [
      ['enum'],
      ['props', '/Movies/song.mp3'],
      ['cat', '/DCIM/Camera/IMG_0001.jpg', '--resource', 'WPD_RESOURCE_THUMBNAIL'],
    ])
      expect(box.json(...args)).toMatchObject(JSON.parse(released(box, [...args, '--json']).stdout));
    const people = (list) => list.map(({ id, name, phones, emails }) => [id, name, phones.sort(), emails]);
    expect(people(box.json('contacts', 'list'))).toEqual(
      people(JSON.parse(released(box, ['contacts', 'list', '--json']).stdout)),
    );
    expect(box.ok('contacts', 'export')).toMatch(/PHOTO[^]*BDAY[^\n]*:1990-?02-?03/);
    expect(box.json('contacts', 'import', 'kim.vcf').added).toEqual([]);
  });

  it('the ledger of times', () => {
    const box = new Sandbox({}).write({ 'up/a': 'a' });
    const args = ['sync', 'up', 'device:/', '--fault', 'stamp-time'];
    released(box, args);
    const { out, err } = box.run([...args, '--trace']);
    expect([out, err.includes('-> WPD_COMMAND_OBJECT_RESOURCES_OPEN')]).toEqual([
      expect.stringContaining('1 skipped'),
      false,
    ]);
  });

  it('a download that was cut', () => {
    const box = new Sandbox({ a: noise(300_000) });
    expect(released(box, ['get', '/a', '.', '--fault', 'unplug-after=200000']).status).toBe(3);
    expect([box.json('get', '/a', '.').copied[0].resumedFrom, readTree(box.cwd)]).toEqual([
      200_000,
      readTree(box.phone),
    ]);
  });

  it.each([[[]], [['--fault', 'no-rename']]])(
    'a replacement that was killed at each of its steps, with %j',
    (fault) => {
      const preload = ['-r', join(old, 'test', 'transfer', 'kill-at.cjs')];
      let cutsWithNoFile = 0;
      for (let step = 1, isKilled = true; isKilled; step++) {
        const box = new Sandbox({ a: 'old', b: '' }).write({ 'here/a': 'newer', 'here/b': '' });
        isKilled =
          released(box, ['put', 'here/a', '/', '--overwrite', ...fault], { preload, env: { KILL_AT: step } }).status !==
          0;
        if ('a' in readTree(box.phone)) continue;
        cutsWithNoFile++;
        box.ok('sync', 'device:/Internal storage', 'here', '--delete', '--yes');
        box.ok('sync', 'here', 'device:/', ...fault);
        expect([readTree(box.phone), Object.keys(readTree(box.home)).filter((name) => /^rescue/.test(name))]).toEqual([
          { a: 'newer', b: '' },
          [],
        ]);
      }
      expect(cutsWithNoFile).toBeGreaterThan(0);
    },
  );
});

describe('what 54c0b9c added opens whole:', () => {
  const { released } = RELEASES[1];

  it("import's record, which the release can then read again", () => {
    const box = new Sandbox({ 'DCIM/a.jpg': jpeg('2024-05-31T12:00'), 'DCIM/b.jpg': jpeg('2024-06-01T12:00') });
    expect(released(box, ['import', 'photos']).status).toBe(0);
    rmSync(box.local('photos', '2024', '2024-06-01'), { recursive: true });
    writeTree(box.phone, { 'DCIM/c.jpg': jpeg('2024-06-02T12:00') });
    expect(box.json('import', 'photos').copied).toMatchObject([{ path: '/Internal storage/DCIM/c.jpg' }]);
    expect(box.json('verify', 'photos')).toMatchObject({ intact: 2, damaged: [], missing: [{}] });
    const { stdout, stderr } = released(box, ['import', 'photos', '--json']);
    expect([JSON.parse(stdout), stderr]).toMatchObject([{ copied: [], skipped: [{}, {}, {}], failed: [] }, '']);
  });

  it('the copies that sync has kept', () => {
    const box = new Sandbox({ 'a.jpg': 'second' }).write({ 'here/a.jpg': 'first' });
    const args = ['sync', 'device:/Internal storage', 'here'];
    expect(released(box, args).status).toBe(0);
    writeTree(box.phone, { 'a.jpg': 'the third' });
    box.ok(...args);
    expect(Object.values(readTree(join(box.home, 'kept', 'v1'))).sort()).toEqual(['first', 'second']);
  });
});

describe.each(RELEASES)('what was written for $commit runs:', ({ old, released }) => {
  it("its examples print the same on today's library", () => {
    const project = scratchFolder();
    cpSync(join(old, 'docs', 'examples'), project, { recursive: true });
    const names = readdirSync(project);
    mkdirSync(join(project, 'node_modules'));
    symlinkSync(ROOT, join(project, 'node_modules', 'wpd'));
    for (const name of names) {
      const [then, now] = [join(old, 'docs', 'examples'), project].map((folder) => {
        const box = new Sandbox();
        // The released build makes the demo phone, so that both have the same pictures.
        released(box, ['ls']);
        return execFileSync(process.execPath, [join(folder, name)], {
          cwd: box.cwd,
          env: { ...box.env, WPD_ATTACH: 'demo' },
          encoding: 'utf8',
        });
      });
      expect([name, now]).toEqual([name, then]);
    }
    expect(names).toHaveLength(4);
  });

  it("its manual's commands give the same exit codes, and JSON with all the fields", () => {
    const lines = readFileSync(join(old, 'docs', 'commands.md'), 'utf8')
      .match(/^wpd [a-z]+ .*/gm)
      .filter((line) => !/^wpd (watch|menu|serve|mount)/.test(line));
    const fieldsOf = (value: unknown, above = ''): string[] =>
      value && typeof value === 'object'
        ? Object.entries(value).flatMap(([name, inner]) =>
            fieldsOf(inner, Array.isArray(value) ? above : `${above}.${name}`),
          )
        : [above];
    const [then, now] = [old, ROOT].map((root) => {
      const box = new Sandbox();
      released(box, ['ls']);
      return lines.map((line) => {
        const command = `${line.replace('wpd', `"${process.execPath}" "${join(root, 'bin', 'wpd.js')}"`)} --json`;
        const { status, stdout } = spawnSync('sh', ['-c', command], { cwd: box.cwd, env: box.env, encoding: 'utf8' });
        return { status, fields: new Set(fieldsOf(JSON.parse(stdout))) };
      });
    });
    const changes = lines.map((line, index) => ({
      line,
      status: now[index].status - then[index].status,
      lost: [...then[index].fields].filter((field) => !now[index].fields.has(field)),
    }));
    expect([lines.length > 35, changes.filter(({ status, lost }) => status !== 0 || lost.length > 0)]).toEqual([
      true,
      [],
    ]);
  });
});
