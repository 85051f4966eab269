// Serves one open device node from a scripted responder. library/responder-link.cpp is the other end.
import type { Socket } from 'node:net';
import { constants } from 'node:os';
import type { Endpoint, Status, Transfer } from '../../src/drivers/mtp/session/transport';
import type { Bus } from '../drivers/mtp/scripted/bus';
import { ENDPOINTS } from './bus';

const HEADER_SIZE = 24;
const SETUP_SIZE = 8;
const Kind = { transfer: 0, transferAndEmptyPacket: 1, discard: 2, clearHalt: 3, echo: 4 };
const { ENOENT, EPIPE, ENODEV, EPROTO, EOVERFLOW } = constants.errno;
const ERRORS: Record<Status, number> = { ok: 0, cancelled: ENOENT, stalled: EPIPE, gone: ENODEV, failed: EPROTO };
const NOTHING = Buffer.alloc(0);

const endpointAt = (address: number) => Object.keys(ENDPOINTS).find((name) => ENDPOINTS[name] === address) as Endpoint;

export function serveNode(socket: Socket, bus: Bus) {
  const pending = new Map<bigint, Transfer>();

  function answer(urb: bigint, status: number, length = 0, data: Buffer = NOTHING) {
    const header = Buffer.alloc(HEADER_SIZE);
    header.writeBigUInt64LE(urb);
    header.writeInt32LE(status, 8);
    header.writeUInt32LE(length, 16);
    header.writeUInt32LE(data.length, 20);
    socket.write(Buffer.concat([header, data]));
  }

  async function control(urb: bigint, setup: Buffer) {
    const asks = setup[0] >= 0x80;
    const most = setup.readUInt16LE(6);
    const data = (await bus.control(setup[1], asks ? most : setup.subarray(SETUP_SIZE)))?.subarray(0, most);
    answer(urb, data ? 0 : -EPIPE, asks ? data?.length : most, data);
  }

  function transfer(urb: bigint, endpoint: Endpoint, length: number, data: Buffer) {
    // Other programs read less than whole packets, which works until more comes than they have room for.
    const size = bus.packetSizes[endpoint];
    const buffer = endpoint === 'out' ? data : Buffer.allocUnsafe(Math.max(1, Math.ceil(length / size)) * size);
    const started = bus.transfer(endpoint, buffer);
    pending.set(urb, started);
    started.onEnd = () => {
      const { status, length: crossed } = started.outcome;
      const kept = Math.min(crossed, length);
      pending.delete(urb);
      answer(
        urb,
        crossed > length ? -EOVERFLOW : -ERRORS[status],
        kept,
        buffer.subarray(0, endpoint === 'out' ? 0 : kept),
      );
    };
  }

  function take(header: Buffer, data: Buffer) {
    const [urb, kind] = [header.readBigUInt64LE(), header.readInt32LE(8)];
    const endpoint = endpointAt(header.readUInt32LE(12));
    if (kind === Kind.echo) return answer(urb, Kind.echo);
    if (kind === Kind.discard) return pending.get(urb)?.cancel();
    if (kind === Kind.clearHalt) return bus.clearHalt(endpoint);
    if (!endpoint) return control(urb, data);
    transfer(urb, endpoint, header.readUInt32LE(16), data);
    const endsFull = data.length > 0 && data.length % bus.packetSizes.out === 0;
    if (kind === Kind.transferAndEmptyPacket && endsFull) bus.transfer('out', NOTHING);
  }

  let header: Buffer | null = null;
  socket.on('readable', () => {
    while ((header ??= socket.read(HEADER_SIZE))?.length === HEADER_SIZE) {
      const length = header.readUInt32LE(20);
      const data = length > 0 ? socket.read(length) : NOTHING;
      if (data?.length !== length) return;
      take(header, data);
      header = null;
    }
  });
  // A program that is killed leaves answers unread.
  socket.on('error', () => {});
  socket.on('close', () => pending.forEach((each) => each.cancel()));
}
