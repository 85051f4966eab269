import { readFileSync } from 'node:fs';
import { silentMp3 } from '../../src/drivers/virtual/demo/mp3';
import { Sandbox } from '../support/cli';
import { readTree } from '../support/files';

const PHOTO = '/DCIM/Camera/IMG_0001.jpg';
const CARD = 'BEGIN:VCARD\r\nVERSION:2.1\r\nFN:Sam\r\nEND:VCARD\r\n';
let box: Sandbox;
beforeEach(
  () =>
    (box = new Sandbox().write({
      'new.JPG': 'picture',
      'song.mp3': silentMp3(480, { TIT2: 'Song' }),
      'old.wma': 'wma',
      'sam.vcf': CARD,
    })),
);

function output(...answers: (string | number)[]) {
  const { status, out } = box.menu('device', answers);
  expect({ status, failures: out.match(/^!.*/gm) }).toEqual({ status: 0, failures: null });
  return out;
}

const newId = (out: string) => /new object's id is (\S+)/.exec(out)?.[1];
const names = (path: string) => box.json('ls', path).map(({ name }) => name);

it('0 lists the devices, and 1 chooses one and ends the event registration', () => {
  expect(output(0)).toContain('3 Windows Portable Device(s) found on the system');
  expect(output(19, 1, 1, 2, 20)).toMatch(/DEVICE\nSensor\nNot registered/);
});

it('2 prints every id, depth first', () => {
  expect(output(2).trim().split('\n')).toEqual(box.json('enum').map(({ id }) => id));
});

it('3 saves an object under its file name, and never overwrites', () => {
  output(3, box.json('ls', PHOTO)[0].id);
  expect(readFileSync(box.local('IMG_0001.jpg'))).toEqual(box.run(['cat', PHOTO]).bytes);
  box.write({ 'Welcome.txt': 'mine' });
  expect(box.menu('device', [3, '/Documents/Welcome.txt'])).toMatchObject({
    status: 1,
    out: expect.stringMatching(/^! .*already exists/),
  });
  expect(readTree(box.cwd)['Welcome.txt']).toBe('mine');
});

it('3 saves an object that has no file name as ID.data', () => {
  const id = newId(output(8, 'ContactsService', 'sam.vcf'));
  output(3, id);
  expect(readTree(box.cwd)[`${id}.data`]).toBe(CARD);
});

it('4 deletes a file, but not a folder with contents', () => {
  output(4, PHOTO);
  expect(box.menu('device', [4, '/DCIM']).out).toMatch(/^! .*not empty, hr = 0x80070091/);
  expect(names('/DCIM/Camera')).toEqual(['IMG_0002.jpg', 'IMG_0003.jpg']);
});

it('5 moves, and says so first if the device cannot', () => {
  output(5, PHOTO, '/Pictures');
  expect(names('/Pictures')).toEqual(['IMG_0001.jpg', 'Travels', 'Wallpapers']);
  expect(box.menu('device', [5, 15], '--fault', 'no-move').out).toMatch(/not supported[^]*Functional Categories/);
});

it.each([
  [6, 'new.JPG', 'IMAGE', 'EXIF'],
  [7, 'song.mp3', 'AUDIO', 'MP3'],
  [7, 'old.wma', 'AUDIO', 'WMA'],
  [8, 'sam.vcf', 'CONTACT', 'VCARD2'],
])('%i transfers %s to the device', (option, file, type, format) => {
  expect(box.json('props', `id:${newId(output(option, 's10001', file))}`)).toMatchObject({
    WPD_OBJECT_PARENT_ID: 's10001',
    WPD_OBJECT_SIZE: readFileSync(box.local(file)).length,
    WPD_OBJECT_ORIGINAL_FILE_NAME: file,
    WPD_OBJECT_NAME: file.slice(0, -4),
    WPD_OBJECT_CONTENT_TYPE: `WPD_CONTENT_TYPE_${type}`,
    WPD_OBJECT_FORMAT: `WPD_OBJECT_FORMAT_${format}`,
  });
});

it("reads all of a step's answers even if the first is bad, and checks the file's type", () => {
  const { status, out } = box.menu('device', [6, '/Nowhere', 'new.JPG', 6, '/', 'song.mp3', 15]);
  expect(status).toBe(1);
  expect(out.match(/^!.*/gm)).toEqual([expect.stringContaining('Nowhere'), expect.stringContaining('not an image')]);
});

it.each(['/Documents', 'ContactsService'])('9 creates a contact in %s, and 11 gives it a photo', (parent) => {
  const id = newId(output(9, parent, 'Kim; Lee', '555 0199'));
  expect(box.json('props', `id:${id}`)).toMatchObject({
    WPD_CONTACT_DISPLAY_NAME: 'Kim; Lee',
    WPD_CONTACT_PRIMARY_PHONE: '555 0199',
  });
  output(11, id, 'new.JPG');
  expect(box.ok('cat', `id:${id}`, '--resource', 'WPD_RESOURCE_CONTACT_PHOTO')).toBe('picture');
});

it('10 creates a folder', () => {
  const id = newId(output(10, '/Pictures', 'Trip'));
  expect(box.json('ls', '/Pictures')).toMatchObject([
    { name: 'Travels' },
    { id, name: 'Trip', kind: 'folder' },
    { name: 'Wallpapers' },
  ]);
});

it('12 reads properties, 13 writes the name, and 14 finds the id again', () => {
  const out = output(13, PHOTO, 'Sunset', 12, PHOTO);
  expect(out).toMatch(/_PARENT_ID: o\w+\nWPD_OBJECT_NAME: Sunset\n.*\n.*FORMAT_EXIF\n.*CONTENT_TYPE_IMAGE\n/);
  expect(output(14, /UNIQUE_ID: (.*)/.exec(out)[1])).toContain(`belongs to the object ${box.json('ls', PHOTO)[0].id}`);
  expect(box.menu('device', [14, 'nonsense']).out).toMatch(/^! No object/);
});

it('15, 16 and 17 list the categories, their objects and their content types', () => {
  expect(output(15)).toMatch(/^4 Functional Categories Found on the device\nWPD_FUNCTIONAL_CATEGORY_DEVICE\n/);
  expect(output(16)).toContain('WPD_FUNCTIONAL_CATEGORY_STORAGE\n\ts10001\n');
  expect(output(17)).toContain(
    'WPD_FUNCTIONAL_CATEGORY_STORAGE\n\tWPD_CONTENT_TYPE_FOLDER\n\tWPD_CONTENT_TYPE_IMAGE\n',
  );
});

it('18 lists the rendering profiles', () => {
  expect(output(18)).toMatch(
    /bitrate: 32000 to 320000, in steps of 8000\n\tChannel count: 2\n\tAudio format code: 85\n.*MP3[^]*bitrate: 192000\n/,
  );
});

it('19 prints events until 20', () => {
  expect(output(19, 10, '/', 'Seen', 20, 10, '/', 'Unseen').match(/^\*\* .*/gm)).toEqual([
    expect.stringMatching(/WPD_EVENT_OBJECT_ADDED .* Seen/),
  ]);
});

it('21 lists the events, and 22 the hint locations', () => {
  expect(output(21)).toMatch(
    /^3 Supported Events Found on the device\nWPD_EVENT_OBJECT_ADDED\n\t.*BROADCAST_EVENT = TRUE/,
  );
  expect(output(22)).toMatch(/IMAGE\n.*\/DCIM\n.*\/Pictures\n.*VIDEO\n.*\/DCIM\n.*\/Movies\n/);
});

it('23 reads all objects in bulk', () => {
  const out = output(23);
  expect(out).toMatch(/^\*\* Bulk operation started \*\*\nBatch of [^]*status HRESULT = 0x0 \*\*\n$/);
  expect(out.match(/^WPD_OBJECT_CONTENT_TYPE/gm)).toHaveLength(box.json('enum').length);
});

it("24 renames only the folder's children, and never onto a name that is taken", () => {
  output(24, '/DCIM/Camera', 'Day');
  expect(names('/DCIM/Camera')).toEqual(['Day0.jpg', 'Day1.jpg', 'Day2.jpg']);
  expect(names('/Documents')).toEqual(['Budget.csv', 'Packing list.txt', 'Welcome.txt']);
  expect(box.menu('device', [4, '/DCIM/Camera/Day0.jpg', 24, '/DCIM/Camera', 'Day']).out).toMatch(
    /! .*Day1.jpg already exists/,
  );
});

it('25 reads by format', () => {
  expect(output(25, '').match(/^WPD_OBJECT_NAME.*/gm)).toEqual([
    'WPD_OBJECT_NAME: 01 Silence',
    'WPD_OBJECT_NAME: 02 More Silence',
  ]);
  expect(output(25, 'jpg').match(/^WPD_OBJECT_NAME/gm)).toHaveLength(23);
});

it.each([
  [26, PHOTO, 'new.JPG'],
  [27, '/Music/01 Silence.mp3', 'song.mp3'],
  [28, '/Contacts/Ada Example', 'sam.vcf'],
])('%i updates %s in place, and refuses another content type', (option, path, file) => {
  const id = box.json('props', path).WPD_OBJECT_ID;
  output(option, path, file);
  expect(box.run(['cat', `id:${id}`]).bytes).toEqual(readFileSync(box.local(file)));
  expect(box.menu('device', [option, '/Documents/Welcome.txt', file]).out).toMatch(
    /^! .*content type is WPD_CONTENT_TYPE_DOCUMENT/,
  );
});

it('says what the sensor lacks, and goes on', () => {
  const { status, out } = box.menu('device', [5, 18, 22, 23, 25, '', 21], '-d', 'sensor');
  expect(status).toBe(0);
  expect(out.match(/not supported/g)).toHaveLength(5);
  expect(out).toContain('EVENT_SENSOR_READING_UPDATED');
});

it('says that a real device cannot do 11 and 26 to 28, whether or not a script answers their questions', () => {
  const answers = [11, 26, PHOTO, 'new.JPG', 27, 28, '/a.vcf', 'sam.vcf', 24, '/DCIM', 'x', 21];
  const { status, out } = box.menu('device', answers, '--fault', 'like=pixel');
  expect([status, out.match(/not supported/g).length]).toEqual([0, 5]);
  expect(out).toMatch(
    /^Adding a photo .*\n.*option 8.\nUpdating an image .*\n.*put --overwrite[^]*Writing in bulk[^]*4 Supported Events/,
  );
  const onIphone = box.menu('device', [26, PHOTO, 'new.JPG', 'too many'], '--fault', 'like=iphone');
  expect(onIphone.out).toMatch(/takes no new files either.\n! There is no option "too many"/);
});
