// Reads a text file that names other files, one a line, in whatever encoding it was saved.
import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import iconv from 'iconv-lite';
import { narrowed } from '../../helpers/decode-text';
import { formatSize } from '../../helpers/text';
import { locally } from '../../host/file-errors';
import { WpdError } from '../../protocol/errors';

const LARGEST_LIST: number = 64 << 20;
const CHUNK_BYTES: number = 256 << 10;
const STANDARD_INPUT = 0;
const DOS_END_OF_FILE = 0x1a;
const LONGEST_QUOTE = 300;
/** In bytes. Linux's longest path fits, even as a URL with every byte escaped. */
const LONGEST_LINE: number = 16 << 10;

/** The code pages of Windows, DOS and old Macs, and the other common ones. A list does not say which it is in. */
const LEGACY_CHARSETS: string[] =
  'cp1252 cp1250 cp1251 shiftjis gbk big5 cp949 cp1253 cp1254 cp1255 cp1256 cp1257 cp874 macroman cp850 cp437 cp866 koi8r iso88592 eucjp'.split(
    ' ',
  );

export interface Line {
  /** From 1. */
  number: number;
  /** One character for each byte, so that ASCII syntax can be read before the charset is known. */
  bytes: string;
}

/** Several devices may each need it, and it can be read only once. */
let standardInput: Buffer | undefined;

function readAll(file: number, path: string): Buffer {
  const chunks: Buffer[] = [];
  for (let total = 0; total <= LARGEST_LIST;) {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    const length = readSync(file, chunk);
    if (length === 0) return Buffer.concat(chunks);
    chunks.push(length < CHUNK_BYTES ? Buffer.from(chunk.subarray(0, length)) : chunk);
    total += length;
  }
  throw new WpdError('usage', `${path} is larger than ${formatSize(LARGEST_LIST)}, which is too much for a list`, {
    advice: 'Check the path.',
  });
}

function readBytes(path: string): Buffer {
  if (path === '-') return (standardInput ??= readAll(STANDARD_INPUT, 'The input'));
  const file = openSync(path, 'r');
  try {
    return readAll(file, path);
  } finally {
    closeSync(file);
  }
}

/** The path `-` is the standard input. Lists that were joined may have a byte-order mark on any line. */
export function readLines(path: string): Line[] {
  if (path === '') throw new WpdError('usage', 'The path of the list is empty', { advice: 'Name a file.' });
  const { bytes } = narrowed(locally(`Cannot read ${path}`, () => readBytes(path)));
  return bytes
    .toString('latin1', 0, bytes.length - Number(bytes.at(-1) === DOS_END_OF_FILE))
    .split(/\r{0,2}\n|\r/)
    .map((line, index) => ({ number: index + 1, bytes: line.replace(/^\xef\xbb\xbf/, '') }));
}

/** Finds the charset of one list by trial: the right one gives the names that the files have. */
export class ListDecoder {
  #likeliest: string = 'cp1252';

  /** Gives what `find` makes of the first reading that it accepts. */
  async find<Found>(bytes: string, find: (text: string) => Promise<Found | undefined>): Promise<Found | undefined> {
    if (bytes.length > LONGEST_LINE) return undefined;
    if (!/[\x80-\xff]/.test(bytes)) return find(bytes);
    const buffer = Buffer.from(bytes, 'latin1');
    const tried = new Set<string>();
    for (const charset of [...(isUtf8(buffer) ? ['utf8'] : []), this.#likeliest, ...LEGACY_CHARSETS]) {
      const text = iconv.decode(buffer, charset);
      const found = tried.size < tried.add(text).size ? await find(text) : undefined;
      if (found === undefined) continue;
      if (charset !== 'utf8') this.#likeliest = charset;
      return found;
    }
    return undefined;
  }

  /** For text that cannot be tried, such as a title. */
  decode(bytes: string): string {
    const buffer = Buffer.from(bytes, 'latin1');
    return isUtf8(buffer) ? buffer.toString() : iconv.decode(buffer, this.#likeliest);
  }

  /** `problem` reads like "is not in the source". */
  errorAt(list: string, { number, bytes }: Line, problem: string, advice: string): WpdError {
    const text = this.decode(bytes).trim().slice(0, LONGEST_QUOTE);
    return new WpdError('not-found', `${list === '-' ? 'The input' : list}, line ${number}: "${text}" ${problem}`, {
      advice,
    });
  }
}
