// What the demo phone holds at first.
import { mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Key } from '../../../protocol/names';
import type { Values } from '../../../protocol/values';
import { contactsBranch } from '../contacts-service/contacts-tree';
import { FolderIndex } from '../phone/folder-index';
import { FolderTree } from '../phone/folder-tree';
import { DeviceState } from '../state';
import { CONTACTS_ID, STORAGE_ID, type ContentTree, type Sink } from '../tree';
import { albums } from './albums';
import { documents } from './documents';
import { withExif } from './exif';
import { mosaicJpeg, type Colour } from './jpeg';
import { silentMp3 } from './mp3';
import type { PlainFile } from './plain-file';

const SKIES: Colour[] = [
  [250, 140, 60],
  [90, 160, 240],
  [120, 70, 170],
];
const TRACKS: string[] = ['Silence', 'More Silence'];
const TRACK_MS = 2400;
const CONTACTS: [first: string, last: string][] = [
  ['Ada', 'Example'],
  ['Björn', 'Sample'],
  ['Chiyo', 'Specimen'],
];

/** A sun over a hill. */
function picture(sky: Colour, columns: number): Buffer {
  return mosaicJpeg(columns, columns * 0.75, (x, y) => {
    if (y > 0.7 + 0.1 * Math.sin(6 * x)) return [30, 110, 60];
    if (Math.hypot(x - 0.7, 0.75 * (y - 0.3)) < 0.1) return [255, 235, 130];
    return sky.map((level) => level * (0.6 + 0.4 * y)) as Colour;
  });
}

function fill(sink: Sink, data: Buffer): string {
  sink.write(data);
  return sink.commit();
}

function addResource(tree: ContentTree, id: string, key: Key, data: Buffer): void {
  fill(tree.writeResource(id, key), data);
}

function fillStorage(tree: ContentTree): void {
  let day = 0;
  const folder = (parentId: string, name: string): string =>
    tree.create(parentId, { WPD_OBJECT_NAME: name, WPD_OBJECT_CONTENT_TYPE: 'WPD_CONTENT_TYPE_FOLDER' });
  const file = (parentId: string, name: string, data: Buffer, more: Values = {}): string => {
    const properties = { WPD_OBJECT_ORIGINAL_FILE_NAME: name, WPD_OBJECT_DATE_MODIFIED: new Date(2025, 5, ++day, 12) };
    return fill(tree.createWithData(parentId, { ...properties, ...more }), data);
  };

  const camera = folder(folder(STORAGE_ID, 'DCIM'), 'Camera');
  SKIES.forEach((sky, index) => {
    addResource(
      tree,
      file(
        camera,
        `IMG_000${index + 1}.jpg`,
        withExif(picture(sky, 64), new Date(2025, 5, index + 1, 12), 'Demo phone'),
      ),
      'WPD_RESOURCE_THUMBNAIL',
      picture(sky, 16),
    );
  });
  const music = folder(STORAGE_ID, 'Music');
  TRACKS.forEach((title, index) => {
    const [artist, album, track] = ['The Placeholders', 'Demo', index + 1];
    file(
      music,
      `0${track} ${title}.mp3`,
      silentMp3(TRACK_MS, { TIT2: title, TPE1: artist, TALB: album, TRCK: `${track}` }),
      {
        WPD_MEDIA_TITLE: title,
        WPD_MEDIA_ARTIST: artist,
        WPD_MUSIC_ALBUM: album,
        WPD_MUSIC_TRACK: track,
        WPD_MEDIA_DURATION: BigInt(TRACK_MS),
      },
    );
  });
  file(
    folder(STORAGE_ID, 'Documents'),
    'Welcome.txt',
    Buffer.from('This is a virtual phone. Change anything you like.\n'),
  );
  folder(STORAGE_ID, 'Movies');
  folder(STORAGE_ID, 'Pictures');
}

function fillContacts(tree: ContentTree): void {
  CONTACTS.forEach(([first, last], index) => {
    const id = tree.create(CONTACTS_ID, {
      WPD_OBJECT_CONTENT_TYPE: 'WPD_CONTENT_TYPE_CONTACT',
      WPD_CONTACT_DISPLAY_NAME: `${first} ${last}`,
      WPD_CONTACT_FIRST_NAME: first,
      WPD_CONTACT_LAST_NAME: last,
      WPD_CONTACT_MOBILE_PHONE: `+1 202 555 010${index + 1}`,
      WPD_CONTACT_PERSONAL_EMAIL: `${last.toLowerCase()}@example.com`,
      WPD_CONTACT_PERSONAL_POSTAL_ADDRESS_LINE1: `${index + 1} Sample Street`,
      WPD_CONTACT_PERSONAL_POSTAL_ADDRESS_CITY: 'Exampleton',
    });
    if (index === 0) addResource(tree, id, 'WPD_RESOURCE_CONTACT_PHOTO', picture([90, 160, 240], 16));
  });
}

function writePlainFiles(root: string, files: PlainFile[]): void {
  for (const folder of new Set(files.map(({ path }) => dirname(path))))
    mkdirSync(join(root, folder), { recursive: true });
  for (const { path, modified, data } of files) {
    writeFileSync(join(root, path), data);
    utimesSync(join(root, path), modified, modified);
  }
}

/** `root` must be a real path. */
export function writeDemoContent(root: string, stateFolder: string): void {
  mkdirSync(root);
  const state = new DeviceState(stateFolder);
  fillStorage(new FolderTree(new FolderIndex(root, state, false), state));
  fillContacts(contactsBranch(state).tree);
  writePlainFiles(root, [...albums(), ...documents()]);
}
