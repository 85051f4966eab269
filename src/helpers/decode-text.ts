// From bytes to text, however they were saved. All text that wpd reads from a user's file or pipe comes through here.
import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { WpdError } from '../protocol/errors';
import { attempt } from './attempt';

/** What a decoder puts in place of bytes that mean nothing in its charset. */
export const UNDECODABLE = '\ufffd';

/** What calls itself Latin-1 is nearly always this, its superset. */
const WESTERN = 'windows-1252';
const SAYS_WESTERN: RegExp = /^(iso[-_]?8859[-_]?1|latin-?1)$/i;
/** Programs state these by habit, whatever they go on to write. */
const SAYS_LITTLE: RegExp = /^(utf-?8|(us-?)?ascii)$/i;
const SAYS_WIDE: RegExp = /^(utf-?(16|32)|ucs-?[24])/i;
const MARK_BYTES = 4;

/** By the byte-order mark, or by the zeros around a first letter. */
function wideEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if (c === 0 && d === 0 && (a === 0xff || b === 0)) return 'utf-32le';
  if (a === 0 && b === 0) return 'utf-32be';
  if ((a === 0xff && b === 0xfe) || (a !== 0 && b === 0)) return 'utf-16le';
  return (a === 0xfe && b === 0xff) || a === 0 ? 'utf-16be' : undefined;
}

/**
 * Turns UTF-16 and UTF-32 into UTF-8, so that a format's ASCII syntax can be read before its text is decoded.
 * `isUnicode` says that the file itself shows its encoding, which then overrules any charset named inside it.
 */
export function narrowed(file: Buffer): { bytes: Buffer; isUnicode: boolean } {
  const wide = wideEncoding(file);
  if (wide) return { bytes: Buffer.from(iconv.decode(file, wide)), isUnicode: true };
  const hasMark = file.toString('latin1', 0, 3) === '\xef\xbb\xbf';
  return { bytes: hasMark ? file.subarray(3) : file, isUnicode: hasMark && isUtf8(file) };
}

/** For bytes that `narrowed` has given, or a part of them: UTF-8, or else Windows-1252. */
export function decodeText(bytes: Buffer): string {
  const text = bytes.toString();
  if (isUtf8(bytes)) return text;
  // Windows-1252 text now and then holds a pair that is valid UTF-8, but not more of them than other bytes.
  const damaged = text.length - text.replaceAll(UNDECODABLE, '').length;
  const whole = text.replace(/[\0-\x7f]+/g, '').length - damaged;
  return whole > damaged ? text : iconv.decode(bytes, WESTERN);
}

/** An editor that saves a file again as UTF-8 does not mend the name of the charset that it had. */
function wasSavedAsUtf8(bytes: Buffer, charset: string): boolean {
  if (isAscii(bytes) || !isUtf8(bytes)) return false;
  const text = bytes.toString();
  const before = iconv.encode(text, charset);
  // In a two-byte charset, many ordinary names happen to be valid pairs of UTF-8. Triples are no accident.
  const mayBeChance = text.length < 2 || (before.length > text.length && /[\x80-\u07ff]/.test(text));
  return !mayBeChance && iconv.decode(before, charset) === text;
}

/** Undefined if the bytes need a charset that nobody knows. */
export function decodeCharset(bytes: Buffer, stated: string): string | undefined {
  if (SAYS_LITTLE.test(stated) || (SAYS_WIDE.test(stated) && !bytes.includes(0) && isUtf8(bytes)))
    return decodeText(bytes);
  const charset = SAYS_WESTERN.test(stated) ? WESTERN : stated;
  const isInIconv: boolean = !/^(base64|hex|binary)$/i.test(charset) && iconv.encodingExists(charset);
  if (isInIconv && wasSavedAsUtf8(bytes, charset)) return bytes.toString();
  // Node knows a few that iconv-lite lacks, such as ISO-2022-JP.
  const text = isInIconv ? iconv.decode(bytes, charset) : attempt(() => new TextDecoder(charset).decode(bytes));
  return (text === undefined || text.includes(UNDECODABLE)) && isUtf8(bytes) ? bytes.toString() : text;
}

/** As `narrowed`, for a pipe whose writer may wait for an answer to its first, short line. */
async function* narrowedChunks(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer, void> {
  let start: Buffer | undefined = Buffer.alloc(0);
  let wide: ReturnType<typeof iconv.getDecoder> | undefined;
  for await (let chunk of chunks) {
    if (start) {
      chunk = start = Buffer.concat([start, chunk]);
      const encoding = wideEncoding(start);
      if (start.length < MARK_BYTES && (encoding || !start.includes('\n'))) continue;
      wide = encoding ? iconv.getDecoder(encoding) : undefined;
      start = undefined;
    }
    yield wide ? Buffer.from(wide.write(chunk)) : chunk;
  }
  if (start) yield narrowed(start).bytes;
}

/** Each line as soon as it has ended, without its line end or a byte-order mark. */
export async function* decodeLines(chunks: AsyncIterable<Buffer>, longest: number): AsyncGenerator<string, void> {
  const decode = (line: string): string => decodeText(Buffer.from(line, 'latin1')).replace(/^\ufeff/, '');
  let rest = '';
  for await (const chunk of narrowedChunks(chunks)) {
    // A carriage return at the very end may be half of a pair.
    const lines = (rest + chunk.toString('latin1')).split(/\r{0,2}\n|\r(?!\r?$)/);
    rest = lines.pop() ?? '';
    if (rest.length > longest) throw new WpdError('usage', 'The input is not one answer a line');
    yield* lines.map(decode);
  }
  if (rest !== '') yield decode(rest.replace(/\r+$/, ''));
}
