import { list, u32 } from './scripted/bytes';
import { Client, connectTo, ROOT } from './scripted/client';
import { ScriptedDevice } from './scripted/device';
import { OPERATIONS } from './scripted/operations';
import { CAMERA, CANON, GALAXY, IPHONE, LOOK_ALIKE, PHONE, PLAYER, type Profile } from './scripted/profiles';
import { attach, commandsDuring, setUp } from './scripted/set-up';

const IN_PTP_MODE: Profile = { ...PHONE, identity: ['', 'Maker', 'Model', '1.0'] };

test.each([
  ['Android', PHONE, 2 ** 32 - 1],
  ['Android in PTP mode', IN_PTP_MODE, 2 ** 32 - 1],
  ['a look-alike', LOOK_ALIKE, 0],
  ['a Galaxy', GALAXY, 0],
  ['a player', PLAYER, 0],
])('the size below which %s is known to remove a broken upload', async (_, profile, limit) => {
  expect(await (await setUp(profile)).client.connection.wholeUploadLimit?.()).toBe(limit);
});

test('a Canon EOS is never sent CloseSession, and so opens again and again', async () => {
  const device = new ScriptedDevice(CANON);
  for (let run = 0; run < 2; run++) await new Client(await connectTo(device)).connection.close();
  expect(await (await attach(device)).ids('DEVICE')).toEqual([ROOT]);
  expect([device.commands.includes(0x1003), device.requests]).toEqual([false, []]);
});

describe.each([
  ['a stand-in storage', [0xfeedface]],
  ['no storage', []],
])('an iPhone that shows %s', (_, storages) => {
  test('is waited for until it is trusted', async () => {
    const { client, device } = await setUp(IPHONE);
    let asked = 0;
    device.storages.push(0xfeedface);
    device.operations[0x1004] = () => device.sendData(list(u32, ++asked < 4 ? storages : [0x10001]));
    expect(await client.ids('DEVICE')).toEqual([ROOT]);
  });

  test('is waited for only once, and then has none', async () => {
    const { client, device } = await setUp(IPHONE, { trust: 30 });
    device.storages = storages;
    expect(await client.ids('DEVICE')).toEqual([]);
    expect(await commandsDuring(device, () => client.ids('DEVICE'))).toEqual([0x1004]);
  });

  test('is not waited for after Ctrl-C', async () => {
    const { client, device } = await setUp(IPHONE);
    const controller = new AbortController();
    device.storages = storages;
    device.operations[0x1004] = (...request) => (controller.abort(), OPERATIONS[0x1004](...request));
    const find = client.send('WPD_COMMAND_OBJECT_ENUMERATION_START_FIND', { parentId: 'DEVICE' }, controller);
    await expect(find).rejects.toMatchObject({ kind: 'cancelled' });
  });
});

test.each([
  ['Android', PHONE, /^Unlock the phone and choose File transfer/],
  ['a Galaxy', GALAXY, /File transfer.*tap Allow/],
  ['an iPhone', IPHONE, /^(?!.*File transfer).*tap Trust/],
  ['a camera', CAMERA, /^(?!.*File transfer).*memory card/],
])('%s that shows no storage gets advice of its own', async (_, profile, advice) => {
  expect((await setUp(profile)).client.connection.lockedAdvice).toMatch(advice);
});
