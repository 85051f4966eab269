import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, namesIn, wpd } from './helpers';

type Step = [answers: (string | number)[], shows: RegExp];

/** Runs the steps in one sitting, and expects each one's result after the one before. */
async function sit(args: string[], steps: Step[], options: { folder: string; cwd?: string; faults?: string }) {
  const input = [0, ...steps.flatMap(([answers]) => answers), 99].join('\r\n');
  let { stdout } = await wpd(args, { ...options, input });
  expect(stdout).not.toMatch(/^!/m);
  for (const [, shows] of steps) {
    expect(stdout).toMatch(shows);
    stdout = stdout.slice(stdout.search(shows) + stdout.match(shows)[0].length);
  }
}

describe('through the shim, every option works', () => {
  test('in the services menu', async () => {
    const completed = '\\*\\* Method completed, status HRESULT = 0x0 \\*\\*';
    await sit(
      [],
      [
        [[0], /1 Contacts Device Service\(s\) found/],
        [[1, 0, 2], /DEVICE\ns20001\no1A\no2A/],
        [[3], /2 Supported Formats Found/],
        [[4], /3 Supported Events Found/],
        [[5], /3 Supported Methods Found[^]*Usage: Input\/Output Parameter/],
        [[6], /1 Abstract Services Implemented[^]*FullEnumSync/],
        [[8, 'o1A', 'Renamed', 7, 'o1A'], /WPD_OBJECT_NAME: Renamed/],
        [[9], /BeginSync called, hr = 0x0\nEndSync called, hr = 0x0/],
        [
          [10],
          new RegExp(`BeginSync asynchronously...\n${completed}\nInvoking EndSync asynchronously...\n${completed}`),
        ],
      ],
      { folder: folderWith(), faults: 'all-commands' },
    );
  });

  test('in the device menu', async () => {
    const folder = folderWith({ 'DCIM/a.jpg': 'picture', 'DCIM/gone.jpg': 'x' });
    const card = (name: string) => `BEGIN:VCARD\r\nVERSION:2.1\r\nFN:${name}\r\nEND:VCARD\r\n`;
    const newer = { 'newer/p.jpg': 'newer picture', 'newer/t.mp3': 'newer track', 'newer/c.vcf': card('Newer') };
    const cwd = folderWith({ 'p.jpg': 'picture', 't.mp3': 'track', 'c.vcf': card('Card'), ...newer });
    await sit(
      ['menu', 'device'],
      [
        [[0], /1 Windows Portable Device\(s\) found/],
        [[1, 0, 2], /DEVICE\ns10001\no1A\no2A\no3A/],
        [[3, '/DCIM/a.jpg', 19, 4, '/DCIM/gone.jpg', 6, '/', 'p.jpg'], /o4A/],
        [[7, '/', 't.mp3', 8, '/', 'c.vcf', 20, 9, '/', 'Someone', '555'], /o7A/],
        [[10, '/', 'New'], /o8A/],
        [
          [5, '/DCIM/a.jpg', '/New', 11, 'o7A', 'p.jpg', 13, '/New/a.jpg', 'Title', 12, '/New/a.jpg'],
          /WPD_OBJECT_NAME: Title/,
        ],
        [[15], /3 Functional Categories Found/],
        [[16], /s10001/],
        [[17], /IMAGE/],
        [[18], /128000[^]*320000/],
        [[21], /4 Supported Events Found/],
        [[22], /DCIM|o1A/],
        [[23], /WPD_OBJECT_NAME: Someone/],
        [[25, ''], /WPD_OBJECT_FORMAT_MP3/],
        [[26, '/p.jpg', 'newer\\p.jpg', 27, '/t.mp3', 'newer\\t.mp3', 28, '/c.vcf', 'newer\\c.vcf'], /Updated o6A/],
        [[24, '/New', 'Item'], /o2A is now Item0/],
        [[14, '{o7A}'], /[^{]o7A/],
      ],
      { folder, cwd, faults: 'all-commands' },
    );
    expect(namesIn(folder)).toEqual(['DCIM', 'New', 'New/Item0.jpg', 'c.vcf', 'p.jpg', 't.mp3']);
    expect(readFileSync(join(cwd, 'a.jpg'), 'utf8')).toBe('picture');
    for (const [name, content] of Object.entries(newer))
      expect(readFileSync(join(folder, name.slice(6)), 'utf8')).toBe(content);
  });
});
