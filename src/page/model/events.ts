// Follows the server's stream of events.
import type { ServerState } from '../../serve/app/messages';
import { cancelAll, hasWork, runQueue } from '../transfers/queue';
import { followZips } from '../transfers/zips';
import { forgetFolders, refreshFolder, reloadFolder } from './folder';
import { enterLoneStorage, go } from './navigation';
import { urlOf } from './requests';
import { isReady, state, update } from './store';
import { startSearch, startSpaceSurvey } from './surveys';
import { forgetThumbnails, loadThumbnails } from './thumbnails';

/** Not every device raises events. */
const REFRESH_EVERY_MS = 30_000;

function take(server: ServerState): void {
  const [before, wasReady] = [state.server, isReady()];
  update({ server, isServerGone: false });
  followZips();
  if (before?.device && server.device?.key !== before.device.key) {
    cancelAll();
    forgetFolders();
    forgetThumbnails();
    update({ clipboard: undefined });
    go({ names: [] });
    return enterLoneStorage();
  }
  if (!isReady()) return;
  if (!before?.device || before.status !== 'ready') enterLoneStorage();
  if (wasReady) return server.revision === before?.revision ? undefined : refreshFolder();
  if (before || !state.folder) void reloadFolder();
  else refreshFolder();
  if (before && state.route.screen === 'search') startSearch(true);
  if (before && state.route.screen === 'space') startSpaceSurvey();
  loadThumbnails();
  void runQueue();
}

export function listenToServer(): void {
  let source: EventSource | undefined;
  // A browser has only six connections to one server, so a hidden tab gives up its own.
  const connectIfNeeded = (): void => {
    const isNeeded = !document.hidden || hasWork();
    if (!isNeeded || source?.readyState === EventSource.CLOSED) source = void source?.close();
    if (!isNeeded || source) return;
    source = new EventSource(urlOf([], { events: '' }));
    source.onmessage = ({ data }: MessageEvent<string>) => take(JSON.parse(data) as ServerState);
    source.onerror = () => update({ isServerGone: true });
  };
  connectIfNeeded();
  document.addEventListener('visibilitychange', connectIfNeeded);
  setInterval(connectIfNeeded, 2000);
  setInterval(() => isReady() && !document.hidden && refreshFolder(), REFRESH_EVERY_MS);
}
