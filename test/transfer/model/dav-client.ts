// A WebDAV client for one step, on a server of its own that shows the whole device.
import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { serve, type Device } from '../../../src';

interface Options {
  headers?: Record<string, string | number>;
  body?: Buffer;
  /** The client hangs up after half of the body. */
  isCut?: boolean;
}

export interface DavClient {
  /** The server allows for the habits of some clients, which it knows by this. */
  userAgent: string;
  urlOf(path: string): string;
  /** The status is 0 where no whole answer came. */
  ask(method: string, path: string, options?: Options): Promise<{ status: number; ok: boolean; body: Buffer }>;
}

export async function withDavClient(
  device: Device,
  signal: AbortSignal,
  log: string[],
  work: (client: DavClient) => Promise<unknown>,
) {
  const server = await serve(device);
  const urlOf = (path: string) => server.url + path.slice(1).split('/').map(encodeURIComponent).join('/');
  const send = (method: string, path: string, { headers, body, isCut }: Options, userAgent: string) =>
    new Promise<{ status: number; body: Buffer }>((resolve, reject) => {
      const sent = request(
        urlOf(path),
        { method, headers: { 'User-Agent': userAgent, ...headers }, signal, agent: false },
        (answer) => buffer(answer).then((data) => resolve({ status: answer.statusCode, body: data }), reject),
      ).on('error', reject);
      // The pause lets the server begin to store it.
      if (isCut) sent.write(body.subarray(0, body.length / 2), () => setTimeout(() => sent.destroy(), 10));
      else sent.end(body);
    });
  try {
    await work({
      userAgent: 'script',
      urlOf,
      async ask(method, path, options = {}) {
        const answer = await send(method, path, options, this.userAgent).catch(() => ({
          status: 0,
          body: Buffer.alloc(0),
        }));
        const headers = decodeURIComponent(JSON.stringify(options.headers ?? {}).replace(server.url, '/'));
        log.push(`${method} ${path} ${headers}: ${answer.status}`);
        return { ...answer, ok: [200, 201, 204].includes(answer.status) };
      },
    });
  } finally {
    await server.close();
  }
}
