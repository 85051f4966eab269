// HTTP's conditional headers and ranges.
import type { Exchange } from './exchange';
import { Refusal } from './refusal';

export interface Version {
  etag: string;
  modified: Date | null;
}

function lists(header: string, version: Version | undefined, allowsWeak: boolean): boolean {
  const tags = header.match(/(W\/)?"[^"]*"|\*/g) ?? [];
  return (
    version !== undefined &&
    tags.some((tag) => tag === '*' || tag === version.etag || (allowsWeak && tag === `W/${version.etag}`))
  );
}

/** Undefined where either time is unknown. */
function isNewerThan(version: Version | undefined, header: string | undefined): boolean | undefined {
  const since = Date.parse(header ?? '');
  return version?.modified && !Number.isNaN(since)
    ? Math.floor(version.modified.getTime() / 1000) * 1000 > since
    : undefined;
}

/** Gives whether the client has this version already. `version` is undefined where nothing has that name. */
export function checkConditions(exchange: Exchange, version: Version | undefined): boolean {
  const [match, noneMatch] = [exchange.header('if-match'), exchange.header('if-none-match')];
  const reads = exchange.method === 'GET' || exchange.method === 'HEAD';
  const differs =
    match === undefined ? isNewerThan(version, exchange.header('if-unmodified-since')) : !lists(match, version, false);
  const isKnown =
    noneMatch === undefined
      ? reads && isNewerThan(version, exchange.header('if-modified-since')) === false
      : lists(noneMatch, version, true);
  if (differs || (isKnown && !reads)) throw new Refusal(412, 'The file is not as the request expects it.');
  return isKnown;
}

/** Several ranges, or one that makes no sense, are answered with the whole file, as HTTP allows. */
export function rangeOf(
  exchange: Exchange,
  size: number,
  version: Version,
): { start: number; end: number } | undefined {
  const [, first, last] = /^bytes=\s*(\d*)-(\d*)\s*$/i.exec(exchange.header('range') ?? '') ?? [];
  const condition = exchange.header('if-range');
  if (!first && !last) return undefined;
  if (condition !== undefined && condition !== version.etag && condition !== version.modified?.toUTCString())
    return undefined;
  if (first && last && Number(last) < Number(first)) return undefined;
  const start = first ? Number(first) : Math.max(0, size - Number(last));
  if (start >= size)
    throw new Refusal(416, 'The range lies past the end.', { headers: { 'Content-Range': `bytes */${size}` } });
  return { start, end: first && last ? Math.min(Number(last), size - 1) : size - 1 };
}
