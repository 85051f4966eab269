import { fold } from '../helpers/text';
import type { Cancellable } from '../protocol/driver';
import { splitExtension } from '../protocol/formats';
import type { Values } from '../protocol/values';
import type { Link } from '../api/connection/shared-channel';
import { listFolder } from '../api/objects/listing';
import { nameIsTaken } from '../api/changes/make-folder';
import type { ObjectInfo } from '../api/objects/description';

/** The bulk write that renames a folder's children to PREFIX0, PREFIX1 and so on. Files keep their extensions. */
export async function numberedNames(
  link: Link,
  folder: ObjectInfo,
  prefix: string,
  options: Cancellable,
): Promise<Values[]> {
  const { entries, problems } = await listFolder(link, folder, options);
  if (problems[0]) throw problems[0].error;
  const holders = new Map(entries.map((entry) => [fold(entry.name), entry]));
  return entries.map(({ id, name, kind }, index): Values => {
    const fileName = `${prefix}${index}${kind === 'file' ? splitExtension(name)[1] : ''}`;
    // Android would overwrite the holder without a word.
    const holder = kind === 'object' ? undefined : holders.get(fold(fileName));
    if (holder && holder.id !== id) throw nameIsTaken(holder);
    return {
      WPD_OBJECT_ID: id,
      WPD_OBJECT_NAME: `${prefix}${index}`,
      ...(kind === 'file' && { WPD_OBJECT_ORIGINAL_FILE_NAME: fileName }),
    };
  });
}
