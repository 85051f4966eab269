import { fold } from './text';

/** Edits from one to the other, a swap of neighbours counting as one. */
export function distance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? older[j - 2] : undefined;
      const edited = Math.min(row[j - 1] ?? 0, previous[j] ?? 0, swapped ?? Infinity) + 1;
      row.push(Math.min(edited, (previous[j - 1] ?? 0) + Number(a[i - 1] !== b[j - 1])));
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length] ?? 0;
}

/** `Did you mean "DCIM"?` if one of the candidates is near what was typed. */
export function didYouMean(typed: string, candidates: Iterable<string>): string | undefined {
  const wanted = fold(typed);
  let nearest: string | undefined;
  let limit = Math.min(4, Math.ceil(wanted.length / 3)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - wanted.length) >= limit) continue;
    const edits = distance(wanted, fold(candidate));
    if (edits < limit) [nearest, limit] = [candidate, edits];
  }
  return nearest === undefined ? undefined : `Did you mean "${nearest}"?`;
}
