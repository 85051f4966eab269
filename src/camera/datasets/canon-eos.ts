// A Canon EOS sends its events and its live view as records, each with its length and its type.
import { attempt } from '../../helpers/attempt';
import { malformed, Reader } from '../../ptp/reader';

const HEADER = 8;
const Type = { value: 0xc189, choices: 0xc18a } as const;
const ENUMERATION = 3;
/** The types that announce a file on the card, and in the camera's memory. Newer bodies use the later ones. */
const ON_CARD: number[] = [0xc181, 0xc1a7, 0xc1b6];
const IN_MEMORY: number[] = [0xc186, 0xc1a9, 0xc1b8];
const NAMELESS = 0xc1b8;
const EXTENSIONS: Record<number, string> = {
  0x3801: 'JPG',
  0xb101: 'CRW',
  0xb103: 'CR2',
  0xb108: 'CR3',
  0xb10b: 'HIF',
};

/** A value is a list of 32-bit words. Most have one. */
export type Words = number[];

export type EosEvent =
  | { kind: 'value'; code: number; value: Words }
  | { kind: 'choices'; code: number; count: number; words: Words }
  | { kind: 'card'; handle: number }
  | { kind: 'memory'; handle: number; size: number; name: string };

export function* recordsIn(bytes: Buffer): Generator<{ type: number; body: Buffer }> {
  for (let at = 0; at + HEADER <= bytes.length;) {
    const [length, type] = [bytes.readUInt32LE(at), bytes.readUInt32LE(at + 4)];
    if (length < HEADER || at + length > bytes.length) throw malformed('a record is longer than its list');
    if (length === HEADER && type === 0) return;
    yield { type, body: bytes.subarray(at + HEADER, (at += length)) };
  }
}

const restOf = (reader: Reader): Words => Array.from({ length: reader.left >> 2 }, () => reader.u32());

export const encodeWords = (words: Words): Buffer => Buffer.from(Uint32Array.from(words).buffer);

function memoryEvent(type: number, body: Buffer): EosEvent {
  const reader = new Reader(body);
  const [handle, format] = [reader.u32(), reader.u16()];
  reader.skip(6);
  const size = reader.u32();
  const [name = ''] = type === NAMELESS ? [] : body.toString('latin1', 20).split('\0');
  return { kind: 'memory', handle, size, name: name || `IMG_0000.${EXTENSIONS[format] ?? 'RAW'}` };
}

function eventOf(type: number, body: Buffer): EosEvent | undefined {
  const reader = new Reader(body);
  if (type === Type.value) return { kind: 'value', code: reader.u32(), value: restOf(reader) };
  if (type === Type.choices) {
    const [code, form, count] = [reader.u32(), reader.u32(), reader.u32()];
    return form === ENUMERATION ? { kind: 'choices', code, count, words: restOf(reader) } : undefined;
  }
  if (ON_CARD.includes(type)) return { kind: 'card', handle: reader.u32() };
  return IN_MEMORY.includes(type) ? memoryEvent(type, body) : undefined;
}

/** Undefined if there was no record at all, not even one that we pass over. */
export function parseEosEvents(bytes: Buffer): EosEvent[] | undefined {
  const records = [...recordsIn(bytes)];
  return records.length > 0 ? records.flatMap(({ type, body }) => attempt(() => eventOf(type, body)) ?? []) : undefined;
}
