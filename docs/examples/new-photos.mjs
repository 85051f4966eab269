import { importMedia, listDevices, openDevice } from 'wpd';

const [phone] = await listDevices();
const device = await openDevice(phone);
try {
  const { copied, failed } = await importMedia(device, 'photos');
  console.log(`${copied.length} new photos`, ...failed.map(({ error }) => error.message));
} finally {
  await device.close();
}
