import { lstatSync, statfsSync } from 'node:fs';
import { attempt } from '../../../helpers/attempt';
import { CASE_SENSITIVE_MARK, StorageAccess, StorageType } from '../../../protocol/enums';
import type { Values } from '../../../protocol/values';
import { functionalObject, STORAGE_ID } from '../tree';

/** Asks for the folder in other letter case, which writes nothing. */
function keepsCaseApart(root: string): boolean {
  const other = root.replace(/[a-z](?=[^a-z]*$)/i, (letter) =>
    letter < 'a' ? letter.toLowerCase() : letter.toUpperCase(),
  );
  if (process.platform === 'win32') return false;
  return attempt(() => lstatSync(other, { throwIfNoEntry: false })?.ino) !== lstatSync(root).ino;
}

export function storageValues(root: string, id: string = STORAGE_ID, name: string = 'Internal storage'): Values {
  const { bsize, blocks, bavail } = statfsSync(root, { bigint: true });
  return {
    ...functionalObject(id, name, 'WPD_FUNCTIONAL_CATEGORY_STORAGE'),
    WPD_STORAGE_DESCRIPTION: name,
    WPD_STORAGE_TYPE: StorageType.fixedRam,
    WPD_STORAGE_FILE_SYSTEM_TYPE: keepsCaseApart(root) ? `Folder, ${CASE_SENSITIVE_MARK}` : 'Folder',
    WPD_STORAGE_CAPACITY: blocks * bsize,
    WPD_STORAGE_FREE_SPACE_IN_BYTES: bavail * bsize,
    WPD_STORAGE_ACCESS_CAPABILITY: StorageAccess.readWrite,
  };
}
