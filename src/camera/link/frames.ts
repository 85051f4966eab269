// Finds the picture in a frame of the live view.
import { WpdError } from '../../protocol/errors';

export const LARGEST_FRAME: number = 32 << 20;
const START: Buffer = Buffer.from([0xff, 0xd8, 0xff]);
const END: Buffer = Buffer.from([0xff, 0xd9]);

/** The header's length differs from model to model, and padding may follow the picture. */
export function jpegIn(frame: Buffer, from: number = 0): Buffer {
  const [start, end] = [frame.indexOf(START, from), frame.lastIndexOf(END)];
  if (start < 0 || end < start)
    throw new WpdError('failed', 'The camera sent a frame of its live view that holds no JPEG');
  return frame.subarray(start, end + END.length);
}
