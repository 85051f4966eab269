// A folder, for a browser: the page, or with ?json what it shows.
import { createHash } from 'node:crypto';
import { hasExactSize } from '../../files/device/measure-length';
import { isContainer, type ObjectInfo } from '../../operations/objects/description';
import { mediaTypeOf, type Context } from '../dav/resource';
import type { FolderView } from '../folder-view';

/** Put in by the build, from src/page, as JSON. */
declare const WPD_PAGE: string;

const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

async function viewOf({ drive, resource, readOnly }: Context, folder: ObjectInfo): Promise<FolderView> {
  const storages = await drive.storagesOf(folder);
  const entries = [...(await drive.contentsOf(folder)).byName];
  const sizes = new Map<ObjectInfo, number | undefined>();
  for (const [, object] of entries)
    if (object.kind === 'file' && !hasExactSize(object)) sizes.set(object, await drive.lengths.ifAtHand(object));
  return {
    top: drive.top.name || drive.device.info.name,
    names: [...resource.names],
    canUpload: !readOnly && folder.kind !== 'device' && storages[0]?.readOnly === false,
    storages: storages.map(({ name, free, capacity }) => ({ name, free, capacity })),
    entries: entries.map(([name, object]) => ({
      name,
      type: isContainer(object) ? 'folder' : mediaTypeOf(object),
      size: sizes.get(object) ?? (hasExactSize(object) ? object.size : null),
      modified: object.modified?.getTime() ?? null,
    })),
  };
}

export async function sendPage(context: Context, folder: ObjectInfo): Promise<void> {
  const { exchange, address, resource } = context;
  // The page's links are relative.
  if (!/^[^?]*\/(\?|$)/.test(exchange.request.url ?? ''))
    return exchange.send(302, { Location: address.hrefOf(resource.names, true) });
  const json = JSON.stringify(await viewOf(context, folder)).replaceAll('<', '\\u003c');
  if (exchange.query.has('json')) return exchange.send(200, { 'Content-Type': 'application/json' }, json);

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
    200,
    headers,
    html.replace('</head>', () => `${parts}</head>`),
  );
}
