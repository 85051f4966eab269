// The real devices for the stand-in, from the table that the virtual phones use.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

const text = (value) => `L${JSON.stringify(value)}`;
const list = (items) => `{${items.join(', ')}}`;

/** The fields are in the order of `Profile`, in stand-in/profile.h. */
export async function writeProfilesHeader(table, folder) {
  const [{ text: code }] = buildSync({ entryPoints: [table], bundle: true, format: 'esm', write: false }).outputFiles;
  const { REAL_DEVICES } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  const rows = Object.entries(REAL_DEVICES).map(([name, device]) =>
    list([
      JSON.stringify(name),
      ...[device.manufacturer, device.model, device.firmware, device.protocol, device.extensions ?? ''].map(text),
      device.type,
      device.hasRenderingInformation === true,
      list(device.storages.map((storage) => list([text(storage.name), storage.removable]))),
      ...[device.commands, device.contentTypes, device.events].map(list),
    ]),
  );
  writeFileSync(join(folder, 'real-devices.inc'), `${rows.join(',\n')}\n`);
}
