// Killed just as an upload begins, Android goes on listing an empty file, and refuses whatever is done to that.
import type { ObjectInfo } from '../../../operations/objects/description';
import { hasKind, withAdvice } from '../../../protocol/errors';
import { mayBeGhost } from '../../names/temporary-names';
import type { Reader } from '../../tree';

/** The device itself says no more than "general error". */
export function blameGhost(error: unknown, object: ObjectInfo | undefined): unknown {
  if (!mayBeGhost(object) || !hasKind(error, 'failed')) return error;
  const cause = `${object?.path} seems to be an empty entry that a cut upload has left, with no file behind it.`;
  return withAdvice(error, `${cause} Unplug the device and plug it in again, which removes it.`);
}

export function blamingGhost(reader: Reader, object: ObjectInfo): Reader {
  return {
    bufferSize: reader.bufferSize,
    read: (into, next) =>
      reader.read(into, next).catch((error: unknown) => {
        throw blameGhost(error, object);
      }),
    seek: (offset) => reader.seek(offset),
    close: () => reader.close(),
  };
}
