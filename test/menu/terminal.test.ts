import { existsSync, readdirSync } from 'node:fs';
import { onPosix, Sandbox, type Running } from '../support/cli';
import { noise, readTree, writeTree } from '../support/files';

const [DOWN, ENTER, CTRL_C, CTRL_D, TAB] = ['\x1b[B', '\r', '\x03', '\x04', '\t'];

const PROMPT_CLOSED = '\x1b[?25h';

/** A live prompt begins with a question mark; its echo afterwards does not. */
async function answer(program: Running, question: string, keys: string) {
  await program.sees(new RegExp(`\\?\\S* \\S*${question}`));
  program.type(keys);
  if (keys.endsWith(ENTER)) await program.sees(PROMPT_CLOSED);
}

onPosix('takes numbers and arrow keys, in colour', async () => {
  const program = new Sandbox().startOnTerminal([], { WPD_DEVICE: '' });
  await answer(program, 'Device', DOWN + ENTER);
  await program.sees('Services menu: Demo phone');
  await answer(program, 'Option', `10${ENTER}`);
  await program.sees(/completed, status HRESULT = 0x0[^]*completed, status HRESULT = 0x0/);
  await answer(program, 'Option', DOWN.repeat(4) + ENTER);
  await program.sees('2 Supported Formats');
  await answer(program, 'Option', `99${ENTER}`);
  expect(await program.ended).toBe(0);
  expect(program.out).toContain('\x1b[36m');
});

onPosix('lists the devices once', async () => {
  const program = new Sandbox().startOnTerminal([], { WPD_DEVICE: '' });
  await answer(program, 'Device', `0${ENTER}`);
  await program.sees('Services menu');
  expect(program.out.match(/Demo sensor/g)).toHaveLength(1);
});

onPosix('browses for an object, completes a local path, and confirms a deletion', async () => {
  const box = new Sandbox({ 'a.txt': 'a' }).write({ 'holiday.jpg': 'sun' });
  const program = box.startOnTerminal(['menu', 'device'], { NO_COLOR: '1' });
  await answer(program, 'Option', `6${ENTER}`);
  await answer(program, 'Parent', DOWN + DOWN + ENTER);
  await program.sees('Choose /Internal storage');
  program.type(DOWN + ENTER);
  await answer(program, 'Local file', `hol${TAB}${ENTER}`);
  await answer(program, 'Option', `4${ENTER}`);
  await answer(program, 'Object', `/a.txt${ENTER}`);
  await answer(program, 'Delete', `n${ENTER}`);
  await answer(program, 'Option', CTRL_D);
  expect(await program.ended).toBe(0);
  expect(readTree(box.phone)).toEqual({ 'a.txt': 'a', 'holiday.jpg': 'sun' });
  expect(program.out.replaceAll('\x1b', 'ESC')).not.toMatch(/ESC\[\d+m/);
});

onPosix('shows progress, and Ctrl-C ends the transfer but not the menu', async () => {
  const box = new Sandbox({}).write({ 'big.jpg': noise(900_000) });
  const program = box.startOnTerminal(['menu', 'device', '--fault', 'slow=20k']);
  await answer(program, 'Option', `6${ENTER}`);
  await answer(program, 'Parent', `/${ENTER}`);
  await answer(program, 'Local file', `big.jpg${ENTER}`);
  await program.sees(/0\/1 file, [\d.]+ KiB\/878.9 KiB, [\d.]+ KiB\/s, .* left\s+\S*big.jpg/);
  program.type(CTRL_C);
  await program.sees('Cancelled.');
  await answer(program, 'Option', CTRL_C);
  expect(await program.ended).toBe(130);
  expect(readdirSync(box.phone)).toEqual([]);
});

onPosix('prints an event above the prompt, and keeps what was typed', async () => {
  const box = new Sandbox({});
  const program = box.startOnTerminal(['menu', 'device']);
  await answer(program, 'Option', `19${ENTER}`);
  await answer(program, 'Option', '2');
  await program.sees('Unregister');
  writeTree(box.phone, { 'arrived.txt': '' });
  await program.sees(/WPD_EVENT_OBJECT_ADDED.*arrived.txt/);
  await answer(program, 'Option', `0${ENTER}`);
  await program.sees('Unregistered from events');
  await answer(program, 'Option', `99${ENTER}`);
  expect(await program.ended).toBe(0);
});

onPosix.each([
  ['n', 1, true],
  ['y', 0, false],
])('asks before sync --delete, and heeds "%s"', async (key, status, stays) => {
  const box = new Sandbox({ 'a.txt': 'a' }).write({ 'out/extra.txt': 'x' });
  const program = box.startOnTerminal(['sync', 'device:/Internal storage', 'out', '--delete']);
  await program.sees('extra.txt');
  await answer(program, 'Delete 1 item', key + ENTER);
  expect(await program.ended).toBe(status);
  expect(existsSync(box.local('out', 'extra.txt'))).toBe(stays);
});

onPosix('takes several answers that are pasted at once', async () => {
  const program = new Sandbox().startOnTerminal([]);
  await answer(program, 'Option', '6\r9\r99\r');
  expect(await program.ended).toBe(0);
  expect(program.out).toMatch(/FullEnumSync[^]*EndSync called/);
});
