import { Inbound } from './inbound';
import { Outbound } from './outbound';
import type { Timing } from './timing';
import type { Transport } from './transport';

/** The two bulk endpoints, and what is known of the device's ways on them. */
export interface BulkPipes {
  transport: Transport;
  timing: Timing;
  inbound: Inbound;
  outbound: Outbound;
  /** Whether the header of a data phase travels as a transfer of its own, as Garmin's devices send and expect it. */
  splitsHeaders: boolean;
}

export function createBulkPipes(transport: Transport, timing: Timing): BulkPipes {
  const inbound = new Inbound(transport, timing);
  return { transport, timing, inbound, outbound: new Outbound(transport, inbound, timing), splitsHeaders: false };
}
