import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { requireReportPath } from '../../src/doctor/report-file';
import { Sandbox } from '../support/cli';
import { readTree, scratchFolder, writeTree } from '../support/files';

it('names the platform, and the cure for a locked phone', () => {
  const { status, out } = new Sandbox().run(['doctor', '--fault', 'locked']);
  expect(status).toBe(1);
  expect(out).toMatch(new RegExp(`Platform: ${process.platform}[^]*problem .*no storage\\n +Unlock the phone`));
});

it("passes its self-test, leaves nothing, and writes a report with nothing of the user's", () => {
  const box = new Sandbox({ 'private-diary.txt': '' });
  const out = box.ok('doctor', '--self-test', '--report', 'report.txt');
  expect(out.match(/^(passed|failed|skipped|unsupported)/gm)).toEqual(Array(16).fill('passed'));
  expect(readFileSync(box.local('report.txt'), 'utf8')).toBe(out);
  for (const secret of ['private-diary', basename(box.phone), box.json('info').serial])
    expect(out).not.toContain(secret);
  expect(readdirSync(box.phone)).toEqual(['private-diary.txt']);
});

it('writes the report of a failed self-test over an earlier one, as JSON if that is asked for', () => {
  const box = new Sandbox({}).write({ report: 'wpd 0.1.0\nok' });
  const { status, out } = box.run(['doctor', '--self-test', '--json', '--fault', 'corrupt', '--report', 'report']);
  expect([status, JSON.parse(readFileSync(box.local('report'), 'utf8'))]).toEqual([1, JSON.parse(out)]);
  expect(() => requireReportPath(box.local('report'))).not.toThrow();
});

it.each([
  ['notes.txt', /not an earlier report/],
  ['missing/report.txt', /no such file or folder/],
  ['folder', /is a folder|denied/],
])('refuses %s for a report before it begins, and harms nothing', (name, message) => {
  const files = { 'notes.txt': 'wpd is a program', 'folder/a': '' };
  const folder = writeTree(scratchFolder(), files);
  expect(() => requireReportPath(join(folder, name))).toThrow(message);
  expect(readTree(folder)).toEqual(files);
});
