// The page's filter and the server's search go by this one rule.
import { dayText } from '../../helpers/text';
import type { EntryView } from './messages';

function plain(text: string): string {
  return (/^[\0-\x7f]*$/.test(text) ? text : text.normalize('NFKD').replace(/\p{Mn}/gu, '')).toLowerCase();
}

/** A part of the name, in any case and with or without accents; or a year, month or day such as `2022-03`. */
export function matcherFor(query: string): (entry: Pick<EntryView, 'name' | 'modified'>) => boolean {
  const wanted = plain(query.trim());
  const isDate = /^\d{4}(-\d\d){0,2}$/.test(wanted);
  return ({ name, modified }) =>
    plain(name).includes(wanted) || (isDate && modified !== null && dayText(new Date(modified)).startsWith(wanted));
}
