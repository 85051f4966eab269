// Finds wpd's native parts, also where an application has bundled its code or packed it into an Electron archive.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { attempt } from '../helpers/attempt';

export const IF_BUNDLED: string =
  'In a bundled application, ship node_modules/wpd beside the bundle: see "Bundling" in docs/library.md.';

/** The file that this code runs from. A bundle in ES module form does not know, and is most often the program itself. */
function runningFile(): string {
  return typeof __filename === 'string' ? __filename : resolve(process.argv[1] ?? process.execPath);
}

function installedManifest(from: string): string | undefined {
  return attempt(() => createRequire(from).resolve('wpd/package.json'));
}

/** No bundler follows this, so a package with native code is never inlined. */
export function requireNative(name: 'usb' | 'ffi-rs'): unknown {
  const from = runningFile();
  const isNear = attempt(() => createRequire(from).resolve(name)) !== undefined;
  return createRequire(isNear ? from : (installedManifest(from) ?? from))(name);
}

/** In the package, or beside a bundle. The system cannot load from inside an asar archive, only from its unpacked twin. */
export function findOwnFile(folder: string, name: string, from: string = runningFile()): string | undefined {
  const manifest = installedManifest(from);
  return [join(dirname(from), '..', folder), manifest ? join(dirname(manifest), folder) : [], dirname(from)]
    .flat()
    .map((place) => join(place, name).replace(/\.asar(?=[/\\])/, '.asar.unpacked'))
    .find((path) => existsSync(path));
}
