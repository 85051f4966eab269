// The frame around everything on the bulk and interrupt endpoints.
import { ALL_ONES } from './codes';
import { setUint32At, uint16At, uint32At } from './integers';

export const HEADER_SIZE = 12;
/** A header and five parameters. */
export const LONGEST_MESSAGE = 32;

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
  setUint32At(target, 0, length < ALL_ONES ? length : ALL_ONES);
  setUint32At(target, 4, type | (code << 16));
  setUint32At(target, 8, transaction);
}

export function encodeCommand(code: number, transaction: number, parameters: readonly number[]): Buffer {
  const length = HEADER_SIZE + 4 * parameters.length;
  const bytes = Buffer.allocUnsafe(length);
  writeHeader(bytes, { length, type: ContainerType.command, code, transaction });
  rewriteCommand(bytes, transaction, parameters);
  return bytes;
}

/** Makes a command into the next of its kind, which has as many parameters. */
export function rewriteCommand(bytes: Buffer, transaction: number, parameters: readonly number[]): void {
  setUint32At(bytes, 8, transaction);
  for (let index = 0; index < parameters.length; index++)
    setUint32At(bytes, HEADER_SIZE + 4 * index, parameters[index] as number);
}

export function codeOf(container: Buffer): number {
  return uint16At(container, 6);
}

/** Whether the first `length` bytes are one container of that type and transaction, no more and no less. */
export function isWholeContainer(bytes: Buffer, length: number, type: number, transaction: number): boolean {
  return (
    length >= HEADER_SIZE &&
    uint32At(bytes, 0) === length &&
    uint16At(bytes, 4) === type &&
    uint32At(bytes, 8) === transaction
  );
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
