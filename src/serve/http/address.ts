// Who may ask, and which path a URL stands for.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { Refusal } from './refusal';

export const LOOPBACK = '127.0.0.1';
export const MOST_NAMES = 100;

/** Below the top of what is served. */
export type Names = readonly string[];

export function keyOf(names: Names): string {
  return names.map((name) => `/${name}`).join('');
}

/** A path is within itself. */
export function isWithin(folder: Names, path: Names): boolean {
  return folder.length <= path.length && folder.every((name, index) => name === path[index]);
}

export function encodeName(name: string): string {
  return encodeURIComponent(name).replace(/['()!*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

function decodeName(segment: string): string {
  let name: string;
  try {
    // Node hands over a client's unescaped UTF-8 as Latin-1.
    name = decodeURIComponent(segment.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`));
  } catch {
    throw new Refusal(400, 'The path is not UTF-8 with percent signs for escapes.');
  }
  if (/^\.\.?$|[/\p{Cc}]/u.test(name))
    throw new Refusal(400, 'A name cannot be "." or "..", or hold a slash or a control character.');
  return name;
}

export class Address {
  readonly #secret: string = randomBytes(16).toString('hex');
  readonly #port: number;

  constructor(port: number) {
    this.#port = port;
  }

  get url(): string {
    return `http://${LOOPBACK}:${this.#port}${this.hrefOf([], true)}`;
  }

  /** Safe in XML and in a header as it is. */
  hrefOf(names: Names, isFolder: boolean): string {
    return `/${this.#secret}${keyOf(names.map(encodeName))}${isFolder ? '/' : ''}`;
  }

  /** A page elsewhere can make a browser ask us, under a host name of its own that it points here. */
  requireOwnOrigin({ headers: { host = '', origin } }: IncomingMessage): void {
    if (!this.#isOwnHost(host) || (origin !== undefined && origin !== `http://${host}`))
      throw new Refusal(403, 'This server answers only to its own address.');
  }

  /** `outside` is the server's own `/`, which holds nothing. Undefined is any other URL without the secret. */
  locate(url: string): Names | 'outside' | undefined {
    const [, host, path = ''] = /^(?:https?:\/\/([^/?#]*))?([^?]*)/is.exec(url) ?? [];
    if (host !== undefined && !this.#isOwnHost(host)) throw new Refusal(502, 'That URL is on another server.');
    if (path.includes('#') || !(path.startsWith('/') || path === '*')) throw new Refusal(400, 'That is no path.');
    const [first, ...segments] = path.split('/').filter((segment) => segment !== '');
    if (first === undefined || path === '*') return 'outside';
    const [given, secret] = [Buffer.from(first), Buffer.from(this.#secret)];
    if (given.length !== secret.length || !timingSafeEqual(given, secret)) return undefined;
    if (segments.length > MOST_NAMES) throw new Refusal(414, `A path has at most ${MOST_NAMES} names.`);
    return segments.map(decodeName);
  }

  #isOwnHost(host: string): boolean {
    const withPort = /:\d+$/.test(host) ? host : `${host}:80`;
    return [LOOPBACK, 'localhost'].some((name) => withPort.toLowerCase() === `${name}:${this.#port}`);
  }
}
