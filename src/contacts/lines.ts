// From a vCard file's bytes to its properties, however it was saved.
import { decodeCharset, decodeText, narrowed } from '../helpers/decode-text';

/** A line of a card, such as `item1.TEL;TYPE=cell:123`. */
export interface Property {
  /** In upper case, without its group. */
  name: string;
  /** In upper case: the values of TYPE, and the bare words that vCard 2.1 uses instead. */
  types: string[];
  /** Decoded to text, with its backslash escapes still in it. */
  value: string;
  line: number;
}

const UTF8_MARK: RegExp = /^\xef\xbb\xbf/;
const QUOTED_PRINTABLE: RegExp = /^[^:]*QUOTED-PRINTABLE[^:]*:/i;
const BASE64: RegExp = /^[^:]*;(ENCODING=B|(ENCODING=)?BASE64)[;:]/i;
const LONGEST_HEAD: number = 4096;

/** Joins folded lines. It works on bytes, since some programs fold in the middle of a character. */
function* unfolded(bytes: string): Generator<{ text: string; line: number }> {
  let parts: string[] = [];
  let start = 0;
  let line = 0;
  let head = '';
  let isOldStyle = false;
  for (const [, raw = ''] of bytes.matchAll(/([^\r\n]*)(?:\r{0,2}\n|\r|$)/g)) {
    line++;
    const text = raw.replace(UTF8_MARK, '');
    const last = parts.at(-1) ?? '';
    if (last.endsWith('=') && QUOTED_PRINTABLE.test(head) && !/^END:VCARD\s*$/i.test(text)) {
      parts.splice(-1, 1, last.slice(0, -1), text);
    } else if (/^[ \t]/.test(text) && parts.length > 0 && !/^\s*(BEGIN|END):VCARD\s*$/i.test(text)) {
      // vCard 2.1 folds at a space that is already there; later versions add one.
      parts.push(isOldStyle ? text : text.slice(1));
    } else if (/^[\w+/=]+\s*$/.test(text) && BASE64.test(head)) {
      parts.push(text);
    } else if (text.trim() !== '') {
      if (parts.length > 0) yield { text: parts.join(''), line: start };
      [parts, start, head] = [[text], line, ''];
      if (/^(VERSION|BEGIN):/i.test(text)) isOldStyle = /^VERSION:\s*2/i.test(text);
    }
    if (!head.includes(':') && head.length < LONGEST_HEAD) head += text.slice(0, LONGEST_HEAD);
  }
  if (parts.length > 0) yield { text: parts.join(''), line: start };
}

function decode(bytes: string, charset: string | undefined, isQuotedPrintable: boolean): string {
  const unquoted = isQuotedPrintable
    ? bytes.replace(/=([\da-f]{2})|=$/gi, (_, hex?: string) => (hex ? String.fromCharCode(parseInt(hex, 16)) : ''))
    : bytes;
  const buffer = Buffer.from(unquoted, 'latin1');
  return (charset && decodeCharset(buffer, charset)) || decodeText(buffer);
}

/** The first colon that is not in quotes. */
function endOfHead(text: string): number {
  let quoted = false;
  for (let index = 0; index < text.length; index++) {
    if (text[index] === '"') quoted = !quoted;
    else if (text[index] === ':' && !quoted) return index;
  }
  return text.indexOf(':');
}

export function* readProperties(file: Buffer): Generator<Property> {
  const bytes = narrowed(file).bytes.toString('latin1');
  for (const { text, line } of unfolded(bytes)) {
    const colon = endOfHead(text);
    if (colon < 0) continue;
    const [name = '', ...parameters] = text
      .slice(0, colon)
      .toUpperCase()
      .replaceAll('"', '')
      .split(';')
      .map((part) => part.trim());
    const charset = parameters.find((parameter) => parameter.startsWith('CHARSET='))?.slice('CHARSET='.length);
    const types = parameters.flatMap((parameter) =>
      parameter
        .replace(/^(TYPE|ENCODING)=/, '')
        .replace(/^PREF=.*/, 'PREF')
        .split(','),
    );
    yield {
      name: name.slice(name.lastIndexOf('.') + 1),
      types,
      line,
      value: decode(text.slice(colon + 1), charset, types.includes('QUOTED-PRINTABLE')),
    };
  }
}
