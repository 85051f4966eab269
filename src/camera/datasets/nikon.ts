import { Reader } from '../../ptp/reader';

/** A count, then each event's code and its one parameter. */
export function parseNikonEvents(bytes: Buffer): { code: number; parameter: number }[] {
  const reader = new Reader(bytes);
  const events = [];
  for (let count = bytes.length > 0 ? reader.u16() : 0; count > 0; count--)
    events.push({ code: reader.u16(), parameter: reader.u32() });
  return events;
}
