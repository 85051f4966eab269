// The syntax of one line, such as `item1.TEL;TYPE=cell:123`.
import { decodeCharset, decodeText } from '../../helpers/decode-text';
import { LONGEST_HEAD } from './limits';
import { unquote } from './lines';

export interface Property {
  /** In upper case, as are the name, the types and the parameters' names. Empty if it has none. */
  group: string;
  name: string;
  /** The values of TYPE, and the bare words that vCard 2.1 uses instead. */
  types: string[];
  /** The others. */
  parameters: Map<string, string>;
  /** One to a character. */
  bytes: string;
}

const NAME: RegExp = /^(?:([\w-]+)\.)*([\w/-]+)$/;
const BARE_WORDS: [RegExp, string][] = [
  [/^(QUOTED-PRINTABLE|BASE64|[78]BIT)$/i, 'ENCODING'],
  [/^(UTF-8|ISO-8859-\d+|WINDOWS-\d+)$/i, 'CHARSET'],
  [/^(INLINE|URL)$/i, 'VALUE'],
];

/** The first colon that is not in quotes. */
function endOfHead(line: string): number {
  const head = line.slice(0, LONGEST_HEAD);
  let quoted = false;
  for (let index = 0; index < head.length; index++) {
    if (head[index] === '"') quoted = !quoted;
    else if (head[index] === ':' && !quoted) return index;
  }
  return head.indexOf(':');
}

/** Undefined for a line that is no field. */
export function parseProperty(line: string): Property | undefined {
  const colon = endOfHead(line);
  if (colon < 0) return undefined;
  const head = line.slice(0, colon);
  const text = /[\x80-\xff]/.test(head) ? decodeText(Buffer.from(head, 'latin1')) : head;
  const [first = '', ...words] = text.match(/(?:"[^"]*"|[^;])+/g) ?? [];
  const [, group = '', name] = NAME.exec(first.trim().toUpperCase()) ?? [];
  if (name === undefined) return undefined;
  const property: Property = { group, name, types: [], parameters: new Map(), bytes: line.slice(colon + 1) };
  for (const word of words) {
    const equals = word.indexOf('=');
    const value = word
      .slice(equals + 1)
      .replaceAll('"', '')
      .trim();
    const stated = equals < 0 ? BARE_WORDS.find(([pattern]) => pattern.test(value))?.[1] : word.slice(0, equals);
    const parameter = stated?.trim().toUpperCase() ?? 'TYPE';
    if (parameter === 'TYPE') property.types.push(...value.split(',').map((type) => type.trim().toUpperCase()));
    else if (parameter === 'PREF' && value === '1') property.types.push('PREF');
    else property.parameters.set(parameter, value);
  }
  return property;
}

export function isBase64({ parameters }: Property): boolean {
  return /^(B|BASE64)$/i.test(parameters.get('ENCODING') ?? '');
}

/** Undefined if it is damaged: Node would pass over what it cannot read. */
export function fromBase64(text: string): Buffer | undefined {
  return /[^A-Za-z\d+/= \t]|=[ \t]*[A-Za-z\d+/]/.test(text) ? undefined : Buffer.from(text, 'base64');
}

/** With its backslash escapes still in it. Undefined if it cannot be decoded. */
export function decodeValue(property: Property, fileIsUnicode: boolean): string | undefined {
  const { bytes, parameters } = property;
  const isQuoted = parameters.get('ENCODING')?.toUpperCase() === 'QUOTED-PRINTABLE';
  const isEncoded = isBase64(property) || (isQuoted && !/[\x80-\xff]/.test(bytes));
  const charset = fileIsUnicode && !isEncoded ? undefined : parameters.get('CHARSET');
  if (!charset && !isEncoded && !/[\x80-\xff]/.test(bytes)) return bytes;
  const buffer = isBase64(property) ? fromBase64(bytes) : Buffer.from(isQuoted ? unquote(bytes) : bytes, 'latin1');
  return buffer && (charset ? decodeCharset(buffer, charset) : decodeText(buffer));
}

/** A value's parts between semicolons, unescaped. vCard 2.1 escapes only the semicolon. */
export function partsOf(value: string, isOldStyle: boolean): string[] {
  const parts = [''];
  for (const [token] of value.matchAll(isOldStyle ? /\\;?|;|[^\\;]+/g : /\\.?|;|[^\\;]+/gs)) {
    const isEscape = /^\\[\\;,:"n]$/i.test(token);
    if (token === ';') parts.push('');
    else parts.push(parts.pop() + (!isEscape ? token : token.toLowerCase() === '\\n' ? '\n' : token.slice(1)));
  }
  return parts;
}

/** A parameter's text, with the escapes of RFC 6868 and the `\n` that came before them. */
export function parameterText(value: string): string {
  return value.replace(/\^[n^']|\\n/gi, (escape) => (escape === "^'" ? '"' : escape === '^^' ? '^' : '\n'));
}
