import { execFile } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';
import { attempt } from '../helpers/attempt';

/** On the PATH, but never in the current folder. */
export function findProgram(name: string): string | undefined {
  const fileName = process.platform === 'win32' ? `${name}.exe` : name;
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/sbin'].filter(isAbsolute);
  const isProgram = (path: string): boolean =>
    accessSync(path, constants.X_OK) === undefined && statSync(path).isFile();
  return folders.map((folder) => join(folder, fileName)).find((path) => attempt(() => isProgram(path)));
}

/** Never rejects. The output holds both streams. */
export function runProgram(path: string, args: string[]): Promise<{ ok: boolean; output: string }> {
  return new Promise((resolve) => {
    const child = execFile(path, args, { windowsHide: true }, (error, stdout, stderr) =>
      resolve({ ok: !error, output: `${stdout}${stderr}`.trim() }),
    );
    // One that asks for a password must not wait for it.
    child.stdin?.end();
  });
}
