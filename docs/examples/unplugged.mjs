import { mkdtempSync } from 'node:fs';
import { download, openDevice, TransferError } from 'wpd';

const folder = mkdtempSync('camera-');

async function copyCameraRoll(faults) {
  const device = await openDevice('demo', { faults });
  try {
    return await download(device, '/DCIM/Camera', folder);
  } finally {
    await device.close();
  }
}

try {
  await copyCameraRoll({ unplugAfter: 9000 });
} catch (error) {
  if (!(error instanceof TransferError)) throw error;
  console.log(`${error.kind} after ${error.summary.copied.length} of the files`);
}
const { copied } = await copyCameraRoll({});
console.log(`the second run copied ${copied.length}, resuming at byte ${copied[0].resumedFrom}`);
