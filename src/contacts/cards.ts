// Groups a file's properties into cards.
import { WpdError } from '../protocol/errors';
import { readProperties, type Property } from './lines';

const MAX_FIELDS: number = 1_000_000;

export interface Card {
  /** Where it begins. */
  line: number;
  properties: Property[];
  /** vCard 2.1 escapes only the semicolon. */
  isOldStyle: boolean;
  /** False if the file ends, or another card begins, before its END. */
  isWhole: boolean;
}

export function readCards(file: Buffer): Card[] {
  const cards: Card[] = [];
  let card: Card | undefined;
  let inAgent = false;
  let fields = 0;
  for (const property of readProperties(file)) {
    if (++fields > MAX_FIELDS)
      throw new WpdError('limit', 'The vCard file holds more than a million fields', {
        advice: 'Split it into several files.',
      });
    const { name, value, line } = property;
    const marks = /^(BEGIN|END)$/.test(name) && value.trim().toUpperCase() === 'VCARD';
    if (inAgent) {
      inAgent = !(marks && name === 'END');
    } else if (marks && name === 'BEGIN') {
      // In vCard 2.1, an AGENT is followed by a whole card of its own.
      inAgent = card?.properties.at(-1)?.name === 'AGENT';
      if (!inAgent) cards.push((card = { line, properties: [], isOldStyle: false, isWhole: false }));
    } else if (card && marks) {
      card.isWhole = true;
      card = undefined;
    } else if (card) {
      if (name === 'VERSION') card.isOldStyle = value.trim().startsWith('2');
      else card.properties.push(property);
    }
  }
  return cards;
}

/** A value's parts between semicolons, unescaped. */
export function partsOf({ isOldStyle }: Card, value: string): string[] {
  const parts = [''];
  for (const [token] of value.matchAll(/\\.?|;|[^\\;]+/gs)) {
    const isEscape = isOldStyle ? token === '\\;' : /^\\[\\;,:"n]$/i.test(token);
    if (token === ';') parts.push('');
    else parts.push(parts.pop() + (!isEscape ? token : token.toLowerCase() === '\\n' ? '\n' : token.slice(1)));
  }
  return parts.map((part) => part.replace(/\r\n?/g, '\n').replace(/[^\P{Cc}\n\t]/gu, ''));
}
