import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { onPosix, Sandbox, until } from '../support/cli';
import { setTime } from '../support/phone';

onPosix(
  'serve prints its URL as one line, keeps names as text in the page, and keeps the secret off command lines',
  async () => {
    const box = new Sandbox({ '<script><b>': '' }).write({
      browser: '#!/bin/sh\necho "$@" >opened; cat "$1" >>opened; echo done >>opened',
    });
    chmodSync(box.local('browser'), 0o755);
    const program = box.start(['serve', '--json', '--open'], { BROWSER: box.local('browser') });
    await program.sees('}\n');
    const { url } = JSON.parse(program.out);
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\da-f]{32}\/$/);
    const page = await (await fetch(`${url}Internal storage`)).text();
    expect([page.includes('<script><b>'), page.includes('\\u003cscript>\\u003cb>')]).toEqual([false, true]);

    await until(() => existsSync(box.local('opened')) && readFileSync(box.local('opened'), 'utf8').includes('done'));
    expect(
      readFileSync(box.local('opened'), 'utf8')
        .split('\n')
        .map((line) => line.includes(url))
        .slice(0, 2),
    ).toEqual([false, true]);
    expect(box.run(['serve', '--port', new URL(url).port])).toMatchObject({
      status: 1,
      err: expect.stringContaining('another program'),
    });
    program.child.kill('SIGINT');
    expect(await program.ended).toBe(130);
  },
);

(process.platform === 'linux' ? it : it.skip)('mount says what to install where there is no client', () => {
  const box = new Sandbox();
  expect(box.run(['mount', 'here'], { env: { PATH: box.cwd } })).toMatchObject({
    status: 1,
    err: expect.stringContaining('Install rclone'),
  });
});

it('du adds up, largest first; find and ls choose and sort', () => {
  const box = new Sandbox({
    'A/small.JPG': 'x',
    'A/Deep/large.mp4': 'x'.repeat(3000),
    'B/medium.jpg': 'x'.repeat(100),
  });
  setTime(box.phone, 'B/medium.jpg', '2020-01-01');
  const short = (out: string) =>
    out
      .replaceAll('/Internal storage', '')
      .trim()
      .split(/\s*\n\s*/);
  expect(short(box.ok('du'))).toEqual(['3.0 KiB', '2.9 KiB  /A', '100 B  /B']);
  expect(
    box.json('du', '/A', '--depth', '2').map(({ name, size, files, depth }) => [name, size, files, depth]),
  ).toEqual([
    ['A', 3001, 2, 0],
    ['Deep', 3000, 1, 1],
    ['large.mp4', 3000, 1, 2],
    ['small.JPG', 1, 1, 1],
  ]);
  expect(short(box.ok('find', '--name', '*.jpg', '--sort', 'size'))).toEqual(['/B/medium.jpg', '/A/small.JPG']);
  expect(short(box.ok('find', '/A', '--type', 'folder'))).toEqual(['/A/Deep/']);
  expect(box.json('find', '--larger-than', '1', '--newer-than', '7d')).toEqual(box.json('ls', '/A/Deep'));
  expect(box.ok('ls', '-H', '/A/Deep')).toMatch(/^file +2\.9 KiB .* large\.mp4\n$/);
});
