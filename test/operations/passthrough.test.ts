import { StandardCamera } from '../camera/scripted/standard';
import { CameraRig } from '../camera/rig';
import { PHONE } from '../drivers/mtp/scripted/profiles';
import { commandsDuring, openScripted } from '../drivers/mtp/scripted/set-up';
import { until } from '../support/cli';

const RAW = 'WPD_COMMAND_MTP_EXT';

async function begin() {
  const { device, store, scripted } = await openScripted(PHONE);
  const { handle } = store.add({ name: 'a.txt', data: Buffer.from('abcdef') });
  const { context } = await device.send(`${RAW}_EXECUTE_COMMAND_WITH_DATA_TO_READ`, {
    operation: 0x1009,
    parameters: [handle],
  });
  const read = async (length: number) =>
    Buffer.from((await device.send(`${RAW}_READ_DATA`, { context, length })).data).toString();
  const end = async () => (await device.send(`${RAW}_END_DATA_TRANSFER`, { context })).response;
  return { device, scripted, read, end };
}

describe('a passed-through transaction', () => {
  it('keeps other calls waiting until its end', async () => {
    const { device, read, end } = await begin();
    const others = Promise.all([device.storages(), device.stat('/a.txt')]);
    expect([await read(2), await read(9), await end()]).toEqual(['ab', 'cdef', 0x2001]);
    expect(await others).toMatchObject([[{ name: 'Internal storage' }], { size: 6 }]);
  });

  it('is read ahead if its owner waits for another call', async () => {
    const { device, read, end } = await begin();
    expect(await read(2)).toBe('ab');
    expect(await device.storages()).toHaveLength(1);
    expect([await read(3), await read(9), await end()]).toEqual(['cde', 'f', 0x2001]);
  });

  it('leaves the cache alone if it only reads', async () => {
    const { device, scripted, read, end } = await begin();
    await read(6).then(end);
    const file = await device.stat('/a.txt');
    const statsAfter = async (operation: number, options = {}) => {
      await device.channel.transact({ operation, limit: 1000 }, options);
      return commandsDuring(scripted, () => device.stat(`id:${file.id}`));
    };
    expect(await statsAfter(0x1001)).toEqual([]);
    expect(await statsAfter(0x9116, { onlyReads: true })).toEqual([]);
    expect(await statsAfter(0x9116)).not.toEqual([]);
  });
});

it("takes a picture and changes a setting by WPD's own commands, and tells when the shot is complete", async () => {
  const rig = new CameraRig(new StandardCamera());
  const device = await rig.connect();
  const {
    functionalObjects: [objectId],
  } = (await device.categories()).find(({ category }) => category.endsWith('STILL_IMAGE_CAPTURE'));
  const key = 'WPD_STILL_IMAGE_EXPOSURE_BIAS_COMPENSATION';
  await device.setProperties(`id:${objectId}`, { [key]: -333 });
  expect(await device.getProperties(`/${objectId}`)).toMatchObject({ [key]: -333, WPD_STILL_IMAGE_FNUMBER: 560 });
  expect((await device.getAttributes(`id:${objectId}`, key)).WPD_PROPERTY_ATTRIBUTE_ENUMERATION_ELEMENTS).toContain(
    -1000,
  );
  const events: string[] = [];
  await device.subscribe(({ event }) => events.push(event));
  await device.send('WPD_COMMAND_STILL_IMAGE_CAPTURE_INITIATE', { objectId });
  await until(() => events.length === 2);
  expect(events).toEqual(['WPD_EVENT_OBJECT_ADDED', '{400D0000-5738-4FF2-8445-BE3126691059}']);
});
