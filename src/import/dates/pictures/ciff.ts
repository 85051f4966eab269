// Reads CIFF, the format of Canon's CRW files. It is a tree of heaps, each of which ends with the offset of its table.
import { merge, type Findings } from '../capture';
import type { FileWindow } from '../file-window';
import { wallFromSeconds } from '../metadata/date-text';

const MAKE_AND_MODEL = 0x080a;
const SERIAL_NUMBER = 0x180b;
const CAPTURE_TIME = 0x180e;
const HEAP_TYPES: number[] = [0x2800, 0x3000];
/** The value lies in the table's entry itself. */
const INLINE = 0x4000;
const DEEPEST = 4;
const MOST_ENTRIES = 100;

function* readHeap(heap: FileWindow, isLittleEndian: boolean, depth: number): Generator<Findings> {
  const uint = (offset: number, length: number): number => heap.uint(offset, length, isLittleEndian);
  const table = uint(heap.size - 4, 4);
  const count = Math.min(uint(table, 2), MOST_ENTRIES);
  for (let at = table + 2; at < table + 2 + 10 * count; at += 10) {
    const tag = uint(at, 2);
    const value = tag & INLINE ? heap.part(at + 2, 8) : heap.part(uint(at + 6, 4), uint(at + 2, 4));
    const id = tag & ~INLINE;
    if (id === CAPTURE_TIME) yield { taken: wallFromSeconds(value.uint(0, 4, isLittleEndian)) };
    else if (id === MAKE_AND_MODEL) yield { model: value.text(value.read(0, 64).indexOf(0) + 1) };
    else if (id === SERIAL_NUMBER) yield { serial: String(value.uint(0, 4, isLittleEndian)).padStart(10, '0') };
    else if (HEAP_TYPES.includes(tag & 0xf800) && depth < DEEPEST) yield* readHeap(value, isLittleEndian, depth + 1);
  }
}

export function readCiff(file: FileWindow): Findings {
  const isLittleEndian = file.latin1(0, 2) === 'II';
  const findings = merge(readHeap(file.part(file.uint(2, 4, isLittleEndian)), isLittleEndian, 0));
  // In a PowerShot's file, that field holds some other number.
  return findings.model?.includes('EOS') ? findings : { ...findings, serial: undefined };
}
