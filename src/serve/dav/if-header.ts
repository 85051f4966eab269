// WebDAV's If header: lists of lock tokens and entity tags, of which one must hold in full.
import { Refusal } from '../http/refusal';

interface Condition {
  isNegated: boolean;
  token?: string;
  etag?: string;
}

interface IfList {
  /** The URL that it speaks of, if not the request's. */
  url: string | undefined;
  conditions: Condition[];
}

export function parseIfHeader(header: string): IfList[] {
  const lists: IfList[] = [];
  let url: string | undefined;
  let open: Condition[] | undefined;
  let isNegated = false;
  for (const [word, bracketed, etag] of header.matchAll(/<([^<>]*)>|\[([^[\]]*)]|not|\S/gi)) {
    if (!open && bracketed !== undefined) url = bracketed;
    else if (!open && word === '(') lists.push({ url, conditions: (open = []) });
    else if (open?.length && word === ')' && !isNegated) open = undefined;
    else if (open && word.toLowerCase() === 'not' && !isNegated) isNegated = true;
    else if (open && (bracketed ?? etag) !== undefined) {
      open.push({ isNegated, token: bracketed, etag: etag?.trim() });
      isNegated = false;
    } else throw new Refusal(400, 'The If header cannot be read.');
  }
  if (open || lists.length === 0) throw new Refusal(400, 'The If header cannot be read.');
  return lists;
}

export function listHolds({ conditions }: IfList, tokens: string[], ownEtag: string | undefined): boolean {
  return conditions.every(
    ({ isNegated, token, etag }) =>
      (token === undefined ? etag?.replace(/^W\//, '') === ownEtag : tokens.includes(token)) !== isNegated,
  );
}
