import { openDevice, WpdError } from 'wpd';

// In Electron's main process, give this to ipcMain.handle.
async function answer(device, path) {
  try {
    return { value: await device.stat(path) };
  } catch (error) {
    if (!(error instanceof WpdError)) throw error;
    return { error: error.toJSON() };
  }
}

const device = await openDevice('demo');
// Electron copies an answer as structuredClone does.
const { error } = structuredClone(await answer(device, '/Nothing'));
console.log(`${error.kind}: ${error.message}`);
await device.close();
