import { formatSize } from '../../helpers/text';
import { WpdError } from '../../protocol/errors';

const MOST_BYTES: number = 64 << 20;
export const MOST_CARDS = 100_000;
export const MOST_FIELDS = 1_000_000;
/** Blank ones do not count. A file of photos has 900,000 at its largest. */
export const MOST_LINES = 2_000_000;
/** Each may begin a type or a part, which takes far more memory than its byte. */
export const MOST_SEPARATORS = 5_000_000;
/** Of any value but a photo. */
export const LONGEST_VALUE: number = 1 << 20;
/** Of a field's name and parameters. */
export const LONGEST_HEAD: number = 16 << 10;

function pastLimit(fault: string): WpdError {
  return new WpdError('limit', `The vCard file ${fault}`, { advice: 'Split it into several files.' });
}

export function checkSize(bytes: number): void {
  if (bytes > MOST_BYTES) throw pastLimit(`is larger than ${formatSize(MOST_BYTES)}`);
}

export function checkCount(count: number, most: number, things: string): void {
  if (count > most) throw pastLimit(`holds more than ${String(most).replace(/\B(?=(\d{3})+$)/g, ',')} ${things}`);
}
