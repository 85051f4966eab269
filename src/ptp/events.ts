// WPD has no name for a maker's event, and so makes a GUID of its code.
import type { Guid } from '../protocol/names';

const GUID_ENDING = '0000-5738-4FF2-8445-BE3126691059}';

export function guidOfEventCode(code: number): Guid {
  return `{${code.toString(16).toUpperCase()}${GUID_ENDING}`;
}

export function eventCodeOf(event: Guid): number | undefined {
  return event.endsWith(GUID_ENDING) ? parseInt(event.slice(1, 5), 16) : undefined;
}
