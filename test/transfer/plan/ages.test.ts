import { download } from '../../../src';
import { parseNewerThan, parseTimeShift } from '../../../src/helpers/option-values';
import { Sandbox } from '../../support/cli';
import { Rig, setTime } from '../../support/phone';

afterEach(() => jest.useRealTimers());

it.each([
  ['5m', '2024-03-31T11:55'],
  ['5M', '2024-03-31T11:55'],
  ['1mo', '2024-02-29T12:00'],
  ['13 months', '2023-02-28T12:00'],
  ['1y', '2023-03-31T12:00'],
  ['1.5years', '2022-09-30T12:00'],
])('at noon on 31 March 2024, %s ago is %s', (age, then) => {
  jest.useFakeTimers({ now: new Date('2024-03-31T12:00') });
  expect(parseNewerThan(age)).toEqual(new Date(then));
});

it.each(['y', '-1y', '1yy', '9999999y'])('refuses the age "%s"', (age) => {
  expect(() => parseNewerThan(age)).toThrow('no value');
});

it('reads a shift of several units', () => {
  expect(['-1h', '2d', '-5h30m', '+1m 1s'].map(parseTimeShift)).toEqual([-3_600_000, 172_800_000, -19_800_000, 61_000]);
});

const FILES = { 'old.jpg': 'old', 'older.jpg': 'older', 'new.jpg': 'new' };
function age(root: string) {
  setTime(root, 'old.jpg', '2020-01-02');
  setTime(root, 'older.jpg', '2010-01-02');
}

it('olderThan takes old files, also within a span, and none whose age is unknown', async () => {
  const rig = new Rig(FILES);
  age(rig.phone);
  const taken = async (options, faults = {}) =>
    (
      await rig.use({ like: 'pixel', ...faults }, (device) =>
        download(device, '/*', rig.local, { dryRun: true, ...options }),
      )
    ).copied.map(({ path }) => path.split('/').pop());
  expect(await taken({ olderThan: '1y' })).toEqual(['old.jpg', 'older.jpg']);
  expect(await taken({ olderThan: '1y', newerThan: '2015-01-01' })).toEqual(['old.jpg']);
  expect(await taken({ olderThan: '1y' }, { noDates: true })).toEqual([]);
});

it('find takes --older-than', () => {
  const box = new Sandbox(FILES);
  age(box.phone);
  expect(box.json('find', '--older-than', '2015-01-01', '--type', 'file')).toMatchObject([{ name: 'older.jpg' }]);
});
