// The temporary folder in which converted tracks wait for the device. See docs/stored-formats.md.
import { lstatSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { attempt } from '../../helpers/attempt';
import { locally } from '../../host/file-errors';
import { isRunning } from '../../host/processes';

const NAME: RegExp = /^wpd1-convert-(\d+)-\w{6}$/;

export function removeWorkFolder(path: string): void {
  attempt(() => rmSync(path, { recursive: true, force: true, maxRetries: 3 }));
}

/** A killed run leaves its folder. Those of other users, and of processes that still run, are not ours to remove. */
function clearAbandoned(parent: string): void {
  for (const name of readdirSync(parent)) {
    const pid = NAME.exec(name)?.[1];
    const stats = pid && !isRunning(Number(pid)) && lstatSync(join(parent, name), { throwIfNoEntry: false });
    if (stats && stats.isDirectory() && stats.uid === (process.getuid?.() ?? stats.uid))
      removeWorkFolder(join(parent, name));
  }
}

export function makeWorkFolder(): string {
  attempt(() => clearAbandoned(tmpdir()));
  return locally(`Cannot use the temporary folder ${tmpdir()}`, () =>
    mkdtempSync(join(tmpdir(), `wpd1-convert-${process.pid}-`)),
  );
}
