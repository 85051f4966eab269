// MP4, MOV, HEIC, AVIF, CR3, JPEG 2000 and JPEG XL all consist of boxes, each with a size and a type.
import type { FileWindow } from './file-window';

const MOST_BOXES = 2000;

export function* boxesIn(parent: FileWindow | undefined): Generator<[type: string, body: FileWindow]> {
  for (let at = 0, boxes = 0; parent && at + 8 <= parent.size && boxes < MOST_BOXES; boxes++) {
    const stated = parent.uint(at, 4);
    // A size of 1 means that a 64-bit one follows, and 0 that the box reaches to the end.
    const [size, headSize] = stated === 1 ? [parent.uint(at + 8, 8), 16] : [stated || parent.size - at, 8];
    const type = parent.latin1(at + 4, 4);
    if (size < headSize || type.length < 4) return;
    yield [type, parent.part(at + headSize, size - headSize)];
    at += size;
  }
}

export function boxIn(parent: FileWindow | undefined, wanted: string): FileWindow | undefined {
  for (const [type, body] of boxesIn(parent)) if (type === wanted) return body;
  return undefined;
}

/** The contents of the `meta` box in `parent`. In MP4 they begin with a version, and in QuickTime they do not. */
export function metaIn(parent: FileWindow | undefined): FileWindow | undefined {
  const box = boxIn(parent, 'meta');
  return box?.latin1(4, 4) === 'hdlr' ? box : box?.part(4);
}

/** The contents of the `uuid` box with this id, in hex. */
export function uuidBoxIn(parent: FileWindow | undefined, id: string): FileWindow | undefined {
  for (const [type, body] of boxesIn(parent))
    if (type === 'uuid' && body.read(0, 16).toString('hex') === id) return body.part(16);
  return undefined;
}
