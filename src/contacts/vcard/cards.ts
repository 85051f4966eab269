// Cuts a file into cards. It keeps nothing but their places, so a file past a limit is refused quickly.
import { narrowed } from '../../helpers/decode-text';
import { checkCount, checkSize, MOST_CARDS, MOST_FIELDS, MOST_LINES, MOST_SEPARATORS } from './limits';
import { linesOf } from './lines';

export interface Card {
  /** Where it begins. */
  line: number;
  /** The bytes between BEGIN and END, one to a character. */
  body: string;
  indent: string;
  /** The file showed itself to be Unicode, whatever charset a field states. */
  isUnicode: boolean;
  lacks?: 'BEGIN' | 'END';
}

const MARK = '(?:\xef\xbb\xbf)*';
const BEGIN = 'BEGIN[ \t]*:[ \t]*VCARD[ \t]*';
/** The second form is what `cat` leaves of files with no last line end. */
const BEGINS: RegExp = new RegExp(`^${MARK}([ \t]*)${BEGIN}$`, 'i');
const ENDS: RegExp = new RegExp(`^([ \t]*)END[ \t]*:[ \t]*VCARD[ \t\0\x1a]*(${MARK}${BEGIN})?$`, 'i');
const NOTHING_OR_BEGIN: RegExp = new RegExp(`[ \t\r\n]*($|${MARK}${BEGIN})`, 'iy');
/** In vCard 2.1, an AGENT is a whole card of its own, on the next line or on its own. */
const AGENT: RegExp = new RegExp(`^[ \t]*AGENT(?:;[^:]*)?:[ \t]*(${BEGIN})?$`, 'i');
/** Outside a card, these show that its BEGIN is missing. `Tel: 123` is only text. */
const OWN_FIELD: RegExp = /^(VERSION|FN|N|TEL|EMAIL)[;:](?! )/i;

class Cutter {
  readonly cards: Card[] = [];
  readonly #file: string;
  readonly #isUnicode: boolean;
  #card: Card | undefined;
  #bodyStart = 0;
  #agents = 0;
  #previous: string = '';

  constructor(file: string, isUnicode: boolean) {
    this.#file = file;
    this.#isUnicode = isUnicode;
  }

  take(text: string, start: number, line: number): void {
    const end = start + text.length;
    const [begins, ends] = [BEGINS.exec(text), ENDS.exec(text)];
    const card = this.#card;
    if (card && (begins ? this.#followsAgent() : AGENT.exec(text)?.[1])) {
      if (this.#agents++ === 0) card.body += `${this.#file.slice(this.#bodyStart, start)}AGENT:card\n`;
    } else if (this.#agents > 0 && !begins) {
      if (ends && --this.#agents === 0) this.#bodyStart = end;
    } else if (begins && !this.#isFolded(begins[1])) {
      this.#open(start, end, line, begins[1]);
    } else if (ends && (!this.#isFolded(ends[1]) || this.#isLastOfCard(end))) {
      this.close(start);
      if (ends[2]) this.#open(start, end, line);
    } else if (this.#followsCutLine(text)) {
      this.#open(start, start, line - 1);
    } else if (!card && OWN_FIELD.test(text)) {
      this.#open(start, start, line).lacks = 'BEGIN';
    }
    this.#previous = text;
  }

  close(at: number, lacks?: 'END'): void {
    if (!this.#card) return;
    if (this.#agents === 0) this.#card.body += this.#file.slice(this.#bodyStart, at);
    this.#card.lacks ??= lacks;
    [this.#card, this.#agents] = [undefined, 0];
  }

  #open(start: number, bodyStart: number, line: number, indent: string = ''): Card {
    this.close(start, 'END');
    this.#card = { line, body: '', indent, isUnicode: this.#isUnicode, lacks: undefined };
    this.#bodyStart = bodyStart;
    checkCount(this.cards.push(this.#card), MOST_CARDS, 'cards');
    return this.#card;
  }

  #followsAgent(): boolean {
    return AGENT.test(this.#previous);
  }

  /** A file that was cut short, with the next one's BEGIN after it. */
  #followsCutLine(text: string): boolean {
    return /^VERSION:/i.test(text) && /BEGIN:VCARD$/i.test(this.#previous.slice(-11)) && !this.#justBegan();
  }

  #justBegan(): boolean {
    return BEGINS.test(this.#previous) || ENDS.test(this.#previous);
  }

  /** A note may hold the words BEGIN:VCARD, and be folded just before them. */
  #isFolded(indent: string = ''): boolean {
    return this.#card !== undefined && indent.length > this.#card.indent.length;
  }

  #isLastOfCard(end: number): boolean {
    NOTHING_OR_BEGIN.lastIndex = end;
    return NOTHING_OR_BEGIN.test(this.#file);
  }
}

function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

export function cutIntoCards(data: Uint8Array | string): Card[] {
  checkSize(Buffer.byteLength(data));
  const { bytes, isUnicode } = narrowed(
    typeof data === 'string' ? Buffer.from(data) : Buffer.from(data.buffer, data.byteOffset, data.length),
  );
  const file = bytes.toString('latin1');
  checkCount(countOf(';', file) + countOf(',', file), MOST_SEPARATORS, 'commas and semicolons');
  const cutter = new Cutter(file, isUnicode || typeof data === 'string');
  let [line, lines, fields] = [1, 0, 0];
  for (const { text, start, breaks } of linesOf(file)) {
    checkCount(++lines, MOST_LINES, 'lines');
    if (text[0] !== ' ' && text.includes(':')) checkCount(++fields, MOST_FIELDS, 'fields');
    cutter.take(text, start, (line += breaks));
  }
  cutter.close(file.length, 'END');
  return cutter.cards;
}
