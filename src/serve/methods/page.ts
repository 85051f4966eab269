// A folder, for a browser: the page, or with ?json what it shows.
import { createHash } from 'node:crypto';
import type { ObjectInfo } from '../../operations/objects/description';
import { folderViewOf } from '../app/folders';
import type { Context } from '../dav/resource';
import type { Exchange } from '../http/exchange';
import { refusalFor } from '../http/refusal';

/** Put in by the build, from src/page, as JSON. */
declare const WPD_PAGE: string;

const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

const namesFolder = ({ request }: Exchange): boolean => /^[^?]*\/(\?|$)/.test(request.url ?? '');

/** `json` is the folder's view, if there is one. */
function sendHtml(exchange: Exchange, status: number, json: string): void {
  const { html, script, style } = JSON.parse(WPD_PAGE) as Record<'html' | 'script' | 'style', string>;
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script)}`,
    `style-src ${hashOf(style)}`,
    "img-src 'self' blob: data:",
    "media-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ];
  const parts = `<style>${style}</style><script id="view" type="application/json">${json}</script><script type="module">${script}</script>`;
  const headers = {
    'Content-Type': 'text/html; charset=utf-8',
    'Content-Security-Policy': policy.join('; '),
    'Cache-Control': 'no-store',
  };
  exchange.send(
    status,
    headers,
    html.replace('</head>', () => `${parts}</head>`),
  );
}

export async function sendPage(context: Context, folder: ObjectInfo): Promise<void> {
  const { exchange, address, resource } = context;
  if (!namesFolder(exchange)) return exchange.send(302, { Location: address.hrefOf(resource.names, true) });
  const json = JSON.stringify(await folderViewOf(context, folder)).replaceAll('<', '\\u003c');
  if (exchange.query.has('json')) exchange.send(200, { 'Content-Type': 'application/json' }, json);
  else sendHtml(exchange, 200, json);
}

/** A browser gets the page even where its folder cannot be shown, since the page explains that and waits. */
export function sendPageInstead(exchange: Exchange, error: unknown): void {
  const wantsPage = exchange.method === 'GET' && exchange.header('accept')?.includes('text/html');
  if (!wantsPage || !namesFolder(exchange) || exchange.response.headersSent) throw error;
  sendHtml(exchange, refusalFor(error).status, 'null');
}
