// The frame around everything on the bulk and interrupt endpoints.
import { ALL_ONES } from './codes';

export const HEADER_SIZE: number = 12;
/** A header and five parameters. */
export const LONGEST_MESSAGE: number = 32;

export const ContainerType = { command: 1, data: 2, response: 3, event: 4 } as const;

interface Header {
  /** With the header's own bytes. Data of 4 GiB or more has ALL_ONES. */
  length: number;
  type: number;
  code: number;
  transaction: number;
}

/** A command, a response or an event. */
export interface Message extends Header {
  parameters: number[];
}

export function writeHeader(target: Buffer, { length, type, code, transaction }: Header): void {
  target.writeUInt32LE(Math.min(length, ALL_ONES), 0);
  target.writeUInt16LE(type, 4);
  target.writeUInt16LE(code, 6);
  target.writeUInt32LE(transaction, 8);
}

export function encodeCommand(code: number, transaction: number, parameters: readonly number[]): Buffer {
  const bytes = Buffer.allocUnsafe(HEADER_SIZE + 4 * parameters.length);
  writeHeader(bytes, { length: bytes.length, type: ContainerType.command, code, transaction });
  parameters.forEach((parameter, index) => bytes.writeUInt32LE(parameter, HEADER_SIZE + 4 * index));
  return bytes;
}

/** Undefined unless the bytes begin with a header of that type. */
export function parseHeader(bytes: Buffer, type: number): Header | undefined {
  if (bytes.length < HEADER_SIZE || bytes.readUInt16LE(4) !== type) return undefined;
  const length = bytes.readUInt32LE(0);
  return { length, type, code: bytes.readUInt16LE(6), transaction: bytes.readUInt32LE(8) };
}

/** Undefined unless the bytes begin with a whole message of that type. */
export function parseMessage(bytes: Buffer, type: number): Message | undefined {
  const header = parseHeader(bytes, type);
  if (!header) return undefined;
  const { length, code, transaction } = header;
  if (length < HEADER_SIZE || length > Math.min(bytes.length, LONGEST_MESSAGE)) return undefined;
  const parameters: number[] = [];
  for (let at = HEADER_SIZE; at + 4 <= length; at += 4) parameters.push(bytes.readUInt32LE(at));
  return { length, type, code, transaction, parameters };
}

/** The response to a transaction, if it is all of a transfer's last packet. */
export function closingResponse(bytes: Buffer, packetSize: number, transaction: number): Message | undefined {
  const packet = bytes.subarray(bytes.length - (bytes.length % packetSize));
  const response = parseMessage(packet, ContainerType.response);
  return response?.length === packet.length && response.transaction === transaction ? response : undefined;
}
