import { appendFileSync, closeSync, existsSync, openSync, readSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { phrase } from '../helpers/phrases';
import { locally } from '../host/file-errors';
import { WpdError } from '../protocol/errors';

/** How a report begins, as text and as JSON. */
const BEGINNING: RegExp = /^(wpd (self-test|\d\S*)\r?\n|\{\n {2}"version": "[^"]*",\n {2}"(platform|findings)":)/;

function isReport(path: string): boolean {
  const file = openSync(path, 'r');
  try {
    const start = Buffer.alloc(100);
    return BEGINNING.test(start.toString('utf8', 0, readSync(file, start)));
  } finally {
    closeSync(file);
  }
}

/** Before the work begins. An earlier report may be replaced, and no other file. */
export function requireReportPath(path: string): void {
  if (path === '') throw new WpdError('usage', phrase('emptyReportPath'), { advice: 'Name a file.' });
  locally(`Cannot write ${path}`, () => {
    if (!existsSync(path)) {
      writeFileSync(path, '', { flag: 'wx' });
      return rmSync(path);
    }
    const stats = statSync(path);
    if (stats.isFile() && stats.size > 0 && !isReport(path))
      throw new WpdError('exists', `${path} exists, and is not an earlier report`, { advice: 'Choose another name.' });
    if (stats.isFile() || stats.isDirectory()) appendFileSync(path, '');
  });
}

export function writeReport(path: string, text: string): void {
  locally(`Cannot write ${path}`, () => writeFileSync(path, `${text}\n`));
}
