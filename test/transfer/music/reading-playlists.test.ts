import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { pathsMeantBy } from '../../../src/transfer/music/entry-paths';
import { parsePlaylist } from '../../../src/transfer/music/parse-playlist';
import { onPosix } from '../../support/cli';
import { anyText, holds } from '../../support/properties';
import { errorsOf, Library } from './library';

const TRACK = 'Björk/Jóga 100% à.mp3';
const onLinux = process.platform === 'linux' ? it : it.skip;

it('finds a track however its entry is spelled', async () => {
  const library = new Library({ [TRACK]: 'a', 'Björk/other.mp3': 'b' });
  const path = join(library.music, TRACK);
  const entries = [
    ...[`Music/${TRACK}`, `.\\Music\\Björk\\..\\${TRACK.replace('/', '\\')}`, TRACK, path, `  "${path}"\t`],
    ...[path.toUpperCase(), TRACK.normalize('NFD'), 'bjork/joga 100% a.MP3', encodeURI(TRACK)],
    ...[pathToFileURL(path).href, pathToFileURL(path).href.replace('//', '//localhost'), `file:${path}`],
    ...[`C:\\Users\\me\\Music\\${TRACK}`, `file:///D:/MP3/${encodeURI(TRACK)}`, `\\\\nas\\share\\${TRACK}`],
  ];
  const summary = await library.sync({ playlist: library.list(entries.join('\n')) });
  expect([errorsOf(summary), library.names()]).toEqual([[], [TRACK, 'Run.m3u']]);
  expect(library.linesOf()).toEqual(entries.map(() => TRACK));
  expect(summary.warnings).toContainEqual(expect.stringContaining('C:/Users/me/Music/, which is taken for the source'));
});

it.each([
  ['utf8', '\ufeff', '\r\n', 'Sigur Rós à'],
  ['utf16le', '\ufeff', '\r\n', '宇多田'],
  ['utf16be', '', '\n', 'Björk'],
  ['cp1252', '', '\r\r\n', 'Œuvre'],
  ['macroman', '', '\r', 'Björk'],
  ['cp1251', '', '\r\n', 'Кино'],
  ['shiftjis', '', '\r\n', '表ソ'],
  ['gbk', '', '\n', '王菲'],
])('reads a playlist in %s', async (charset, mark, end, artist) => {
  const library = new Library({ [`${artist}/a.mp3`]: 'a', [`b ${artist}`]: 'b' });
  const lines = [`#EXTINF:3,${artist}`, `${artist}\\a.mp3`, `b ${artist}`];
  await library.sync({ playlist: library.list(iconv.encode(`${mark}#EXTM3U${end}${lines.join(end)}`, charset)) });
  expect(library.linesOf()).toEqual([lines[0], `${artist}/a.mp3`, lines[2]]);
});

it('reads PLS in the order of its numbers, and writes M3U', async () => {
  const library = new Library({ 'a.mp3': 'a', 'b.mp3': 'b' });
  const text = '[Playlist]\nFile10=a.mp3\nTitle10=A=1\nLength10="7"\n; note\nfile2 = b.mp3\nNumberOfEntries=9\n';
  await library.sync({ playlist: library.list(text, 'Car.PLS') });
  expect(library.linesOf('Car.m3u')).toEqual(['b.mp3', '#EXTINF:7,A=1', 'a.mp3']);
});

it('reports each bad entry with its line, sends the rest, and deletes nothing', async () => {
  const library = new Library({ 'A/a.mp3': 'a', 'b.mp3': 'b', 'x.m3u': '' }, { 'old.mp3': 'old' });
  const lines = [
    '#EXTM3U',
    '',
    'A/gone.mp3',
    library.list('', 'b.mp3'),
    'A/a.mp3',
    'https://radio.invalid/a',
    'A',
    'x.m3u',
    'D:\\Other\\b.mp3',
  ];
  const playlist = library.list(lines.join('\r\n'));
  expect(errorsOf(await library.sync({ playlist, delete: true }))).toEqual([
    `${playlist}, line 3: "A/gone.mp3" is not in the source`,
    `${playlist}, line 4: "${lines[3]}" lies outside the source`,
    `${playlist}, line 6: "${lines[5]}" is a stream, which cannot be copied`,
    `${playlist}, line 7: "A" is no track`,
    `${playlist}, line 8: "x.m3u" is no track`,
    `${playlist}, line 9: "${lines[8]}" is not in the source`,
    'Nothing was deleted: there were errors',
  ]);
  expect([library.names(), library.linesOf()]).toEqual([['A/a.mp3', 'Run.m3u', 'old.mp3'], ['A/a.mp3']]);
});

it('takes a long path from another computer, but no line of more than 16 KiB', async () => {
  const library = new Library({ 'A/a.mp3': 'a' });
  const playlist = library.list([8000, 9000].map((depth) => `${'/x'.repeat(depth)}/A/a.mp3`).join('\n'));
  expect(errorsOf(await library.sync({ playlist }))).toEqual([expect.stringContaining('line 2')]);
  expect(library.linesOf()).toEqual(['A/a.mp3']);
});

onLinux('prefers the exact spelling, looks in both of two twin folders, and does not guess', async () => {
  const library = new Library({
    'abba/a.mp3': '1',
    'ABBA/b.mp3': '2',
    'x.mp3': '3',
    'X.mp3': '4',
    'é.mp3': '5',
    'e.mp3': '6',
  });
  const summary = await library.sync({ playlist: library.list('abba/b.mp3\nX.mp3\nx.MP3\nÉ.mp3') });
  expect(errorsOf(summary)).toEqual([expect.stringContaining('line 3: "x.MP3" fits several files')]);
  expect(library.linesOf()).toEqual(['ABBA/b.mp3', 'X.mp3', 'é.mp3']);
});

onPosix('follows the links that an entry leads through, and paths that reach the source by one', async () => {
  const library = new Library({ 'a.mp3': 'a' });
  library.list('far', 'disk/far.mp3');
  symlinkSync('../disk', join(library.music, 'More'));
  symlinkSync('Music', join(library.local, 'Alias'));
  await library.sync({ playlist: library.list('More/far.mp3\nAlias/a.mp3') });
  expect(library.onPlayer()).toMatchObject({ 'More/far.mp3': 'far', 'a.mp3': 'a' });
});

it.each([
  ['<?wpl version="1.0"?>\n<smil>', 'no M3U or PLS playlist'],
  ['ID3\x03\0\0\0', 'no M3U or PLS playlist'],
  [undefined, 'Cannot read'],
])('refuses %j before anything is copied', async (text, message) => {
  const library = new Library({ 'a.mp3': 'a' });
  const playlist = [library.list('a.mp3'), text ? library.list(text, 'b.m3u') : join(library.local, 'none.m3u')];
  await expect(library.sync({ playlist })).rejects.toThrow(message);
  expect(library.names()).toEqual([]);
});

it('gives each line of any M3U once and in order, and a reading for any entry', () => {
  const line = fc.oneof(fc.stringMatching(/^[a-z%\\:][ -~]{0,12}[a-z]$/), fc.constantFrom('', ' ', '#', '#EXTINF:1,a'));
  holds(
    fc.property(fc.array(line), anyText, (texts, entry) => {
      const lines = ['#EXTM3U', ...texts].map((bytes, index) => ({ number: index + 1, bytes }));
      expect(parsePlaylist('a', lines)).toMatchObject(lines.filter(({ bytes }) => /^[^# ]/.test(bytes)));
      expect([...pathsMeantBy(entry)].length).toBeGreaterThan(0);
    }),
  );
});
