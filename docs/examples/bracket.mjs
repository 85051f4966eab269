import { openCamera, openDevice } from 'wpd';

const device = await openDevice('demo-camera');
const camera = await openCamera(device);
try {
  for (const bias of [-1, 0, +1]) {
    await camera.set({ 'exposure-bias': bias });
    for await (const { files, error } of camera.capture('shots')) console.log(bias, error?.message ?? files[0].to);
  }
} finally {
  await camera.close();
  await device.close();
}
