import { existsSync } from 'node:fs';
import { Sandbox } from '../support/cli';

const run = (box: Sandbox, line: string) => box.run([...line.split(' '), '-d', 'demo-camera']);

it('prints a line of JSON for each shot, goes on after a failed focus, and then exits with 1', () => {
  const box = new Sandbox();
  expect(JSON.parse(run(box, 'camera settings FORMAT=raw+jpeg --json').out).format.value).toBe('raw+jpeg');
  const { status, out, err } = run(box, 'camera capture shots --count 3 --json --fault no-focus');
  const shots = out
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(shots).toMatchObject([
    { number: 1, files: [{}, {}] },
    { files: [], error: { kind: 'failed' } },
    { number: 3 },
  ]);
  expect([status, err, existsSync(shots[2].files[1].to)]).toEqual([1, expect.stringContaining('Shot 2 failed'), true]);
});

it('refuses bad input before it changes anything', () => {
  const box = new Sandbox().write({ 'frame.jpg': 'mine' });
  for (const [line, status, text] of [
    ['camera settings iso=123', 2, 'Choose from: 100, 200'],
    ['camera tether shots --every 1s', 2, '--every does not go with "camera tether"'],
    ['camera preview frame.jpg', 1, 'Use --overwrite'],
  ] as const)
    expect(run(box, line)).toMatchObject({ status, err: expect.stringContaining(text) });
  expect(box.run(['camera', 'capture', 'shots'])).toMatchObject({
    status: 1,
    err: expect.stringContaining('cannot take pictures'),
  });
  expect(existsSync(box.local('shots'))).toBe(false);
});

it('has the self-test name the dialect, and take a picture only when asked to', () => {
  const box = new Sandbox();
  expect(run(box, 'doctor --self-test').out).toMatch(/The dialect is wpd[^]*skipped +take a picture/);
  expect(run(box, 'find / --type f').out).toBe('');
  expect(run(box, 'doctor --self-test --take-picture').out).toMatch(/passed +take a picture.*1 file: \.JPG/);
});
