import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { onPosix, Sandbox, WPD } from '../support/cli';

let box: Sandbox;
beforeAll(() => (box = new Sandbox({ 'DCIM/a b.jpg': '', "Odd/$(touch pwned) 'x'.txt": '' })));

const offers = (line: string) =>
  box
    .run(['__complete'], { env: { WPD_LINE: line } })
    .out.trim()
    .split('\n')
    .slice(1);

it.each([
  ['wpd co', ['contacts', 'completion']],
  ['wpd -d demo sync --max', ['--max-delete']],
  ['wpd menu d', ['device']],
  ['wpd ls -d sen', ['sensor']],
  ['wpd ls /D', ['/DCIM/']],
  ['wpd ls -d demo /Doc', ['/Documents/']],
  ['wpd get "/Internal storage/DCIM/a', ['/Internal storage/DCIM/a b.jpg']],
  ['wpd sync device:/DC', ['device:/DCIM/']],
  ['wpd ls -d nothing /', []],
])('completes %s', (line, expected) => {
  expect(offers(line)).toEqual(expected);
});

/** What the command would receive once bash has put the offer on the line. */
function completedInBash(line: string, replaced: string, quote = '') {
  const script = `wpd() { "$NODE" "$WPD" "$@"; }; eval "$(wpd completion bash)"
    COMP_LINE=$1 COMP_POINT=\${#1}; _wpd wpd "$2"; eval "printf %s $3\${COMPREPLY[0]}$3"`;
  return execFileSync('bash', ['-c', script, 'bash', line, replaced, quote], {
    cwd: box.cwd,
    env: { ...box.env, NODE: process.execPath, WPD },
    encoding: 'utf8',
  });
}

onPosix.each(['', '"', "'"])('keeps a device name as text in bash, after the quote %j', (quote) => {
  expect(completedInBash(`wpd cat ${quote}/Odd/`, '/Odd/', quote)).toBe("/Odd/$(touch pwned) 'x'.txt");
  expect(existsSync(box.local('pwned'))).toBe(false);
});

onPosix('completes after the colon at which bash breaks a word', () => {
  expect(completedInBash('wpd sync device:/DC', '/DC')).toBe('/DCIM/');
});
