import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { download, upload } from '../../src';
import { counts, Rig, setTime } from '../support/phone';

const TREE = { 'A/one.jpg': '1', 'A/B/two.MP4': '22', 'A/B/.thumbs/t.jpg': '333', 'A/Empty/': '' };
const under = (prefix: string) => [`${prefix}B/.thumbs/t.jpg`, `${prefix}B/two.MP4`, `${prefix}one.jpg`];

describe.each(['get', 'put'])('%s', (direction) => {
  async function copy(sources: string[], destination: string, options = {}, there = {}) {
    const rig = direction === 'get' ? new Rig(TREE, there) : new Rig(there, TREE);
    for (const name of Object.keys(there)) setTime(direction === 'get' ? rig.local : rig.phone, name, '2020-01-01');
    const summary = await rig.use({}, (device) =>
      direction === 'get'
        ? download(
            device,
            sources.map((source) => `/${source}`),
            `${rig.local}/${destination}`,
            options,
          )
        : upload(
            device,
            sources.map((source) => `${rig.local}/${source}`),
            `/${destination}`,
            options,
          ),
    );
    const tree = direction === 'get' ? rig.onDisk() : rig.onPhone();
    return { summary, tree, names: Object.keys(tree).sort(), root: direction === 'get' ? rig.local : rig.phone };
  }

  it.each([
    [['A'], '', under('A/')],
    [['A/'], '', under('A/')],
    [['A'], 'New', under('New/')],
    [['A/.'], '', under('')],
    [['A/one.jpg'], 'renamed.jpg', ['renamed.jpg']],
    [['A/one.jpg'], 'New/', ['New/one.jpg']],
    [['A/one.jpg', 'A/B/two.MP4', 'A/one.jpg'], '', ['one.jpg', 'two.MP4']],
  ])('places %j in "%s"', async (sources, destination, expected) => {
    expect((await copy(sources, destination)).names).toEqual(expected);
  });

  it('copies empty folders, unless only some files are wanted', async () => {
    expect(existsSync(join((await copy(['A'], '')).root, 'A', 'Empty'))).toBe(true);
    expect(existsSync(join((await copy(['A'], '', { include: ['*.jpg'] })).root, 'A', 'Empty'))).toBe(false);
  });

  it.each([
    [{ include: ['*.mp4'] }, ['A/B/two.MP4']],
    [{ include: ['B'] }, ['A/B/.thumbs/t.jpg', 'A/B/two.MP4']],
    [{ include: ['*.jpg'], exclude: ['.thumbs/'] }, ['A/one.jpg']],
    [{ exclude: ['B/*.{mp4,mov}', '/A/one.jpg'] }, ['A/B/.thumbs/t.jpg']],
    [{ newerThan: new Date('2100-01-01') }, []],
  ])('filters by %j', async (options, expected) => {
    expect((await copy(['A'], '', options)).names).toEqual(expected);
  });

  it('skips the same, leaves a different file alone, and replaces it only if told to', async () => {
    const there = { 'A/one.jpg': '1', 'A/B/two.MP4': 'xx' };
    const kept = await copy(['A'], '', {}, there);
    expect([counts(kept.summary), kept.tree['A/B/two.MP4']]).toEqual([[1, 1, 0, 1], 'xx']);
    const replaced = await copy(['A'], '', { overwrite: true }, there);
    expect([counts(replaced.summary), replaced.tree['A/B/two.MP4']]).toEqual([[2, 1, 0, 0], '22']);
  });

  it('puts no file in place of a folder, nor a folder in place of a file', async () => {
    const there = { 'A/one.jpg/inner': 'i', 'A/B': 'b' };
    const { summary, tree } = await copy(['A'], '', { overwrite: true }, there);
    expect([summary.failed.length, tree]).toEqual([2, there]);
  });

  it('copies the rest when one source is missing', async () => {
    expect(counts((await copy(['nothing', 'A/one.jpg'], '')).summary)).toEqual([1, 0, 0, 1]);
  });
});

it('gets / as one folder for each storage, and takes only what is newer', async () => {
  const rig = new Rig({ 'old.jpg': 'o', 'new.jpg': 'n' });
  setTime(rig.phone, 'old.jpg', '2020-01-01');
  await rig.use({}, (device) => download(device, '/', rig.local, { newerThan: new Date('2021-01-01') }));
  expect(rig.onDisk()).toEqual({ 'Internal storage/new.jpg': 'n' });
});

it.each([
  ['a.JPEG', 'IMAGE', 'EXIF'],
  ['a.Png', 'IMAGE', 'PNG'],
  ['a.MKV', 'VIDEO', 'MKV'],
  ['a.DocX', 'DOCUMENT', 'MICROSOFT_WORD'],
  ['a.M3U', 'PLAYLIST', 'M3UPLAYLIST'],
  ['a.VCF', 'CONTACT', 'VCARD2'],
  ['jpg', 'GENERIC_FILE', 'UNSPECIFIED'],
])('announces %s as %s', async (name, type, format) => {
  const rig = new Rig({}, { [name]: 'x' });
  await rig.use({}, (device) => upload(device, join(rig.local, name), '/'));
  expect(
    rig.commands.find((command) => command.name.endsWith('AND_DATA')).values
      .WPD_PROPERTY_OBJECT_MANAGEMENT_CREATION_PROPERTIES,
  ).toMatchObject({
    WPD_OBJECT_CONTENT_TYPE: `WPD_CONTENT_TYPE_${type}`,
    WPD_OBJECT_FORMAT: `WPD_OBJECT_FORMAT_${format}`,
  });
});
