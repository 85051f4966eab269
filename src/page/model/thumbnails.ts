// A device does one thing at a time, so only what is in view is fetched, top first, and each picture once.
import { kindOf } from './items';
import { request, RequestError, urlOf } from './requests';
import { isReady, state, update, type Item } from './store';

const AT_ONCE = 2;
const MOST_KEPT = 3000;
/** Where a picture has no thumbnail, the picture itself stands in, up to this size. */
const LARGEST_STAND_IN: number = 16 << 20;
const STAND_IN_PIXELS = 400;
/** Tiles that only fly past cost nothing. */
const SETTLE_MS = 60;

/** An object URL; or `no-thumbnail` or `none` for what is known to be missing. */
const known: Map<string, string> = new Map();
const running: Map<string, { stop: AbortController; isStandIn: boolean }> = new Map();
let wanted: Item[] = [];
let timer: number | undefined;

/** Not SVG: as an object URL it would have the page's own origin, if someone opened it. */
export const isShownByBrowsers = ({ type }: Item): boolean => /^image\/(jpeg|png|gif|webp|avif|bmp)$/.test(type);
export const versionOf = ({ size, modified }: Item): string => `${state.server?.device?.key}-${size}-${modified}`;
const idOf = (item: Item): string => `${item.size}-${item.modified}/${item.key}`;

export function thumbnailOf(item: Item): string | undefined {
  const found = known.get(idOf(item));
  return found?.startsWith('blob:') ? found : undefined;
}

/** A screen of whole photos would take gigabytes of memory. */
async function shrink(picture: Blob): Promise<Blob> {
  if (picture.size < 100_000) return picture;
  const bitmap = await createImageBitmap(picture, { resizeWidth: STAND_IN_PIXELS, resizeQuality: 'medium' });
  const canvas = new OffscreenCanvas(bitmap.width, bitmap.height);
  canvas.getContext('2d')?.drawImage(bitmap, 0, 0);
  bitmap.close();
  return canvas.convertToBlob({ type: 'image/webp' });
}

function remember(id: string, value: string): void {
  known.set(id, value);
  const [oldest] = known;
  if (!oldest || known.size <= MOST_KEPT) return;
  URL.revokeObjectURL(oldest[1]);
  known.delete(oldest[0]);
}

async function load(item: Item, isStandIn: boolean): Promise<void> {
  const id = idOf(item);
  const stop = new AbortController();
  running.set(id, { stop, isStandIn });
  const canStandIn = !isStandIn && isShownByBrowsers(item) && (item.size ?? Infinity) <= LARGEST_STAND_IN;
  let pauseMs = 0;
  try {
    const url = urlOf(item.names, isStandIn ? {} : { thumbnail: '', v: versionOf(item) });
    const picture = await (await request(url, { signal: stop.signal })).blob();
    if (picture.size === 0) remember(id, canStandIn ? 'no-thumbnail' : 'none');
    else remember(id, URL.createObjectURL(isStandIn ? await shrink(picture) : picture));
  } catch (error) {
    if (error instanceof RequestError && error.isAway) pauseMs = 1000;
    else if (!stop.signal.aborted) remember(id, 'none');
  }
  setTimeout(() => {
    running.delete(id);
    loadThumbnails();
  }, pauseMs);
  update();
}

/** A listing and the viewer's picture go first, and all thumbnails before any whole picture. */
export function loadThumbnails(): void {
  const isPaused = !isReady() || state.loadingSince !== undefined || state.route.open !== undefined;
  const items = isPaused ? [] : wanted;
  const ids = new Set(items.map(idOf));
  const missing = items.filter((item) => !known.has(idOf(item)));
  for (const [id, { stop, isStandIn }] of running) if (!ids.has(id) || (isStandIn && missing.length > 0)) stop.abort();
  for (const item of missing) if (running.size < AT_ONCE && !running.has(idOf(item))) void load(item, false);
  const next = running.size === 0 && items.find((item) => known.get(idOf(item)) === 'no-thumbnail');
  if (next) void load(next, true);
}

/** `items` are those in view. */
export function wantThumbnails(items: Item[]): void {
  const pictures = items.filter((item) => ['image', 'video'].includes(kindOf(item)));
  const hasMoved = pictures[0]?.key !== wanted[0]?.key;
  wanted = pictures;
  if (hasMoved) timer = void clearTimeout(timer);
  timer ??= setTimeout(() => {
    timer = undefined;
    loadThumbnails();
  }, SETTLE_MS);
}

export function forgetThumbnails(): void {
  for (const url of known.values()) URL.revokeObjectURL(url);
  known.clear();
}
