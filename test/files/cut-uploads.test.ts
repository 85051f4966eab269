// The upload is cut by an unplug, and the test then leaves on the device what a careless one would keep.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openDevice, upload } from '../../src';
import { pattern } from '../drivers/mtp/scripted/bytes';
import { scratchFolder } from '../support/files';

const DATA = pattern(200_000);
const START = DATA.subarray(0, 50_000);

async function cutUpload(kept: Buffer) {
  const [phone, home, source] = [scratchFolder(), scratchFolder(), join(scratchFolder(), 'a.bin')];
  writeFileSync(source, DATA);
  const device = await openDevice(`folder:${phone}`, { home, faults: { unplugAfter: 1000 } });
  await expect(upload(device, source, '/')).rejects.toMatchObject({ kind: 'disconnected' });
  await device.close();
  rmSync(phone, { recursive: true });
  mkdirSync(phone);
  writeFileSync(join(phone, 'a.bin'), kept);
  async function reopen(options = {}) {
    const warnings: string[] = [];
    await (await openDevice(`folder:${phone}`, { home, onWarning: (text) => warnings.push(text), ...options })).close();
    return { warnings, files: readdirSync(phone) };
  }
  const notes = () => readdirSync(join(home, 'uploads')).map((name) => join(home, 'uploads', name));
  return { source, reopen, notes };
}

const reported = { warnings: [expect.stringMatching(/a\.bin was cut short.*Send it again/)], files: ['a.bin'] };

it.each([
  ['the start of its source', START],
  ["that start and the next program's first command", Buffer.concat([START, Buffer.alloc(16, 7)])],
])('removes a file that is %s', async (_, kept) => {
  const { reopen, notes } = await cutUpload(kept);
  const warning = `a.bin was cut short, at ${kept.length} of its 200000 bytes. It was removed`;
  expect(await reopen()).toEqual({ warnings: [expect.stringContaining(warning)], files: [] });
  expect(notes()).toEqual([]);
});

it.each([
  ['other contents', Buffer.concat([START.subarray(0, 49_000), Buffer.alloc(1000, 7)])],
  ['too little to compare', Buffer.from('a note of 18 bytes')],
])('keeps a short file with %s, and reports it once', async (_, kept) => {
  const { reopen } = await cutUpload(kept);
  expect(await reopen()).toEqual(reported);
  expect(await reopen()).toEqual({ warnings: [], files: ['a.bin'] });
});

it.each([
  ['is gone', (source: string) => rmSync(source)],
  ['is as short', (source: string) => writeFileSync(source, START)],
])('keeps the file if its source %s', async (_, change) => {
  const { reopen, source } = await cutUpload(START);
  change(source);
  expect(await reopen()).toEqual(reported);
});

it('says nothing of a file that is whole', async () => {
  const { reopen, notes } = await cutUpload(DATA);
  expect([await reopen(), notes()]).toEqual([{ warnings: [], files: ['a.bin'] }, []]);
});

it.each(['readOnly', 'dryRun'])('with %s, leaves the deleting to the next connection', async (option) => {
  const { reopen } = await cutUpload(START);
  expect(await reopen({ [option]: true })).toEqual(reported);
  expect((await reopen()).files).toEqual([]);
});

it.each([
  ['that another process is at work on', (note: string) => note.replace(`${process.pid}`, `${process.ppid}`)],
  ['of a later version', (note: string) => note.replace('"v":1', '"v":2')],
  ['that is damaged', (note: string) => note.slice(0, 20)],
])('does not act on a note %s', async (_, change) => {
  const { reopen, notes } = await cutUpload(START);
  const [path] = notes();
  const note = readFileSync(path, 'utf8');
  expect(change(note)).not.toBe(note);
  writeFileSync(path, change(note));
  expect(await reopen()).toEqual({ warnings: [], files: ['a.bin'] });
});
