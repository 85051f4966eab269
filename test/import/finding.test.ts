import type { Faults, ImportOptions } from '../../src';
import { jpeg } from '../support/media';
import { DAY, ImportRig, TAKEN } from './library';

const MEDIA = [
  ...[
    'DCIM/Camera/a.jpg',
    'DCIM/Camera/a.CR3',
    'DCIM/Camera/a.CR3.xmp',
    'DCIM/100APPLE/IMG_0007.AAE',
    'DCIM/cover.jpg',
  ],
  ...[
    '201407_a/b.HEIC',
    '202405__/c.MOV',
    'Android/data/drone/files/dcim/d.mp4',
    'PRIVATE/AVCHD/BDMV/STREAM/00000.MTS',
  ],
  ...['PRIVATE/M4ROOT/CLIP/C0001.MP4', 'PRIVATE/M4ROOT/CLIP/C0001M01.XML'],
];
const OTHERS = [
  ...[
    'DCIM/Camera/.trashed-1-e.jpg',
    'DCIM/Camera/.pending-1-f.jpg',
    'DCIM/notes.txt',
    'DCIM/Song/song.mp3',
    'DCIM/Song/Cover.jpg',
  ],
  ...[
    'DCIM/AlbumArtSmall.jpg',
    'PRIVATE/M4ROOT/THMBNL/C0001T01.JPG',
    'PRIVATE/M4ROOT/MEDIAPRO.XML',
    'Pictures/g.png',
    'Music/h.mp3',
  ],
];
const FILES = Object.fromEntries([...MEDIA, ...OTHERS, 'DCIM/.thumbnails/i.jpg'].map((name) => [name, name]));

async function taken(options: ImportOptions) {
  const { copied, ...rest } = await new ImportRig(FILES).run(options);
  return { paths: copied.map(({ path }) => path.replace('/Interner gemeinsamer Speicher/', '')).sort(), ...rest };
}

it('takes photos, RAW files, videos and their sidecars, and counts the rest', async () => {
  expect(await taken({})).toMatchObject({ paths: MEDIA.toSorted(), left: OTHERS.length, hiddenFolders: 1, failed: [] });
});

it.each<[ImportOptions, string[]]>([
  [{ from: ['/Pictures', '/Pictures/g.png', '/Music/*.mp3'] }, ['Music/h.mp3', 'Pictures/g.png']],
  [{ from: '/DCIM/.thumbnails' }, ['DCIM/.thumbnails/i.jpg']],
  [{ include: ['*.txt', '*.heic'] }, ['201407_a/b.HEIC', 'DCIM/notes.txt']],
  [{ from: '/DCIM', exclude: ['/DCIM/Camera', '*.aae'] }, ['DCIM/cover.jpg']],
])('%j takes %j', async (options, paths) => {
  expect((await taken(options)).paths).toEqual(paths);
});

it.each<[Faults['like'], string[]]>([
  ['pixel', ['DCIM/Camera']],
  ['samsung', ['Phone/DCIM/Camera', 'Card/DCIM/Camera']],
  ['iphone', ['201407_a']],
  ['canon', ['SD1/DCIM/100CANON', 'SD2/DCIM/100CANON']],
  ['nikon', ['DCIM/100NIKON']],
  ['stick', ['DCIM/100MEDIA']],
])('empties a device like the %s', async (like, folders) => {
  const rig = new ImportRig(Object.fromEntries(folders.map((folder) => [`${folder}/a.jpg`, jpeg(TAKEN, folder)])));
  expect((await rig.run({ move: true }, { like })).failed).toEqual([]);
  expect([rig.onPhone(), rig.filed()]).toEqual([{}, [`${DAY}/a-2.jpg`, `${DAY}/a.jpg`].slice(-folders.length)]);
});

it('keeps hostile names inside the library, and files both of two twins', async () => {
  const rig = new ImportRig();
  const { copied, failed } = await rig.run({ from: '/', include: ['*'] }, { hostileNames: true, duplicateNames: true });
  expect([failed, rig.filed().length]).toEqual([[], copied.length]);
  expect(rig.filed().filter((name) => !/^2024\/2024-01-0[12]\/[^/]+$/.test(name))).toEqual([]);
  expect(rig.filed().filter((name) => name.includes('twin'))).toHaveLength(2);
});
