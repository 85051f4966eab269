// The paths that one entry of a playlist may stand for.
import { attempt } from '../../helpers/attempt';
import { expandTilde } from '../../host/tilde';

const FILE_URL: RegExp = /^file:(?:\/\/localhost(?=\/)|\/\/(?=[/\\]|[a-z][:|]))?/i;

/** One letter before the colon is a drive. */
export function isOtherUrl(entry: string): boolean {
  return /^"?[a-z][a-z\d+.-]+:\/\//i.test(entry) && !/^"?file:/i.test(entry);
}

/** On any system, and not only on this one. */
export function isAbsoluteAnywhere(path: string): boolean {
  return /^([a-z]:)?[/\\]/i.test(path);
}

/** A per cent sign that begins no escape is taken as it stands. */
function withoutEscapes(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (run) => {
    return attempt(() => decodeURIComponent(run)) ?? Buffer.from(run.replaceAll('%', ''), 'hex').toString('latin1');
  });
}

/** The likeliest first. VLC escapes relative paths too, and other players do not even escape their URLs. */
export function* pathsMeantBy(entry: string): Generator<string> {
  const unquoted = entry.trim().replace(/^"(.*)"$/s, '$1');
  const isUrl = FILE_URL.test(unquoted);
  const path = isUrl
    ? unquoted.replace(FILE_URL, '').replace(/^\/?([a-z])[:|](?=[/\\])/i, '$1:')
    : unquoted.replace(/^\\\\\?\\(?=[a-z]:)/i, '');
  const tried = new Set<string>();
  for (const text of isUrl ? [withoutEscapes(path), path] : [path, withoutEscapes(path), expandTilde(path), entry]) {
    // Outside Windows a backslash may be part of a name.
    for (const each of [text.replaceAll('\\', '/'), text]) if (tried.size < tried.add(each).size) yield each;
  }
}
