// Turns a card into entries, and says what in it could not be made one.
import { UNDECODABLE } from '../../helpers/decode-text';
import { groupBy } from '../../helpers/group-by';
import { formatSize } from '../../helpers/text';
import { escapeCardText } from '../../protocol/card-text';
import { addressKind, loss, NO_TYPES, type Contact, type Entry, type Loss } from '../entries';
import type { Card } from './cards';
import { isBookkeeping, meaningOf } from './dialects';
import { LONGEST_VALUE } from './limits';
import { unfolded } from './lines';
import { decodeValue, fromBase64, isBase64, parameterText, parseProperty, partsOf, type Property } from './properties';
import { VALUE_READERS, type Lose } from './values';

export interface ReadCard extends Contact {
  losses: Loss[];
}

const CONTROLS: RegExp = /[^\P{Cc}\n\t]/gu;
/** These say how a value is written, or are read with it. */
const READ_PARAMETER: RegExp = /^(ENCODING|CHARSET|VALUE|MEDIATYPE|X-APPLE-OMIT-YEAR)$/;

class CardReader {
  readonly result: ReadCard = { entries: [], photo: undefined, losses: [] };
  readonly #isUnicode: boolean;
  readonly #isOldStyle: boolean;
  readonly #properties: Property[] = [];
  readonly #labels: Map<string, Property> = new Map();
  readonly #kindsLost: Set<string> = new Set();

  constructor({ body, indent, isUnicode }: Card) {
    this.#isUnicode = isUnicode;
    this.#isOldStyle = /^[ \t]*VERSION[ \t]*:[ \t]*2\.\d[ \t]*$/im.test(body);
    for (const line of unfolded(body, indent, this.#isOldStyle)) {
      const property = parseProperty(line);
      if (property) this.#properties.push(property);
      else if (line.trim() !== '') this.#lose({ field: 'VCARD', kind: 'a line that is no field' });
    }
    this.#findLabels();
    for (const property of this.#properties)
      if (this.#labels.get(property.group) !== property && !isBookkeeping(property)) this.#read(property);
    this.#joinPrintedAddresses();
  }

  #findLabels(): void {
    const grouped = this.#properties.filter(({ group }) => group !== '');
    for (const [group, members] of groupBy(grouped, ({ group }) => group)) {
      const label = members.find(({ name, bytes }) => name === 'X-ABLABEL' && bytes.length < LONGEST_VALUE);
      if (label && members.length > 1) this.#labels.set(group, label);
    }
  }

  #read(property: Property): void {
    const { name, parameters } = property;
    const lose: Lose = (detail) => this.#lose(loss(name, detail));
    if (name === 'PHOTO') return this.#readPhoto(property, lose);
    const label = this.#labels.get(property.group);
    const { field, types, losesLabel } = meaningOf(property, label && decodeValue(label, this.#isUnicode)?.trim());
    const readValue = VALUE_READERS.get(field);
    if (!readValue && (isBase64(property) || property.bytes.length > LONGEST_VALUE)) return lose();
    const text = this.#textOf(property, lose);
    const printed =
      name === 'ADR'
        ? parameterText(parameters.get('LABEL') ?? '')
            .replace(CONTROLS, '')
            .trim()
        : '';
    if (text === undefined || (!/[^\s;]/.test(text) && !printed)) return;
    const entry: Entry = { field, parts: [], types: types.length > 0 ? types : NO_TYPES };
    if (!readValue) return void this.result.entries.push({ ...entry, parts: [this.#source(text)], isForeign: true });

    const source = this.#isOldStyle ? '' : text;
    entry.parts = readValue({ parts: partsOf(text, this.#isOldStyle), source, parameters }, lose);
    if (!entry.parts.some(Boolean) && !printed) return;
    if (printed) entry.label = printed;
    if (field !== name) entry.writtenAs = name;
    this.result.entries.push(entry);
    if (losesLabel) lose('label');
    for (const parameter of parameters.keys())
      if (!READ_PARAMETER.test(parameter) && !(printed && parameter === 'LABEL')) lose(`parameter ${parameter}`);
  }

  #textOf(property: Property, lose: Lose): string | undefined {
    if (property.bytes.length > LONGEST_VALUE) return void lose(`longer than ${formatSize(LONGEST_VALUE)}`);
    const decoded = decodeValue(property, this.#isUnicode)?.replace(/\r\n?/g, '\n');
    if (decoded === undefined) return void lose('in an unknown charset or a damaged encoding');
    if (decoded.includes(UNDECODABLE) && !property.bytes.includes('\xef\xbf\xbd')) lose('bytes that are no text');
    const text = decoded.replace(CONTROLS, '');
    if (text !== decoded) lose('control characters');
    return text;
  }

  /** As vCard 3.0 would have it. */
  #source(text: string): string {
    return this.#isOldStyle ? partsOf(text, true).map(escapeCardText).join(';') : text.replaceAll('\n', '\\n');
  }

  #readPhoto(property: Property, lose: Lose): void {
    const { bytes } = property;
    if (bytes.trim() === '') return;
    const prefix = /^ *data\\?:[^,]*;base64\\?,/i.exec(bytes)?.[0];
    if (!prefix && !isBase64(property)) return lose('that is not in the file');
    const photo = fromBase64(bytes.slice(prefix?.length));
    if (!photo?.length) lose('that is damaged');
    else if (!this.result.photo) this.result.photo = photo;
    else if (!photo.equals(this.result.photo)) lose('after the first');
  }

  /** A LABEL is an address as it is printed: that of the next ADR of its kind, or else one of its own. */
  #joinPrintedAddresses(): void {
    const { entries } = this.result;
    const bare = groupBy(entries.filter(({ field, label }) => field === 'ADR' && !label).reverse(), addressKind);
    this.result.entries = entries.flatMap((entry) => {
      if (entry.field !== 'LABEL') return entry;
      const [label] = entry.parts;
      const address = bare.get(addressKind(entry))?.pop();
      if (!address) return { field: 'ADR', parts: [], types: entry.types, label, writtenAs: 'LABEL' };
      Object.assign(address, { label, types: [...new Set([...address.types, ...entry.types])] });
      return [];
    });
  }

  #lose(lost: Loss): void {
    if (!this.#kindsLost.has(lost.kind)) this.result.losses.push(lost);
    this.#kindsLost.add(lost.kind);
  }
}

export function readCard(card: Card): ReadCard {
  return new CardReader(card).result;
}
