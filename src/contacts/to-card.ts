// Writes vCard 3.0 in UTF-8, which phones, Outlook and Google all read.
import { dayText } from '../helpers/text';
import { escapeCardText } from '../protocol/card-text';
import type { Key } from '../protocol/names';
import { asDate, asList, asString } from '../protocol/values';
import { ADDRESSES, DATE_FIELDS, NAME_PARTS, SLOTS, TEXT_FIELDS, type Contact } from './fields';
import { nameOf } from './from-card';

const LINE_BYTES: number = 75;

export function imageType(photo: Uint8Array): 'PNG' | 'GIF' | 'JPEG' {
  return photo[0] === 0x89 ? 'PNG' : photo[0] === 0x47 ? 'GIF' : 'JPEG';
}

function folded(line: string): string {
  let text = '';
  let bytes = 0;
  for (const character of line) {
    const size = character < '\x80' ? 1 : Buffer.byteLength(character);
    if (bytes + size > LINE_BYTES) [text, bytes] = [`${text}\r\n `, 1];
    text += character;
    bytes += size;
  }
  return `${text}\r\n`;
}

export function cardOf(contact: Contact): string {
  const { properties, photo } = contact;
  const textOf = (key: Key): string => escapeCardText(asString(properties[key]) ?? '');
  const lines: [head: string, value: string][] = [
    ['FN', escapeCardText(nameOf(contact))],
    ['N', NAME_PARTS.map(textOf).join(';')],
  ];
  for (const [name, { rows, others }] of Object.entries(SLOTS)) {
    for (const [types, keys] of rows)
      for (const key of keys) lines.push([types.length > 0 ? `${name};TYPE=${types.join(',')}` : name, textOf(key)]);
    for (const value of asList(others && properties[others]) ?? [])
      lines.push([`${name};TYPE=OTHER`, escapeCardText(asString(value) ?? '')]);
  }
  for (const [type, keys] of Object.entries(ADDRESSES))
    if (keys.some(textOf)) lines.push([`ADR;TYPE=${type}`, `;${keys.map(textOf).join(';')}`]);
  for (const [name, key] of Object.entries(TEXT_FIELDS)) if (name !== 'FN') lines.push([name, textOf(key)]);
  for (const [name, key] of Object.entries(DATE_FIELDS)) {
    const date = asDate(properties[key]);
    if (date) lines.push([name, dayText(date)]);
  }
  if (photo) lines.push([`PHOTO;ENCODING=b;TYPE=${imageType(photo)}`, Buffer.from(photo).toString('base64')]);
  const body = lines.filter(([, value]) => value !== '').map(([head, value]) => folded(`${head}:${value}`));
  return `BEGIN:VCARD\r\nVERSION:3.0\r\n${body.join('')}END:VCARD\r\n`;
}
