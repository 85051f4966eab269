// Finds out what became of an upload that was interrupted, and removes a file that is only the start of its source.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { attempt } from '../../../helpers/attempt';
import type { ObjectInfo } from '../../../operations/objects/description';
import { Paths } from '../../../operations/objects/paths';
import { isExactSize } from '../../../operations/streams/lengths';
import { isFatal, toWpdError } from '../../../protocol/errors';
import { chunksOf } from '../../reading';
import type { DeviceTree } from '../device-tree';
import { dropNote, type UploadNote } from './upload-notes';

/** What ends such an upload is the next program's first command, and the device stores that too. */
const STRAY_BYTES = 32;

/** Reads all of it, so that nothing is deleted which this computer does not have. */
async function isStartOfSource(tree: DeviceTree, file: ObjectInfo, { from, size }: UploadNote): Promise<boolean> {
  const source = from ? attempt(() => openSync(from, 'r')) : undefined;
  if (source === undefined) return false;
  try {
    const length = (file.size ?? 0) - STRAY_BYTES;
    if (fstatSync(source).size !== size || length <= 0) return false;
    let position = 0;
    for await (const chunk of chunksOf(tree.read(file), true)) {
      const expected = Buffer.alloc(Math.max(0, Math.min(chunk.length, length - position)));
      readSync(source, expected, 0, expected.length, position);
      if (!expected.equals(chunk.subarray(0, expected.length))) return false;
      position += chunk.length;
    }
    return position === file.size;
  } finally {
    closeSync(source);
  }
}

/** Gives a warning if the file is short. The note stays until a connection that may delete has looked. */
export async function checkUpload(tree: DeviceTree, note: UploadNote, readOnly?: boolean): Promise<string | undefined> {
  const { found: file, missing } = await new Paths(tree.state.channel, tree).destination(note.path);
  const isShort = missing.length === 0 && file.kind === 'file' && (file.size ?? Infinity) < note.size;
  if (!isShort || (file.size !== 0 && !isExactSize(file.size))) return void dropNote(tree.state, note.path);
  let outcome = 'Send it again, or delete it';
  try {
    if (!readOnly && (await isStartOfSource(tree, file, note))) {
      await tree.remove(file);
      outcome = 'It was removed';
    }
  } catch (error) {
    if (isFatal(error)) throw error;
    outcome = `It could not be removed: ${toWpdError(error).message}`;
  }
  if (!readOnly) dropNote(tree.state, note.path);
  return `An upload to ${file.path} was cut short, at ${file.size} of its ${note.size} bytes. ${outcome}`;
}
