import { listDevices, openDevice, sync } from 'wpd';

const [phone] = await listDevices();
const device = await openDevice(phone);
try {
  const { copied, failed } = await sync(device, 'device:/DCIM', 'photos');
  console.log(`${copied.length} new photos`, ...failed.map(({ error }) => error.message));
} finally {
  await device.close();
}
