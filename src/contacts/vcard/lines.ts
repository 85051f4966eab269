// Joins a card's folded lines. It works on bytes, one to a character, since some programs fold inside a character.
import { LONGEST_HEAD } from './limits';

interface Line {
  text: string;
  start: number;
  /** The line ends since the last line that was not blank. */
  breaks: number;
}

const FIELD_START: RegExp = /^(?:[\w-]+\.)?([\w/-]+)[;:](.?)/s;
const STANDARD_FIELD: RegExp =
  /^(X-.*|FN|N|NICKNAME|PHOTO|BDAY|ANNIVERSARY|GENDER|ADR|LABEL|TEL|EMAIL|IMPP|MAILER|LANG|TZ|GEO|TITLE|ROLE|LOGO|AGENT|ORG|MEMBER|RELATED|CATEGORIES|NOTE|PRODID|REV|SORT-STRING|SOUND|UID|URL|VERSION|CLASS|KEY|KIND|SOURCE|PROFILE|NAME|FBURL|CALURI|CALADRURI)$/i;
const QUOTED_PRINTABLE: RegExp = /^[^:]*QUOTED-PRINTABLE[^:]*:/i;
const BASE64: RegExp = /^[^:]*;(ENCODING=B|(ENCODING=)?BASE64)[;:]/i;
const SOFT_BREAK: RegExp = /=[ \t]*$/;
const INDENT: RegExp = /^[ \t]/;
/** Quoted-printable lines hold up to 76 characters. */
const FULL_LINE = 72;

/** The lines that are not empty, whether they end in CR LF, LF, CR or CR CR LF. */
export function* linesOf(text: string): Generator<Line> {
  let end = 0;
  for (const { 0: line, index: start } of text.matchAll(/[^\r\n]+/g)) {
    let feeds = 0;
    for (let at = end; at < start; at++) if (text[at] === '\n') feeds++;
    yield { text: line, start, breaks: feeds || start - end };
    end = start + line.length;
  }
}

/** Tells `TEL:123` from `Call me: 123`, `Tel: 123` and `https://...`, which may be a note's next line. */
function beginsField(text: string): boolean {
  const [, name, next] = FIELD_START.exec(text) ?? [];
  if (name === undefined) return false;
  return STANDARD_FIELD.test(name) ? next !== ' ' || !/^[A-Z][a-z]/.test(name) : next !== ' ' && /^[A-Z-]+$/.test(name);
}

/** Whether a UTF-8 character, or the `=XX` of one byte, begins in `before` and ends in `after`. */
function splitsCharacter(before: string, after: string, isQuoted: boolean): boolean {
  if (isQuoted && /=[\dA-F]$/.test(before.slice(-2))) return true;
  const [end, start] = [before.slice(-9), after.slice(0, 3)].map((text) => (isQuoted ? unquote(text) : text));
  return (
    /([\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/.test(end ?? '') &&
    /^[\x80-\xbf]/.test(start ?? '')
  );
}

export function unquote(text: string): string {
  return text.replace(/=([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

/** One field, as its lines come in. */
class Unfolder {
  readonly #pieces: string[];
  readonly #isOldStyle: boolean;
  /** The pieces that follow a soft line break. */
  readonly #afterSoftBreak: number[] = [];
  #head: string = '';
  #isQuoted = false;

  constructor(first: string, isOldStyle: boolean) {
    this.#pieces = [];
    this.#isOldStyle = isOldStyle;
    this.#add(first);
  }

  /** False if the line begins another field. */
  takes({ text, breaks }: Line): boolean {
    const last = this.#pieces.at(-1) ?? '';
    if (this.#isQuoted && SOFT_BREAK.test(last) && (breaks === 1 || !beginsField(text))) {
      this.#replaceLast(last.replace(SOFT_BREAK, ''));
      this.#afterSoftBreak.push(this.#pieces.length);
      this.#add(text);
    } else if (INDENT.test(text)) {
      // vCard 2.1 folds at a space that is already there; later versions add one.
      const rest = text.slice(1);
      this.#add(this.#isOldStyle && !splitsCharacter(last, rest, this.#isQuoted) ? text : rest);
    } else if (BASE64.test(this.#head) && !/[^\w+/= \t]/.test(text)) {
      this.#add(text);
    } else if (this.#runsOn(last, text)) {
      this.#replaceLast(last.replace(/(?<!\\)\\$/, ''));
      this.#add((breaks > 1 ? '\n\n' : '\n') + text);
    } else {
      return false;
    }
    return true;
  }

  text(): string {
    const pieces = this.#pieces;
    const indents = this.#indentsAfterSoftBreaks();
    for (const index of this.#afterSoftBreak) {
      const [before = '', piece = ''] = [pieces[index - 1], pieces[index]];
      if (INDENT.test(piece) && (indents || splitsCharacter(before, piece.slice(1), true)))
        pieces[index] = piece.slice(1);
    }
    return this.#isQuoted ? pieces.join('').replace(SOFT_BREAK, '') : pieces.join('');
  }

  /** People, and some programs, break the lines of a note or an address without indenting the next. */
  #runsOn(last: string, text: string): boolean {
    const name = FIELD_START.exec(this.#head)?.[1]?.toUpperCase();
    const mayRunOn = name === 'ADR' ? last.endsWith('\\') || text.includes(';') : name === 'NOTE' || name === 'LABEL';
    return mayRunOn && !beginsField(text);
  }

  /** Some programs indent after a soft break. Others fill each line, so that the next may begin with a real space. */
  #indentsAfterSoftBreaks(): boolean {
    const [first = ''] = this.#pieces;
    if (!this.#afterSoftBreak.every((index) => INDENT.test(this.#pieces[index] ?? ''))) return false;
    return this.#afterSoftBreak.length > 1 || first.length < FULL_LINE || !first.includes(' ');
  }

  #add(piece: string): void {
    this.#pieces.push(piece);
    if (this.#head.length >= LONGEST_HEAD || this.#head.endsWith(':')) return;
    this.#head += piece.slice(0, piece.indexOf(':') + 1 || LONGEST_HEAD);
    this.#isQuoted = this.#head.endsWith(':') && QUOTED_PRINTABLE.test(this.#head);
  }

  #replaceLast(piece: string): void {
    this.#pieces[this.#pieces.length - 1] = piece;
  }
}

/** Each field on one line. `indent` is what the whole card is indented by, as when it was pasted from a page. */
export function* unfolded(body: string, indent: string, isOldStyle: boolean): Generator<string> {
  let field: Unfolder | undefined;
  for (const line of linesOf(body)) {
    if (line.text.startsWith(indent)) line.text = line.text.slice(indent.length);
    if (field?.takes(line)) continue;
    if (field) yield field.text();
    field = new Unfolder(line.text, isOldStyle);
  }
  if (field) yield field.text();
}
