// Runs what the manual shows. The demo phone counts as attached, in place of the reader's own.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { onPosix, ROOT, Sandbox } from '../support/cli';
import { readTree } from '../support/files';
import { shellIn } from '../support/shell';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page: string) => readFileSync(join(ROOT, page), 'utf8');
const blocksOf = (page: string, language: string) =>
  [...read(page).matchAll(new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, 'gs'))].map(([, text]) => text);
const commandsOf = (page: string) =>
  blocksOf(page, 'sh')
    .join('')
    .split('\n')
    .filter((line) => /^(wpd |printf |WPD_\w+=|mkdir [a-z])/.test(line))
    // These run until Ctrl-C, and have tests of their own.
    .filter((line) => !/^wpd (serve|mount|ui)\b/.test(line));

// The recipes have a test of their own.
onPosix.each(PAGES.filter((page) => page !== 'docs/recipes.md' && commandsOf(page).length > 0))(
  'every wpd command in %s does what it says',
  (page) => {
    // The README's reader has some music already.
    const music = page === 'README.md' ? { 'Music/a.mp3': 'a track', 'Run.m3u': 'Music/a.mp3' } : {};
    const shell = shellIn(new Sandbox().write(music), { WPD_ATTACH: 'demo' });
    for (const line of commandsOf(page)) {
      const { status, stderr } = shell(line);
      const expected = Number(/# exits with (\d+)/.exec(line)?.[1] ?? 0);
      expect({ line, status, stderr: status === expected ? '' : stderr }).toEqual({
        line,
        status: expected,
        stderr: '',
      });
    }
  },
  300_000,
);

const anchorsOf = (page: string) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

it.each(PAGES)('the links in %s lead to files and headings', (page) => {
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

describe('the examples', () => {
  const EXPECTED = {
    'new-photos.mjs': /^3 new photos\n$/,
    'bracket.mjs': /^-1 .*JPG\n0 .*JPG\n1 .*JPG\n$/,
    'browse.mjs': /IMG_0003.jpg[^]*This is a virtual phone[^]*Hello/,
    'services.mjs': /BeginSync, EndSync, FindContacts[^]*Ada Example[^]*OBJECT_ADDED/,
    'two-processes.mjs': /^not-found: There is no .*Nothing on the device\n$/,
    'unplugged.mjs': /^disconnected after 1 of the files\nthe second run copied 2, resuming at byte \d+\n$/,
  };

  it.each(readdirSync(join(ROOT, 'docs', 'examples')))('%s runs twice in one folder', (name) => {
    const box = new Sandbox();
    for (const expected of [EXPECTED[name], name === 'new-photos.mjs' ? /^0 new photos\n$/ : EXPECTED[name]]) {
      const { stdout, stderr } = spawnSync(process.execPath, [join(ROOT, 'docs', 'examples', name)], {
        cwd: box.cwd,
        env: { ...box.env, WPD_ATTACH: 'demo' },
        encoding: 'utf8',
      });
      expect([stderr, stdout]).toEqual(['', expect.stringMatching(expected)]);
    }
    if (name === 'new-photos.mjs')
      expect(Object.keys(readTree(box.cwd))).toContain('photos/2025/2025-06-01/IMG_0001.jpg');
  });

  it('are what the pages show', () => {
    const examples = Object.keys(EXPECTED).map((name) => read(`docs/examples/${name}`));
    expect(PAGES.flatMap((page) => blocksOf(page, 'js')).filter((block) => !examples.includes(block))).toEqual([]);
  });
});
