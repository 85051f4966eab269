// Loads the open folder, and keeps it true.
import type { FolderView } from '../../serve/app/messages';
import { indexOf, itemsIn, shownItems } from './items';
import { messageOf, request, RequestError, urlOf } from './requests';
import { keyOf, state, update, type Names } from './store';

const MOST_REMEMBERED = 30;
/** A refresh waits for this many times as long as the last one took. */
const REST_FACTOR = 4;
const LEAST_REST_MS = 400;

/** While an upload holds the device, a folder that was seen before can still be shown. */
const seen: Map<string, FolderView> = new Map();
let loading: { stop: AbortController; done: Promise<void> } | undefined;
let shownText = '';
let isRefreshDue = false;
let restUntil = 0;

export function showFolder(names: Names, folder: FolderView): void {
  seen.delete(keyOf(names));
  seen.set(keyOf(names), folder);
  const [oldest = ''] = seen.keys();
  if (seen.size > MOST_REMEMBERED) seen.delete(oldest);
  const before = indexOf(state.focus);
  const items = state.route.screen === 'search' ? state.items : itemsIn(folder.names, folder.entries);
  update({ folder, items, folderError: undefined, loadingSince: undefined });
  // The focus stays where its item was.
  if (before >= 0 && indexOf(state.focus) < 0) update({ focus: (shownItems()[before] ?? shownItems().at(-1))?.key });
}

async function fetchFolder(names: Names, signal: AbortSignal): Promise<void> {
  const start = Date.now();
  try {
    const text = await (await request(urlOf(names, { json: '' }, true), { signal })).text();
    if (text !== shownText || !state.folder) showFolder(names, JSON.parse(text) as FolderView);
    shownText = text;
  } catch (error) {
    // The notice speaks for a device that is away, and the folder is asked for again when it is back.
    if (signal.aborted || (error instanceof RequestError && error.isAway && state.server?.status !== 'ready')) return;
    if (error instanceof RequestError && error.isAway && state.folder) return;
    const isGone = error instanceof RequestError && error.status === 404;
    const folderError = isGone ? 'This folder is no longer on the device.' : messageOf(error);
    update({ folder: undefined, items: [], folderError, loadingSince: undefined });
  } finally {
    restUntil = Date.now() + Math.min(5000, Math.max(LEAST_REST_MS, REST_FACTOR * (Date.now() - start)));
  }
}

export function reloadFolder(): Promise<void> {
  const stop = new AbortController();
  loading?.stop.abort();
  const done = fetchFolder(state.route.names, stop.signal).finally(() => {
    if (loading?.stop === stop) loading = undefined;
    update();
  });
  loading = { stop, done };
  return done;
}

/** For a folder that the user has just gone to. */
export function openFolder(): void {
  const { names } = state.route;
  const known = seen.get(keyOf(names));
  shownText = '';
  update({ folder: undefined, items: [], folderError: undefined, loadingSince: Date.now() });
  if (known) showFolder(names, known);
  void reloadFolder();
}

/** Many calls in a short time cost one request. */
export function refreshFolder(): void {
  if (isRefreshDue) return;
  isRefreshDue = true;
  void (loading?.done ?? Promise.resolve()).then(() =>
    setTimeout(
      () => {
        isRefreshDue = false;
        if (!loading) void reloadFolder();
      },
      Math.max(0, restUntil - Date.now()),
    ),
  );
}

/** Transfers and thumbnails wait for this, so that a listing goes first. */
export function folderLoaded(): Promise<void> {
  return state.loadingSince !== undefined && loading ? loading.done.then(folderLoaded) : Promise.resolve();
}

export function forgetFolders(): void {
  seen.clear();
}
