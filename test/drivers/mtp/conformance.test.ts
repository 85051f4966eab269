import { describeConformance } from '../../conformance/describe';
import { pattern } from './scripted/bytes';
import { connectTo } from './scripted/client';
import { ScriptedDevice } from './scripted/device';
import { CAMERA, PHONE, PLAYER, type Profile } from './scripted/profiles';

function deviceWithFiles(profile: Profile) {
  const device = new ScriptedDevice(profile);
  const folder = device.store.addFolder('DCIM');
  device.store.add({ name: 'a.txt', data: pattern(700) });
  device.store.add({
    name: 'b.jpg',
    parent: folder.handle,
    format: 0x3801,
    data: pattern(9000),
    thumbnail: pattern(50),
  });
  return device;
}

const [phone, player, camera] = [PHONE, PLAYER, CAMERA].map(deviceWithFiles);

describeConformance('a scripted phone', (options) => connectTo(phone, options), ['services']);
describeConformance('a scripted player', (options) => connectTo(player, options), ['move', 'copy', 'services']);
describeConformance('a scripted camera', (options) => connectTo(camera, options), [
  'write',
  'seek',
  'rename',
  'move',
  'copy',
  'services',
]);
