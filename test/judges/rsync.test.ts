// rsync says what a filtered --delete leaves. The differences that docs/filters.md lists are kept out of the input:
// letter case, braces, a trailing slash, and a source with no files.
import { cpSync } from 'node:fs';
import fc from 'fast-check';
import { sync } from '../../src';
import { readTree, scratchFolder } from '../support/files';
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
    async (source, target, exclude, include) => {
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
        '--delete',
        ...exclude.map((text) => `--exclude=${text}`),
        ...includes,
        `${from}/`,
        theirs,
      ]);

      const [one, other] = ['device:/Internal storage', rig.local];
      const summary = await rig.use({}, (device) =>
        sync(device, direction === 'down' ? one : other, direction === 'down' ? other : one, {
          delete: true,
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
