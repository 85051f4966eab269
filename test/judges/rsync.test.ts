// rsync says what a filtered --delete leaves. The differences that docs/filters.md lists are kept out of the input:
// letter case, braces, a trailing slash, and a source with no files.
import { cpSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { sync, type SyncOptions } from '../../src';
import { readTree, scratchFolder, writeTree } from '../support/files';
import { Rig } from '../support/phone';
import { judge } from './programs';

const FOLDERS = ['cache', 'wedding (2019)', 'd'];
const FILES = ['a.jpg', 'img(1).jpg', 'img11.jpg', 'keep', '.hidden', 'a+b$.txt'];
const folders = fc.array(fc.constantFrom(...FOLDERS), { maxLength: 3 });
const path = fc.tuple(folders, fc.constantFrom(...FILES)).map(([above, name]) => [...above, name].join('/'));
const tree = (contents: string) =>
  fc
    .array(path, { minLength: 1, maxLength: 12, size: 'max' })
    .map((paths) => Object.fromEntries(paths.map((each) => [each, contents])));
const last = fc.constantFrom(...FOLDERS, ...FILES, '*.jpg', '*(1).jpg', '[!k]*.*', '????', '.*', 'c*', '[a-d]');
const pattern = fc
  .tuple(fc.constantFrom('', '', '/', '**/'), fc.array(fc.constantFrom(...FOLDERS, '*'), { maxLength: 2 }), last)
  .map(([start, above, end]) => start + [...above, end].join('/'));
const patterns = (minLength: number) => fc.array(pattern, { minLength, maxLength: 3 });

it.each(['down', 'up'])('a filtered sync %s leaves what rsync leaves', async (direction) => {
  let deleted = 0;
  const property = fc.asyncProperty(
    tree('from the source'),
    tree('old'),
    patterns(0),
    fc.option(patterns(1), { freq: 2, nil: [] }),
    fc.constantFrom(false, false, true),
    async (source, target, exclude, include, deleteExcluded) => {
      const rig = direction === 'down' ? new Rig(source, target) : new Rig(target, source);
      const [from, to] = direction === 'down' ? [rig.phone, rig.local] : [rig.local, rig.phone];
      const theirs = scratchFolder();
      cpSync(to, theirs, { recursive: true });
      const includes =
        include.length === 0
          ? []
          : [
              ...include.flatMap((text) => [text, `${text}/**`]).map((text) => `--include=${text}`),
              '--include=*/',
              '--exclude=*',
            ];
      judge('rsync', [
        '-a',
        deleteExcluded ? '--delete-excluded' : '--delete',
        ...exclude.map((text) => `--exclude=${text}`),
        ...includes,
        `${from}/`,
        theirs,
      ]);

      const [one, other] = ['device:/Internal storage', rig.local];
      const summary = await rig.use({}, (device) =>
        sync(device, direction === 'down' ? one : other, direction === 'down' ? other : one, {
          ...(deleteExcluded ? { deleteExcluded } : { delete: true }),
          exclude,
          include,
        }),
      );
      fc.pre(!summary.failed[0]?.error.message.includes('holds no files'));
      expect([summary.failed, readTree(to)]).toEqual([[], readTree(theirs)]);
      deleted += summary.deleted.length;
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 150 });
  expect(deleted).toBeGreaterThan(300);
});

/** Syncs the rig's two folders, and a copy of the destination with rsync. Gives how much wpd copied and deleted. */
async function compare(rig: Rig, direction: string, flags: string[], options: SyncOptions) {
  const [from, to] = direction === 'down' ? [rig.phone, rig.local] : [rig.local, rig.phone];
  const theirs = scratchFolder();
  cpSync(to, theirs, { recursive: true });
  judge('rsync', ['-rt', ...flags, `${from}/`, theirs]);
  const sides: [string, string] =
    direction === 'down' ? ['device:/Internal storage', to] : [from, 'device:/Internal storage'];
  const summary = await rig.use({}, (device) => sync(device, ...sides, options));
  fc.pre(!summary.failed[0]?.error.message.includes('holds no files'));
  expect([summary.failed, readTree(to)]).toEqual([[], readTree(theirs)]);
  return summary;
}

it.each(['down', 'up'])('a sync %s from a list leaves what rsync leaves', async (direction) => {
  let deleted = 0;
  const line = fc.tuple(fc.nat(), fc.integer({ min: 1, max: 4 }), fc.constantFrom('', '', '/', './', '# ', ';'));
  // rsync holds no pattern against the folders on the way to a listed path, so these match only files.
  const excludes = fc.subarray(['*(1).jpg', 'keep', '.*', '/a.jpg'], { maxLength: 2 });
  const deleting = fc.constantFrom([], ['--delete'], ['--delete'], ['--delete-excluded']);
  const property = fc.asyncProperty(
    tree('from the source'),
    tree('old'),
    fc.array(line, { maxLength: 4 }),
    excludes,
    deleting,
    async (source, target, lines, exclude, flags) => {
      const paths = Object.keys(source);
      const filesFrom = join(scratchFolder(), 'list');
      const listed = lines.map(
        ([index, depth, start]) => start + paths[index % paths.length].split('/').slice(0, depth).join('/'),
      );
      writeFileSync(filesFrom, listed.join('\r\n'));
      const rig = direction === 'down' ? new Rig(source, target) : new Rig(target, source);
      const options = {
        filesFrom,
        exclude,
        delete: flags[0] === '--delete',
        deleteExcluded: flags[0] === '--delete-excluded',
      };
      const all = [`--files-from=${filesFrom}`, ...flags, ...exclude.map((text) => `--exclude=${text}`)];
      deleted += (await compare(rig, direction, all, options)).deleted.length;
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 50 });
  expect(deleted).toBeGreaterThan(5);
});

it('following links leaves what rsync leaves', async () => {
  let linked = 0;
  const links = fc.array(fc.tuple(fc.nat(), fc.integer({ min: 1, max: 4 })), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(
    tree('its own'),
    tree('linked to'),
    tree('old'),
    links,
    patterns(0),
    async (source, elsewhere, target, wishes, exclude) => {
      const [rig, far, paths] = [
        new Rig(target, source),
        writeTree(scratchFolder(), elsewhere),
        Object.keys(elsewhere),
      ];
      wishes.forEach(([index, depth], number) => {
        symlinkSync(
          join(far, ...paths[index % paths.length].split('/').slice(0, depth)),
          join(rig.local, `link ${number}`),
        );
      });
      const flags = ['--copy-links', '--delete', ...exclude.map((text) => `--exclude=${text}`)];
      const { copied } = await compare(rig, 'up', flags, { copyLinks: true, delete: true, exclude });
      linked += copied.filter(({ to }) => to.includes('link ')).length;
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 20 });
  expect(linked).toBeGreaterThan(20);
});
