// What version 1 stored must open in every later release. Add to these samples; never change them.
import { appendFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { listContacts, openDevice, sync } from '../../src';
import { parseDownloadName, unfinishedFor, uploadName } from '../../src/files/names/temporary-names';
import { shortHash } from '../../src/stored/short-hash';
import { all, CameraRig } from '../camera/rig';
import { NikonCamera } from '../camera/scripted/nikon';
import { writeTree } from '../support/files';
import { Rig } from '../support/phone';

const STATE_V1 = `
{"v":1,"op":"place","id":"o0123456789abcdef","place":{"parentId":"s10001","name":"song.mp3"}}

{"v":1,"op":"set","id":"o0123456789abcdef","values":{"WPD_MEDIA_DURATION":["VT_UI8","18446744073709551615"],"WPD_MUSIC_ALBUM":["VT_LPWSTR","Gone"]}}

{"v":1,"op":"set","id":"o0123456789abcdef","values":{"WPD_MUSIC_ALBUM":null}}

{"v":1,"op":"set","id":"c1","values":{"WPD_CONTACT_DISPLAY_NAME":["VT_LPWSTR","Kim"],"WPD_CONTACT_OTHER_PHONES":["VT_LPWSTR[]","[\\"1,2\\"]"]}}

{"v":1,"op":"set","id":"c2","values":{"WPD_CONTACT_DISPLAY_NAME":["VT_LPWSTR","Dropped"]}}

{"v":1,"op":"set","id":"c3","val
{"v":1,"op":"drop","id":"c2"}
`;

function rigWithState() {
  const rig = new Rig({ 'song.mp3': '' });
  const folder = writeTree(join(rig.home, 'folders', shortHash(rig.phone)), {
    'state.jsonl': STATE_V1,
    'resources/c1.WPD_RESOURCE_CONTACT_PHOTO': 'photo',
  });
  return { rig, log: join(folder, 'state.jsonl') };
}

it("opens a virtual device's state, past a record that was cut short", async () => {
  await rigWithState().rig.use({}, async (device) => {
    const values = await device.getProperties('/song.mp3');
    expect([values.WPD_OBJECT_ID, values.WPD_MEDIA_DURATION, values.WPD_MUSIC_ALBUM]).toEqual([
      'o0123456789abcdef',
      2n ** 64n - 1n,
      undefined,
    ]);
    expect(await listContacts(await device.openService())).toMatchObject([{ name: 'Kim', phones: ['1,2'] }]);
    expect(String(await device.readFile('id:c1', { resource: 'WPD_RESOURCE_CONTACT_PHOTO' }))).toBe('photo');
  });
});

it('refuses state from a newer release', async () => {
  const { rig, log } = rigWithState();
  appendFileSync(log, '{"v":2}\n');
  await expect(rig.use({}, async () => undefined)).rejects.toThrow('newer wpd');
});

it('acts on the note of an upload that was cut', async () => {
  const rig = new Rig({ 'a.bin': 'short' });
  const key = await rig.use({}, async (device) => device.tree({}).state.key);
  const note = '{"v":1,"path":"/Internal storage/a.bin","size":20000,"from":"/gone/a.bin","pid":4194305}\n';
  writeTree(rig.home, { [`uploads/${key}-0123456789abcdef.jsonl`]: note });
  const onWarning = jest.fn();
  await (await openDevice(`folder:${rig.phone}`, { home: rig.home, onWarning })).close();
  expect(onWarning.mock.calls).toEqual([[expect.stringContaining('at 5 of its 20000 bytes')]]);
});

it('knows a converted track by its record, and needs no ffmpeg for it', async () => {
  const rig = new Rig({ 'a.mp3': 'result' }, { 'a.flac': 'the original' });
  const [local, onDevice] = [new Date(1e12), new Date(2e12)];
  utimesSync(join(rig.local, 'a.flac'), local, local);
  utimesSync(join(rig.phone, 'a.mp3'), onDevice, onDevice);
  await rig.use({}, async (device) => {
    const key = shortHash(`\0/Internal storage/a.mp3\0${join(rig.local, 'a.flac')}`);
    const record = `{"v":1,"key":"${key}","size":6,"local":1000000000000,"device":2000000000000,"recipe":"mp3 192k 12"}\n`;
    writeTree(rig.home, { [`times/${device.tree({}).state.key}.jsonl`]: record });
    const summary = await sync(device, rig.local, 'device:/Internal storage', { convert: 'flac=mp3' });
    expect(summary).toMatchObject({ copied: [], failed: [], skipped: [{ reason: 'same' }] });
  });
});

it('keeps the hash from which ids and names are made', () => {
  expect(`o${shortHash('s10001/DCIM')}`).toBe('o1fedb59f1b64e5b9');
});

it('knows the names of unfinished files', () => {
  expect(parseDownloadName('.wpd1-0123456789abcdef-fedcba9876543210-42.part')).toEqual({
    nameHash: '0123456789abcdef',
    fingerprint: 'fedcba9876543210',
    pid: 42,
  });
  expect(uploadName('a.jpg')).toBe(`wpd1-part-${shortHash('a.jpg')}-a.jpg`);
  expect(unfinishedFor('wpd1-part-0123456789abcdef-a.jpg')).toBe('0123456789abcdef');
});

it('puts a camera back by its journal, and files the shots that wait in both inboxes', async () => {
  const rig = new CameraRig(new NikonCamera());
  const key = await rig.connect().then((device) => device.close().then(() => device.tree({}).state.key));
  const undo = '{"scope":"shooting","name":"media","operation":4118,"parameters":[53515],"data":"00"}';
  writeTree(rig.home, {
    [`cameras/${key}/undo.jsonl`]: `{"v":1,"pid":4194305,"time":1,"undo":[${undo}],"waiting":[]}\n`,
    [`cameras/${key}/shots/4194305-2-DSC_0000.NEF`]: 'raw',
  });
  writeTree(rig.library, { [`.wpd1-shots-${key}/4194305-1-DSC_0000.JPG`]: 'jpeg' });
  rig.body.property(0xd10b).value = 1;
  const camera = await rig.open();
  expect(rig.body.controlState.media).toBe(0);
  await all(camera.tether(rig.library, { count: 1, layout: '{name}.{ext}' }));
  expect(rig.filed).toEqual({ 'DSC_0000.JPG': 'jpeg', 'DSC_0000.NEF': 'raw' });
});
