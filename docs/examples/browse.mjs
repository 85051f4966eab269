import { text } from 'node:stream/consumers';
import { openDevice } from 'wpd';

const device = await openDevice('demo');
try {
  for await (const { path, size } of device.walk('/DCIM', { signal: AbortSignal.timeout(10_000) })) {
    console.log(path, size ?? '');
  }
  console.log(await text(device.createReadStream('/Documents/Welcome.txt')));

  const note = await device.writeFile('/Documents/Note.txt', 'Hello');
  console.log(String(await device.readFile(note)));
  await device.remove(note);
} finally {
  await device.close();
}
