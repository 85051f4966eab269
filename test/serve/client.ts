import { request as httpRequest, type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { serve, type Faults, type ServeOptions } from '../../src';
import { Rig } from '../support/phone';

interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  text: string;
}

/** Sends a path as it is given, which `fetch` would tidy. One that begins with a slash leaves out the secret. */
export class DavClient {
  readonly url: string;

  readonly userAgent: string | undefined;

  constructor(url: string, userAgent?: string) {
    this.url = url;
    this.userAgent = userAgent;
  }

  as = (userAgent: string) => new DavClient(this.url, userAgent);

  begin(method: string, path: string, headers: Record<string, string | number> = {}) {
    const { port, pathname } = new URL(this.url);
    const request = httpRequest({
      host: '127.0.0.1',
      port,
      method,
      headers: { ...(this.userAgent && { 'User-Agent': this.userAgent }), ...headers },
      agent: false,
      path: path.startsWith('/') ? path : pathname + path,
    });
    const response = new Promise<IncomingMessage>((resolve, reject) =>
      request.on('response', resolve).on('error', reject),
    );
    response.catch(() => undefined);
    return { request, response };
  }

  async ask(
    method: string,
    path: string,
    headers: Record<string, string | number> = {},
    body?: string | Buffer,
  ): Promise<Answer> {
    const { request, response } = this.begin(method, path, {
      ...(body !== undefined && { 'Content-Length': Buffer.byteLength(body) }),
      ...headers,
    });
    request.end(body);
    const answer = await response;
    return { status: answer.statusCode, headers: answer.headers, text: (await buffer(answer)).toString('latin1') };
  }

  status = async (...args: Parameters<DavClient['ask']>) => (await this.ask(...args)).status;
  relocate = (method: string, from: string, to: string, headers = {}) =>
    this.status(method, from, { Destination: this.url + to, ...headers });

  async list(path = '') {
    const { text } = await this.ask('PROPFIND', path, { Depth: 1 });
    return [...text.matchAll(/<D:response><D:href>.*?([^/]*\/?)<\/D:href>/g)]
      .slice(1)
      .map(([, name]) => decodeURIComponent(name))
      .sort();
  }
}

/** By default it serves the one storage of a phone like a Pixel. `like: undefined` gives the plain virtual phone. */
export function serving(
  files: Record<string, string | Uint8Array>,
  work: (dav: DavClient, rig: Rig, warnings: string[]) => Promise<unknown>,
  faults: Faults = {},
  options: ServeOptions = {},
) {
  const rig = new Rig(files);
  return rig.use({ like: 'pixel', ...faults }, async (device) => {
    const warnings: string[] = [];
    const onWarning = (warning: string) => warnings.push(warning);
    const server = await serve(device, { path: (await device.storages())[0].path, onWarning, ...options });
    await work(new DavClient(server.url), rig, warnings).finally(() => server.close());
  });
}

export async function eventually(check: () => Promise<unknown>) {
  for (const start = Date.now(); ; await new Promise((resolve) => setTimeout(resolve, 25))) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() - start > 20_000) throw error;
    }
  }
}

export const LOCK_INFO =
  '<?xml version="1.0"?><D:lockinfo xmlns:D="DAV:"><D:lockscope><D:exclusive/></D:lockscope><D:locktype><D:write/></D:locktype><D:owner>me</D:owner></D:lockinfo>';
