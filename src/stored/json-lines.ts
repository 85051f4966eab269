// One record a line, each with its format's version as `v`.
import { WpdError } from '../protocol/errors';

export const NEWLINE = 0x0a;

export function toLines(entries: readonly object[], version: number): string {
  return entries.map((entry) => `${JSON.stringify({ v: version, ...entry })}\n`).join('');
}

/** Undefined for a line that is no record. `path` is for the error that a newer format gets. */
export function fromLine<Entry>(line: string, version: number, path: string): Entry | undefined {
  if (line === '') return undefined;
  let entry: (Entry & { v?: number }) | null;
  try {
    entry = JSON.parse(line) as typeof entry;
  } catch {
    // Half a record, from a writer that was killed.
    return undefined;
  }
  if (typeof entry?.v !== 'number') return undefined;
  if (entry.v <= version) return entry;
  throw new WpdError('local', `${path} was written by a newer wpd (format ${entry.v})`, {
    advice: 'Upgrade wpd, or set WPD_HOME to another folder.',
  });
}
