import fc from 'fast-check';
import { localZone, wallText } from '../../../src/helpers/wall-clock';
import { dateInName } from '../../../src/import/dates/date-in-name';

it.each([
  'IMG_20200307_133456.jpg',
  'IMG_20200307_133456_1.jpg',
  '20200307_133456(0).jpg',
  'IMG20200307133456.jpg',
  'DJI_20200307133456_0001_D.MP4',
  '00000IMG_00000_BURST20200307133456789_COVER.jpg',
  'WP_20200307_13_34_56_Pro.jpg',
  'Screenshot_20200307-133456_Chrome.png',
  'Screenshot_2020-03-07-13-34-56-789_com.example.jpg',
  'Screenshot 2020-03-07 133456.png',
  'Screenshot from 2020-03-07 13-34-56.png',
  'Screen Shot 2020-03-07 at 1.34.56 PM.png',
  'Screenshot 2020-03-07 at 1.34.56\u202fPM.png',
  'Bildschirmfoto 2020-03-07 um 13.34.56.png',
  'WhatsApp Image 2020-03-07 at 13.34.56.jpeg',
  'signal-2020-03-07-133456.jpg',
  'photo_2020-03-07_13-34-56.jpg',
  'photo_12@07-03-2020_13-34-56.jpg',
  '2020-03-07 13.34.56.jpg',
  '2020_0307_133456_001.MP4',
])('%s gives the day and time', (name) => expect(wallText(dateInName(name)?.wall)).toBe('2020-03-07T13:34:56'));

it.each(['IMG-20200307-WA0001.jpg', 'VID-20200307-WA0012.mp4', 'WP_20200307_001.jpg', '2020-03-07 Beach.jpg'])(
  '%s gives the day',
  (name) => expect(dateInName(name)).toMatchObject({ wall: Date.UTC(2020, 2, 7), hasTime: false }),
);

it.each(['PXL_20200307_133456000.jpg', 'FB_IMG_1583588096000.jpg', 'mmexport1583588096000.jpg'])(
  '%s is in UTC',
  (name) => {
    const time = Date.UTC(2020, 2, 7, 13, 34, 56);
    expect(dateInName(name)?.wall).toBe(time + localZone(time));
  },
);

it.each([
  'IMG_2020.JPG',
  'P1020307.JPG',
  '20200307.jpg',
  'DSC20200307.jpg',
  'Snapchat-1583588096.jpg',
  '1583588096000.jpg',
  'received_2020030713345678.jpeg',
  '120200307_133456.jpg',
  'IMG_20200230_133456.jpg',
  'IMG_29990307_133456.jpg',
  'IMG_19700101_000012.jpg',
  'IMG-20201307-WA0001.jpg',
])('%s has no date', (name) => expect(dateInName(name)).toBeUndefined());

it('gives a plausible date or none, for any name', () => {
  const parts = fc.constantFrom('IMG', '_', '-', ' at ', '.', '2020', '03', '07', '99', '1', 'PM', 'PXL_', 'é');
  const property = fc.property(fc.array(parts, { maxLength: 20, size: 'max' }), (each) => {
    const wall = dateInName(each.join(''))?.wall ?? Date.now();
    return wall > Date.UTC(1990, 0) && wall < Date.now() + 3 * 86_400_000;
  });
  fc.assert(property, { seed: 22, numRuns: 2000 });
});
