// Reads M3U, M3U8 and PLS. The contents tell which it is, whatever the file is called.
import { WpdError } from '../../protocol/errors';
import type { Line } from '../lists/list-file';

/** `bytes` is the entry's path or URL. */
export interface PlaylistEntry extends Line {
  /** What follows `#EXTINF:`, which is the length in seconds and the title. It is still undecoded too. */
  info?: string;
}

/** `trim` would also take the byte 0xA0, which is part of many UTF-8 letters. */
function trimmed(bytes: string): string {
  let [start, end] = [0, bytes.length];
  while (start < end && ' \t'.includes(bytes.charAt(start))) start++;
  while (start < end && ' \t'.includes(bytes.charAt(end - 1))) end--;
  return bytes.slice(start, end);
}

const PLS_FIELD: RegExp = /^(file|title|length)(\d+)[ \t]*=(.*)/is;

function parseM3u(lines: Line[]): PlaylistEntry[] {
  const entries: PlaylistEntry[] = [];
  let info: string | undefined;
  for (const line of lines) {
    if (/^#EXTINF:/i.test(line.bytes)) info = line.bytes.slice('#EXTINF:'.length);
    if (line.bytes.startsWith('#')) continue;
    entries.push({ ...line, info });
    info = undefined;
  }
  return entries;
}

/** The entries play in the order of their numbers. Someone who edits by hand may use a number twice. */
function parsePls(lines: Line[]): PlaylistEntry[] {
  const files: [index: number, Line][] = [];
  const details = new Map<string, string>();
  for (const { number, bytes } of lines) {
    const [, field, index, value = ''] = PLS_FIELD.exec(bytes) ?? [];
    if (field?.toLowerCase() === 'file') files.push([Number(index), { number, bytes: trimmed(value) }]);
    else if (field) details.set(field.toLowerCase() + Number(index), trimmed(value).replace(/^"([^"]*)"$/, '$1'));
  }
  return files
    .filter(([, { bytes }]) => bytes !== '')
    .sort(([one], [other]) => one - other)
    .map(([index, line]) => {
      const title = details.get(`title${index}`);
      return { ...line, info: title ? `${details.get(`length${index}`) || -1},${title}` : undefined };
    });
}

/** Undefined for a file with nothing in it, not even a header. */
export function parsePlaylist(path: string, allLines: Line[]): PlaylistEntry[] | undefined {
  const lines = allLines.map(({ number, bytes }) => ({ number, bytes: trimmed(bytes) })).filter(({ bytes }) => bytes);
  // A failed export leaves such a file, and must not get the playlist's tracks deleted.
  if (lines.length === 0) return undefined;
  if (/^<(\?|smil|asx|playlist)/i.test(lines[0]?.bytes ?? '') || lines.some(({ bytes }) => bytes.includes('\0')))
    throw new WpdError('usage', `${path} is no M3U or PLS playlist`, { advice: 'Export it from your player as M3U8.' });
  const isPls = lines.some(({ bytes }) => /^(\[playlist]$|file\d+[ \t]*=)/i.test(bytes));
  return isPls ? parsePls(lines) : parseM3u(lines);
}
