// Writes vCard 3.0 in UTF-8, which phones, Outlook and Google all read.
import { escapeCardText } from '../../protocol/card-text';
import { NAME_PARTS, nameOf, type Contact, type Entry } from '../entries';
import { imageType } from '../image-type';

const LINE_BYTES = 75;

function folded(line: string): string {
  const lines: string[] = [];
  let [start, end, bytes] = [0, 0, 0];
  for (const character of line) {
    const size = character < '\x80' ? 1 : Buffer.byteLength(character);
    if (bytes + size > LINE_BYTES) {
      lines.push(line.slice(start, end));
      [start, bytes] = [end, 1];
    }
    end += character.length;
    bytes += size;
  }
  return `${[...lines, line.slice(start)].join('\r\n ')}\r\n`;
}

/** A URI is not text: readers keep a backslash in it. So only what our own reader would misread is escaped. */
function escapeUri(uri: string): string {
  return uri.replace(/\\(?=[\\;,:"n\p{Cc}])|\r\n|\p{Cc}/giu, escapeCardText);
}

function linesOf({ field, parts, types, label, isForeign }: Entry): string[] {
  const [text = ''] = parts;
  const words = types.filter((type) => /^[\w-]+$/.test(type));
  const line = (name: string, value: string): string =>
    `${name}${words.length > 0 ? `;TYPE=${words.join(',')}` : ''}:${value}`;
  if (isForeign) return [line(field, text)];
  if (field === 'IMPP' && !/^[a-z][\w+.-]*:/i.test(text)) return [line('X-MS-IMADDRESS', escapeCardText(text))];
  if (field === 'URL' || field === 'IMPP') return [line(field, escapeUri(text))];
  const value = parts.map(escapeCardText).join(';');
  if (field !== 'ADR') return [line(field, value)];
  return [
    ...(parts.some(Boolean) ? [line('ADR', `;${value}`)] : []),
    ...(label ? [line('LABEL', escapeCardText(label))] : []),
  ];
}

function photoLine(photo: Uint8Array): string {
  const type = imageType(photo);
  return `PHOTO;ENCODING=b${type ? `;TYPE=${type}` : ''}:${Buffer.from(photo).toString('base64')}`;
}

export function writeCard({ entries, photo }: Contact): string {
  const has = (wanted: string): boolean => entries.some(({ field }) => field === wanted);
  const lines = [
    'BEGIN:VCARD',
    'VERSION:3.0',
    // The standard demands these two.
    ...(has('FN') ? [] : [`FN:${escapeCardText(nameOf(entries))}`]),
    ...entries.filter(({ field }) => field === 'FN').flatMap(linesOf),
    ...(has('N') ? [] : [`N:${';'.repeat(NAME_PARTS.length - 1)}`]),
    ...entries.filter(({ field }) => field !== 'FN').flatMap(linesOf),
    ...(photo ? [photoLine(photo)] : []),
    'END:VCARD',
  ];
  return lines.map(folded).join('');
}
