// Runs what the manual shows, in a real shell that has `wpd` on its PATH.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { WPD, type Sandbox } from './cli';
import { scratchFolder } from './files';

/** The sandbox's folder is also the home folder. */
export function shellIn(box: Sandbox, env: Record<string, string>) {
  const bin = scratchFolder();
  writeFileSync(join(bin, 'wpd'), `#!/bin/sh\nexec "${process.execPath}" "${WPD}" "$@"\n`, { mode: 0o755 });
  const all = { ...box.env, WPD_DEVICE: '', HOME: box.cwd, PATH: bin + delimiter + process.env.PATH, ...env };
  return (script: string) => spawnSync('sh', ['-c', script], { cwd: box.cwd, env: all, input: '', encoding: 'utf8' });
}
