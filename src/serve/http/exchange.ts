import { once } from 'node:events';
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { WpdError } from '../../protocol/errors';
import { clientKindOf, statusFor, type ClientKind } from './client-kind';
import { Refusal } from './refusal';

/** A device's files are not ours, so a browser must neither guess their type nor run them, nor pass on the secret. */
const SAFE_HEADERS: Record<string, string> = {
  'X-Content-Type-Options': 'nosniff',
  'Content-Security-Policy': "sandbox; default-src 'none'; img-src 'self'; media-src 'self'; style-src 'unsafe-inline'",
  'Referrer-Policy': 'no-referrer',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Cache-Control': 'private, no-cache',
};

const XML_TYPE = 'application/xml; charset=utf-8';
const XML_START = '<?xml version="1.0" encoding="utf-8"?>\n';
const XML_CHUNK_CHARACTERS: number = 256 << 10;

/** A page that has asked what it is about to delete or replace counts as a client of its own, which was shown that. */
export function clientIdOf(token: string): string {
  return `\n${token.slice(0, 100)}`;
}

/** One request and its answer. */
export class Exchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly method: string;
  /** On the monotonic clock. */
  readonly startedAt: number = performance.now();
  /** Whose view of the device this request acts on: the User-Agent's, or that of the `seen` parameter. */
  readonly clientId: string;
  /** A user has agreed to exactly what that view holds. */
  readonly isConfirmed: boolean;
  readonly client: ClientKind;
  readonly query: URLSearchParams;
  /** Aborts when the client goes away before it has its answer, or cancels. */
  readonly signal: AbortSignal;
  /** Once it has, the request cannot be tried again. */
  hasReadBody = false;
  /** Hears how many bytes the device has taken or given. */
  onBytes: ((done: number) => void) | undefined;
  readonly #stop: AbortController = new AbortController();
  #wholeBody: Promise<Buffer> | undefined;

  constructor(request: IncomingMessage, response: ServerResponse) {
    this.request = request;
    this.response = response;
    this.method = request.method ?? '';
    this.query = new URLSearchParams(/\?(.*)/s.exec(request.url ?? '')?.[1]);
    const [userAgent, token] = [request.headers['user-agent']?.slice(0, 200) ?? '', this.query.get('seen')];
    this.client = clientKindOf(userAgent);
    this.clientId = token === null ? userAgent : clientIdOf(token);
    this.isConfirmed = token !== null;
    this.signal = this.#stop.signal;
    response.once('close', () => response.writableFinished || this.abort());
    for (const [name, value] of Object.entries(SAFE_HEADERS)) response.setHeader(name, value);
  }

  abort(): void {
    this.#stop.abort();
  }

  header(name: string): string | undefined {
    return this.request.headers[name]?.toString();
  }

  async *chunks(): AsyncGenerator<Buffer> {
    this.hasReadBody = true;
    try {
      // The socket must outlive a refusal, which is still to be sent on it.
      yield* this.request.iterator({ destroyOnReturn: false });
    } catch (cause) {
      throw new WpdError('cancelled', 'The client broke off', { cause });
    }
  }

  body(mostBytes: number): Promise<Buffer> {
    return (this.#wholeBody ??= this.#collect(mostBytes));
  }

  send(status: number, headers: OutgoingHttpHeaders = {}, body: string | Buffer = ''): void {
    const bytes = typeof body === 'string' ? Buffer.from(body) : body;
    const hasLength = status !== 204 && status !== 304;
    this.response.writeHead(status, { ...(hasLength && { 'Content-Length': bytes.length }), ...headers }).end(bytes);
    // What is left of a refused upload is read and dropped, or the client would never get to the answer.
    this.request.resume();
  }

  sendXml(status: number, xml: string, headers: OutgoingHttpHeaders = {}): void {
    this.send(status, { 'Content-Type': XML_TYPE, ...headers }, `${XML_START}${xml}\n`);
  }

  /** Takes the parts at the client's pace, so that a long answer needs little memory. */
  async streamXml(status: number, parts: Iterable<string>): Promise<void> {
    const { response, signal } = this;
    let text = XML_START;
    for (const part of parts) {
      if ((text += part).length < XML_CHUNK_CHARACTERS) continue;
      if (!response.headersSent) response.writeHead(status, { 'Content-Type': XML_TYPE });
      if (!response.write(text)) await once(response, 'drain', { signal });
      text = '';
    }
    if (response.headersSent) response.end(text);
    else this.send(status, { 'Content-Type': XML_TYPE }, text);
  }

  refuse({ headers, message, condition, ...refusal }: Refusal): void {
    const status = statusFor(this.client, refusal.status);
    if (this.response.headersSent) this.response.destroy();
    else if (condition) this.sendXml(status, `<D:error xmlns:D="DAV:"><D:${condition}/></D:error>`, headers);
    else this.send(status, { 'Content-Type': 'text/plain; charset=utf-8', ...headers }, `${message}\n`);
  }

  async #collect(mostBytes: number): Promise<Buffer> {
    const tooLarge = (): Refusal => new Refusal(413, `This request may have at most ${mostBytes} bytes.`);
    if (Number(this.header('content-length')) > mostBytes) throw tooLarge();
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of this.chunks()) {
      if ((size += chunk.length) > mostBytes) throw tooLarge();
      chunks.push(chunk);
    }
    this.hasReadBody = false;
    return Buffer.concat(chunks);
  }
}
