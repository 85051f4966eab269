// The page's own requests. Each is a query on a folder's URL, so that none can clash with a file's name.
import type { Context, Site } from '../dav/resource';
import { MOST_NAMES, type Names } from '../http/address';
import type { Exchange } from '../http/exchange';
import { Refusal } from '../http/refusal';
import { inspect } from './inspect';
import { search, usage } from './survey';
import { prepareZip, sendZip } from './zip';

const MOST_BODY_BYTES: number = 16 << 20;

type Body = Record<string, unknown>;

type Route =
  | { withDevice: (context: Context) => Promise<void> }
  | { withoutDevice: (site: Site, exchange: Exchange) => Promise<void> };

async function bodyOf(exchange: Exchange): Promise<Body> {
  // A form on another site cannot send this type.
  if (!exchange.header('content-type')?.startsWith('application/json')) throw new Refusal(415, 'Send JSON.');
  const text = (await exchange.body(MOST_BODY_BYTES)).toString();
  try {
    return { ...(JSON.parse(text) as Body) };
  } catch {
    throw new Refusal(400, 'The JSON cannot be read.');
  }
}

function pathsIn({ paths }: Body): Names[] {
  const isPath = (path: unknown): boolean =>
    Array.isArray(path) && path.length <= MOST_NAMES && path.every((name) => typeof name === 'string');
  if (Array.isArray(paths) && paths.length > 0 && paths.every(isPath)) return paths as Names[];
  throw new Refusal(400, 'The paths must be lists of names.');
}

function reply(exchange: Exchange, result: unknown): void {
  exchange.send(200, { 'Content-Type': 'application/json', 'Cache-Control': 'no-store' }, JSON.stringify(result ?? {}));
}

function action(work: (context: Context, body: Body) => unknown): Route {
  return {
    withDevice: async (context) => reply(context.exchange, await work(context, await bodyOf(context.exchange))),
  };
}

function siteAction(work: (site: Site, body: Body) => Promise<void>): Route {
  return { withoutDevice: async (site, exchange) => reply(exchange, await work(site, await bodyOf(exchange))) };
}

async function choose(site: Site, { id }: Body): Promise<void> {
  const { attachment, writes, postponed, importing, remote, events } = site;
  if (!writes.isIdle || !postponed.isEmpty || importing.isRunning || remote.isShooting)
    throw new Refusal(409, 'Wait for the transfers to end, or cancel them.');
  await remote.letGo();
  await attachment.switchTo(id);
  importing.view = remote.shot = undefined;
  events.lookSoon();
}

const ACTIONS: Map<string, Route> = new Map([
  ['inspect', action((context, body) => inspect(context, pathsIn(body), body.deep === true))],
  ['zip', action((context, body) => prepareZip(context, pathsIn(body)))],
  ['import', action((context, { step, keep }) => context.importing.start(context, step, keep))],
  ['stop-import', siteAction(({ importing }) => importing.stop())],
  ['camera', action((context, { changes }) => context.remote.settings(context, changes))],
  ['shoot', action((context) => context.remote.shoot(context))],
  ['cancel', siteAction(({ tasks }, { id }) => tasks.cancel(String(id)))],
  ['choose', siteAction(choose)],
]);

const VIEWS: [query: string, Route][] = [
  ['events', { withoutDevice: (site, exchange) => site.events.serve(site, exchange) }],
  ['search', { withDevice: search }],
  ['usage', { withDevice: usage }],
  ['zip', { withDevice: sendZip }],
  ['frame', { withDevice: (context) => context.remote.sendFrame(context) }],
  ['shot', { withDevice: (context) => context.remote.sendPicture(context) }],
];

export function routeOf({ method, query }: Exchange): Route | undefined {
  if (method === 'POST') return ACTIONS.get(query.get('action') ?? '');
  return method === 'GET' ? VIEWS.find(([name]) => query.has(name))?.[1] : undefined;
}
