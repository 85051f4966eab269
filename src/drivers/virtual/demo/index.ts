import { existsSync, mkdtempSync, realpathSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { localFileError } from '../../../host/file-errors';
import { makeFolders } from '../../../host/files';

/** Fills the demo phone if this is its first use, and gives its folder, which holds `storage` and the state. */
export async function demoFolder(home: string): Promise<string> {
  const folder = join(home, 'demo');
  if (existsSync(folder)) return folder;
  const { writeDemoContent } = await import('./content');
  let draft: string | undefined;
  try {
    makeFolders(home);
    // Made aside and renamed, so that no process sees it half filled.
    draft = realpathSync.native(mkdtempSync(`${folder}-`));
    writeDemoContent(join(draft, 'storage'), draft);
    renameSync(draft, folder);
  } catch (error) {
    if (draft) rmSync(draft, { recursive: true, force: true });
    if (!existsSync(folder)) throw localFileError(error, `Cannot make the demo phone in ${home} (WPD_HOME)`);
  }
  return folder;
}
