// The boxes of the ISO base media format, on which HEIC and CR3 are built.
import { numberAt, type ReadAt, type Span } from './photo';

const MOST_BOXES = 256;

export const WHOLE_FILE: Span = { start: 0, length: Infinity };

/** The span is that of its contents. The type of a `uuid` box is its UUID in hexadecimal. */
interface Box extends Span {
  type: string;
}

export function skip({ start, length }: Span, bytes: number): Span {
  return { start: start + bytes, length: length - bytes };
}

export async function* boxes(read: ReadAt, within: Span): AsyncGenerator<Box> {
  const end = within.start + within.length;
  for (let at = within.start, count = 0; at + 8 <= end && count < MOST_BOXES; count++) {
    const head = await read(at, 32);
    const isLong = numberAt(head, 0, 4) === 1;
    const [size, headBytes] = isLong ? [numberAt(head, 8, 8), 16] : [numberAt(head, 0, 4), 8];
    if (size < headBytes || at + size > end) return;
    const type = head.toString('latin1', 4, 8);
    const contents = skip({ start: at, length: size }, headBytes);
    if (type === 'uuid') yield { type: head.toString('hex', headBytes, headBytes + 16), ...skip(contents, 16) };
    else yield { type, ...contents };
    at += size;
  }
}

/** Follows a path of types downwards, taking the first box of each. */
export async function findBox(read: ReadAt, within: Span | undefined, ...path: string[]): Promise<Span | undefined> {
  const [type, ...rest] = path;
  if (!within || !type) return within;
  for await (const box of boxes(read, within)) if (box.type === type) return findBox(read, box, ...rest);
  return undefined;
}
