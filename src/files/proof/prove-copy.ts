// The proof that lets an original be deleted. Every move asks for it.
import { dirname } from 'node:path';
import { phrase } from '../../helpers/phrases';
import { locally } from '../../host/file-errors';
import { flushToDisk } from '../../host/files';
import { isExactSize } from '../../operations/streams/lengths';
import { WpdError } from '../../protocol/errors';
import { LocalEntry } from '../local/entries';
import { mediaKindOf } from '../names/media-kinds';
import { commonHash } from '../reading';
import type { Entry, FileTree, Source } from '../tree';
import { requireIndependentCopy, type LocalCopy } from './independent-copy';

interface Copy extends Omit<LocalCopy, 'path'> {
  /** Its size is the number of bytes that it was given. */
  file: Entry;
  /** Reads it, where its contents are yet to be compared with the original's. */
  uncompared?: Source;
  isFlushed?: boolean;
}

/** Whether these lengths, which a device states for a file, show that it has exactly `size` bytes. */
export function provesLength(name: string, lengths: number[], size: number): boolean {
  // Some cameras list a large video with 0.
  const isEmpty = size === 0 && lengths.includes(0) && mediaKindOf(name) !== 'video';
  return Math.max(0, ...lengths) === size && (isExactSize(size) || isEmpty);
}

export async function requireProvenLength(original: Entry, source: Source, copySize: number): Promise<void> {
  const lengths = await source.statedLengths();
  if (provesLength(original.name, lengths, copySize)) return;
  const longest = Math.max(0, ...lengths);
  const reason =
    longest > copySize
      ? `the device says that it has ${longest} bytes, and the copy has ${copySize}`
      : 'the device gives no true length for it, so nothing proves that the copy is whole';
  throw new WpdError('failed', `It was kept on the device: ${reason}`, {
    advice: phrase('deleteOriginal'),
  });
}

/** The copy has the same contents, is a file of its own, is on disk, and has a length that the original's owner states. */
export async function proveCopy<E extends Entry>(from: FileTree<E>, original: E, copy: Copy): Promise<void> {
  const { file, uncompared } = copy;
  const { path } = file;
  const source = from.read(original);
  if (uncompared && !(await commonHash(source, uncompared, from.signal)))
    throw new WpdError('exists', `${path} has its size and time, but other contents`, {
      advice: 'Choose another destination.',
    });
  let size = file.size ?? -1;
  if (file instanceof LocalEntry) {
    if (!copy.isFlushed)
      locally(`Cannot flush ${path}`, () => {
        flushToDisk(path, 'file');
        flushToDisk(dirname(path), 'folder');
      });
    await requireIndependentCopy(from, original, { ...copy, path });
    size = new LocalEntry(file.name, path, 'file').size;
  }
  await requireProvenLength(original, source, size);
}
