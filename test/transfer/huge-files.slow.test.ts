import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onPosix } from '../support/cli';
import { Rig } from '../support/phone';

onPosix.each([2 ** 32, 2 ** 32 + 5])('a file of %i bytes lists its true size, and every byte arrives', async (size) => {
  const rig = new Rig({ big: '' });
  truncateSync(join(rig.phone, 'big'), size - 3);
  writeFileSync(join(rig.phone, 'big'), 'end', { flag: 'a' });
  await rig.use({}, async (device) => {
    expect((await device.stat('/big')).size).toBe(size);
    expect(String(await device.readFile('/big', { start: size - 4 }))).toBe('\0end');
    let received = 0;
    for await (const chunk of device.createReadStream('/big')) received += chunk.length;
    expect(received).toBe(size);
  });
});
