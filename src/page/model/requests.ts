// The page's requests to the server.
import type { FolderReport, Inspection } from '../../serve/app/messages';
import { state, type Names } from './store';

/** The URL's first segment is the secret. */
const BASE = `/${location.pathname.split('/')[1]}/`;

type Query = Record<string, string | undefined>;

export class RequestError extends Error {
  /** 0 if no answer came. */
  readonly status: number;

  constructor(status: number, message: string) {
    super(message.trim() || `The server answered ${status}.`);
    this.status = status;
  }

  /** The device or the server is away, which the page's one notice says. */
  get isAway(): boolean {
    return this.status === 503 || this.status === 0;
  }
}

export function urlOf(names: Names, query: Query = {}, isFolder: boolean = false): string {
  const pairs = Object.entries(query).flatMap(([name, value]) =>
    value === undefined ? [] : value === '' ? name : `${name}=${encodeURIComponent(value)}`,
  );
  const path = names.map(encodeURIComponent).join('/') + (isFolder && names.length > 0 ? '/' : '');
  return BASE + path + (pairs.length > 0 ? `?${pairs.join('&')}` : '');
}

/** Rejects with a RequestError, unless it was aborted. */
export async function request(url: string, init: RequestInit = {}): Promise<Response> {
  const response = await fetch(url, init).catch((error: unknown) => {
    throw init.signal?.aborted ? error : new RequestError(0, 'wpd does not answer.');
  });
  if (response.ok) return response;
  const text = await response.text();
  throw new RequestError(response.status, text.startsWith('<?xml') ? 'Another program has locked it.' : text);
}

/** For a change, which must reach only the device that is shown now. */
export function changeUrl(names: Names, query: Query = {}): string {
  return urlOf(names, { device: state.server?.device?.key, ...query });
}

export async function act<Result>(action: string, body: object = {}, signal?: AbortSignal): Promise<Result> {
  const init = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body), signal };
  return (await request(urlOf([], { action }), init)).json() as Promise<Result>;
}

export function inspect(paths: readonly Names[], deep: boolean = false, signal?: AbortSignal): Promise<Inspection> {
  return act('inspect', { paths, deep }, signal);
}

/** Yields the lines that have arrived together. */
export async function* reportsFrom(url: string, signal: AbortSignal): AsyncGenerator<FolderReport[], void> {
  const reader = (await request(url, { signal })).body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    const lines = (rest + chunk.value).split('\n');
    rest = lines.pop() ?? '';
    yield lines.map((line) => JSON.parse(line) as FolderReport);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function newId(): string {
  return crypto.getRandomValues(new BigUint64Array(1)).join('');
}
