import { createReadStream, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { phrase } from '../helpers/phrases';
import { localFileError } from '../host/file-errors';
import { renameFileWithoutReplacing } from '../host/files';
import { WpdError } from '../protocol/errors';
import { checkSize } from './vcard/limits';

/** `-` is standard input. */
export async function readVcardFile(path: string, signal: AbortSignal): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    if (path !== '-') checkSize(statSync(path).size);
    signal.addEventListener('abort', () => path === '-' && process.stdin.destroy(signal.reason as Error));
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path)) {
      checkSize((size += (chunk as Buffer).length));
      chunks.push(chunk as Buffer);
    }
  } catch (error) {
    throw localFileError(error, `Cannot read ${path}`);
  }
  return Buffer.concat(chunks);
}

/** An earlier export is replaced only if asked, and only by a whole one. */
export function writeVcardFile(path: string, text: string, overwrite: boolean): void {
  const draft = join(dirname(path), `.wpd-contacts-${process.pid}.part`);
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile())
      throw new WpdError('local', `${path} is not a file`, {
        advice: 'Name a file, or leave the name out to print the cards.',
      });
    if (existing && !overwrite) throw new WpdError('exists', `${path} already exists`, { advice: phrase('overwrite') });
    try {
      writeFileSync(draft, text, { flush: true });
      (overwrite ? renameSync : renameFileWithoutReplacing)(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw localFileError(error, `Cannot write ${path}`);
  }
}
