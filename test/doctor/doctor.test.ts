import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { Sandbox } from '../support/cli';

const statuses = (out: string) => Object.fromEntries(JSON.parse(out).steps.map(({ step, status }) => [step, status]));

it('names the platform, and the cure for a locked phone', () => {
  const { status, out } = new Sandbox().run(['doctor', '--fault', 'locked']);
  expect(status).toBe(1);
  expect(out).toMatch(new RegExp(`Platform: ${process.platform}[^]*problem .*no storage\\n +Unlock the phone`));
});

it("passes its self-test, leaves nothing, and reports nothing of the user's", () => {
  const box = new Sandbox({ 'private-diary.txt': '' });
  const out = box.ok('doctor', '--self-test');
  expect(out.match(/^passed/gm)).toHaveLength(8);
  for (const secret of ['private-diary', basename(box.phone), box.json('info').serial])
    expect(out).not.toContain(secret);
  expect(readdirSync(box.phone)).toEqual(['private-diary.txt']);
});

it('tells what a device lacks from what it gets wrong, and still cleans up', () => {
  const box = new Sandbox({});
  const run = (faults: string) => box.run(['doctor', '--self-test', '--json', '--fault', faults]);
  expect(run('no-seek,no-rename').status).toBe(0);
  expect(statuses(run('no-seek,no-rename').out)).toMatchObject({
    read: 'passed',
    seek: 'unsupported',
    rename: 'unsupported',
  });
  expect(run('corrupt').status).toBe(1);
  expect(statuses(run('full').out)).toMatchObject({ 'create a file': 'failed', read: 'skipped', delete: 'passed' });
  expect(readdirSync(box.phone)).toEqual([]);
});
