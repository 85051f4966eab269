// Puts a scripted responder behind the stand-in's MTP commands. stand-in/relay.cpp is the other end.
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import type { Connection } from '../../src/protocol/driver';
import { eventCodeOf } from '../../src/ptp/events';
import { handleOf } from '../../src/ptp/object-ids';
import { transact } from '../../src/ptp/passthrough';
import { join, u32 } from '../drivers/mtp/scripted/bytes';
import { connectTo } from '../drivers/mtp/scripted/client';
import type { ScriptedDevice } from '../drivers/mtp/scripted/device';

const Phase = { read: 1, write: 2 };
const FOR_EVENTS = 1;

const send = (socket: Socket, words: number[], data: Buffer = Buffer.alloc(0)) =>
  socket.write(join(...[words.length, data.length, ...words].map(u32), data));

async function* messagesFrom(socket: Socket) {
  let bytes = Buffer.alloc(0);
  for await (const chunk of socket) {
    bytes = join(bytes, chunk);
    // The stand-in waits for each answer, so no message follows another.
    const start = bytes.length >= 8 ? 8 + 4 * bytes.readUInt32LE(0) : Infinity;
    if (bytes.length < start || bytes.length < start + bytes.readUInt32LE(4)) continue;
    const words = Array.from({ length: start / 4 - 2 }, (_, index) => bytes.readUInt32LE(8 + 4 * index));
    yield { words, data: bytes.subarray(start) };
    bytes = Buffer.alloc(0);
  }
}

async function serve(socket: Socket, connection: Connection, listeners: Set<Socket>) {
  for await (const { words, data } of messagesFrom(socket)) {
    const [operation, phase, ...parameters] = words;
    if (words.length === 1) {
      if (words[0] === FOR_EVENTS) listeners.add(socket);
      send(socket, []);
      continue;
    }
    const moved = phase === Phase.write ? { data } : phase === Phase.read ? { limit: Infinity } : {};
    const answer = await transact(connection, { operation, parameters, ...moved }, {});
    send(socket, [answer.response, ...answer.parameters], answer.data);
  }
}

/** As on Windows, the session is the system's, and lasts from one program to the next. */
export async function withRelay(device: ScriptedDevice, work: (faults: string) => Promise<void>) {
  const connection = await connectTo(device, {}, { opening: 5000 });
  const listeners = new Set<Socket>();
  await connection.subscribe(({ event, parameters }) => {
    const words =
      event === 'WPD_EVENT_OBJECT_ADDED'
        ? [0x4002, handleOf(parameters.WPD_OBJECT_ID as string)]
        : [eventCodeOf(event) ?? 0, parameters.WPD_PROPERTY_MTP_EXT_EVENT_PARAMS?.[0] ?? 0];
    for (const socket of listeners) send(socket, words);
  });
  const server = createServer({ noDelay: true }, (socket) => {
    // A program that ends resets its sockets.
    socket.on('error', () => {}).on('close', () => listeners.delete(socket));
    serve(socket, connection, listeners).catch(() => socket.destroy());
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  try {
    await work(`relay=${(server.address() as AddressInfo).port}`);
  } finally {
    server.close();
    await connection.close();
  }
}
