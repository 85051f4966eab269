// Writes and reads files that hold one record a line, each with its format's version as `v`.
import { readSync } from 'node:fs';
import { WpdError } from '../protocol/errors';

const NEWLINE = 0x0a;
const CHUNK_BYTES: number = 256 << 10;

export interface LineFormat {
  version: number;
  /** For the error that a file of a newer version gets. */
  path: string;
  advice?: string;
  /** A line of this many bytes or more is no record, and is never held in memory. */
  longestLine?: number;
  /** Whether a last line with no line end is read. Otherwise it waits, since its writer may still be at work. */
  readsOpenLine?: boolean;
}

export interface LineVisitor<Entry> {
  onRecord(entry: Entry): void;
  /** Called for a line that is no record, unless it is blank or looks like one that a killed writer left half written. */
  onBadLine?(): void;
  /** Lets a caller skip a line by its first bytes, which is much faster than parsing it. */
  skips?(bytes: Buffer, start: number): boolean;
}

export function toLines(entries: readonly object[], version: number): string {
  return entries.map((entry) => `${JSON.stringify({ v: version, ...entry })}\n`).join('');
}

function parseObject(text: string): { v?: unknown } | undefined {
  // An exception is slow, and a file that was pretty-printed would raise one for every line.
  if (!text.startsWith('{') || !text.endsWith('}')) return undefined;
  try {
    return JSON.parse(text) as { v?: unknown };
  } catch {
    return undefined;
  }
}

/** Undefined for a line that is no record. Throws if a newer version wrote it. */
export function fromLine<Entry>(line: string, { version, path, advice }: LineFormat): Entry | undefined {
  // Trimming also removes the byte order mark and the carriage returns that an editor may have added.
  const entry = parseObject(line.trim());
  if (typeof entry?.v !== 'number') return undefined;
  if (entry.v <= version) return entry as Entry;
  throw new WpdError('local', `${path} was written by a newer wpd (format ${entry.v})`, {
    advice: advice ?? 'Upgrade wpd, or set WPD_HOME to another folder.',
  });
}

function isBlankOrHalfWritten(text: string): boolean {
  return text === '' || (text.startsWith('{"') && !text.endsWith('}'));
}

function visitLine<Entry>(line: string, format: LineFormat, visitor: LineVisitor<Entry>): void {
  const entry = fromLine<Entry>(line, format);
  if (entry) visitor.onRecord(entry);
  else if (!isBlankOrHalfWritten(line.trim())) visitor.onBadLine?.();
}

/**
 * Visits the records of an open file between the offsets `from` and `to`, and returns the offset at which to go on later.
 * Memory grows with the longest line, and not with the file.
 */
export function readRecords<Entry>(
  file: number,
  [from, to]: [from: number, to: number],
  format: LineFormat,
  visitor: LineVisitor<Entry>,
): number {
  let chunk = Buffer.allocUnsafe(Math.max(0, Math.min(CHUNK_BYTES, to - from)));
  let position = from;
  let isInLongLine = false;
  while (position < to) {
    const bytes = chunk.subarray(0, readSync(file, chunk, 0, Math.min(chunk.length, to - position), position));
    const isLast = bytes.length < chunk.length || position + bytes.length === to;
    let start = 0;
    for (let end; (end = bytes.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
      if (isInLongLine) isInLongLine = false;
      else if (end > start && !visitor.skips?.(bytes, start))
        visitLine(bytes.toString('utf8', start, end), format, visitor);
      // Each append begins with a line end of its own.
      if (bytes[end + 1] === NEWLINE) end++;
    }
    position += start;
    if (isLast) {
      if (format.readsOpenLine && !isInLongLine) visitLine(bytes.toString('utf8', start), format, visitor);
      break;
    }
    if (start > 0) continue;
    if (chunk.length < (format.longestLine ?? Infinity)) chunk = Buffer.allocUnsafe(2 * chunk.length);
    else {
      if (!isInLongLine) visitor.onBadLine?.();
      isInLongLine = true;
      position += bytes.length;
    }
  }
  return position;
}
