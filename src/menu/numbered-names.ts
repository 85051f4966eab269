import type { Content } from '../api/content';
import { fold } from '../helpers/text';
import { nameIsTaken, type ObjectInfo } from '../operations/objects/description';
import type { Cancellable } from '../protocol/driver';
import { splitExtension } from '../protocol/formats';
import type { Values } from '../protocol/values';

/** The bulk write that renames a folder's children to PREFIX0, PREFIX1 and so on. Files keep their extensions. */
export async function numberedNames(
  content: Content,
  folder: ObjectInfo,
  prefix: string,
  options: Cancellable,
): Promise<Values[]> {
  const { entries, problems } = await content.children(folder, options);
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
