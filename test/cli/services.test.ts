import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { onPosix, Sandbox } from '../support/cli';
import { writeTree } from '../support/files';

let box: Sandbox;
beforeAll(() => (box = new Sandbox()));

const methodSteps = (trace: string) => trace.match(/^\S\S WPD_\w+(_INVOKE|_COMPLETE)/gm);

it('lists services, methods, formats and events as JSON', () => {
  expect(box.json('services')).toEqual([{ id: 'ContactsService', name: 'Contacts', type: 'SERVICE_Contacts' }]);
  expect(box.json('methods').map(({ name }) => name)).toEqual(['BeginSync', 'EndSync', 'FindContacts']);
  expect(box.json('formats').map(({ name }) => name)).toEqual(['AbstractContact', 'VCard2']);
  expect(box.json('events')[0]).toMatchObject({ id: 'WPD_EVENT_OBJECT_ADDED', broadcast: true });
});

it('traces an asynchronous method in order, on the screen and in a file', () => {
  const { status, err } = box.run(['invoke', 'BeginSync', '--async', '--trace', '--trace-file', 'trace.jsonl']);
  expect(status).toBe(0);
  expect(methodSteps(err)).toEqual([
    '-> WPD_COMMAND_SERVICE_METHODS_START_INVOKE',
    '<- WPD_COMMAND_SERVICE_METHODS_START_INVOKE',
    '** WPD_EVENT_SERVICE_METHOD_COMPLETE',
    '-> WPD_COMMAND_SERVICE_METHODS_END_INVOKE',
    '<- WPD_COMMAND_SERVICE_METHODS_END_INVOKE',
  ]);
  const records = readFileSync(box.local('trace.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(records.slice(-5).map(({ type }) => type)).toEqual(['command', 'result', 'event', 'command', 'result']);
  expect(records.at(-1)).toMatchObject({ hresult: '0x0', milliseconds: expect.any(Number) });
});

it('shows file data in the trace as a length only', () => {
  const { err } = box.run(['cat', '/Documents/Welcome.txt', '--trace']);
  expect(err).toContain('WPD_PROPERTY_OBJECT_RESOURCES_DATA=<51 bytes>');
  expect(err).not.toContain('virtual phone');
});

it('invokes by GUID, and with typed values', () => {
  expect(box.ok('invoke', '{40f3f0f7-a539-422e-98dd-fd8d385c8849}')).toBe('EndSync called, hr = 0x0\n');
  expect(box.json('invoke', 'findcontacts', 'text=@EXAMPLE.com', 'Count=2')).toEqual({
    method: 'FindContacts',
    hresult: '0x0',
    results: { Names: 'Ada Example; Björn Sample', Count: 3 },
  });
});

it('cancels a method that runs past --timeout', () => {
  const { status, err } = box.run([
    'invoke',
    'BeginSync',
    '--timeout',
    '200ms',
    '--fault',
    'slow-methods=40000',
    '--trace',
  ]);
  expect(status).toBe(1);
  expect(methodSteps(err).at(-1)).toContain('CANCEL_INVOKE');
});

onPosix('cancels a method on Ctrl-C', async () => {
  const program = box.start(['invoke', 'BeginSync', '--async', '--fault', 'slow-methods=40000', '--trace']);
  await program.sees('<- WPD_COMMAND_SERVICE_METHODS_START_INVOKE');
  program.child.kill('SIGINT');
  expect(await program.ended).toBe(130);
  expect(methodSteps(program.err).at(-1)).toContain('CANCEL_INVOKE');
});

it('sends raw commands, passing a context on', () => {
  const answers = box.json(
    'send',
    'WPD_COMMAND_OBJECT_ENUMERATION_START_FIND',
    'PARENT_ID=',
    'then',
    'object_enumeration_find_next',
    'NUM_OBJECTS_REQUESTED=5',
  );
  expect(answers[1].results).toEqual({ WPD_PROPERTY_OBJECT_ENUMERATION_OBJECT_IDS: ['DEVICE'] });
  const codeOf = (...args: string[]) => JSON.parse(box.run(['send', ...args, '--json']).out).error.code;
  expect([codeOf('WPD_COMMAND_SMS_SEND'), codeOf('WPD_COMMAND_OBJECT_ENUMERATION_START_FIND')]).toEqual([
    '0x80004001',
    '0x80070057',
  ]);
});

it("keeps the sensor's interval, and watches its readings", () => {
  box.ok('props', 'Sensor', '--set', 'SENSOR_UPDATE_INTERVAL=20', '-d', 'sensor');
  expect(box.json('props', 'Sensor', '-d', 'sensor').SENSOR_UPDATE_INTERVAL).toBe(20);
  const lines = box.ok('watch', '--count', '3', '--json', '-d', 'sensor').trim().split('\n');
  expect(lines.map((line) => JSON.parse(line).event)).toEqual(Array(3).fill('EVENT_SENSOR_READING_UPDATED'));
});

it("watches other programs' changes to a folder", async () => {
  const folder = new Sandbox({ 'old.txt': '' });
  const program = folder.start(['watch', '--count', '3']);
  await program.sees('Watching');
  writeTree(folder.phone, { 'new.txt': '' });
  await program.sees(/OBJECT_ADDED .* \/Internal storage\/new.txt/);
  writeTree(folder.phone, { 'old.txt': 'longer' });
  await program.sees(/OBJECT_UPDATED .* \/Internal storage\/old.txt/);
  rmSync(join(folder.phone, 'new.txt'));
  expect(await program.ended).toBe(0);
});

it('watches devices arrive and leave', async () => {
  const program = box.start(['watch', '--count', '2'], { WPD_DEVICE: '', WPD_ATTACH: `folder:${box.local('card')}` });
  await program.sees('Watching');
  mkdirSync(box.local('card'));
  await program.sees('arrived  card');
  rmSync(box.local('card'), { recursive: true });
  await program.sees('removed  card');
  expect(await program.ended).toBe(0);
});
