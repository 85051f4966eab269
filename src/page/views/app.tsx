import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { indexOf } from '../model/items';
import { isReady, state, update, type Route } from '../model/store';
import { ContextMenu, Dialogs } from './dialogs/overlays';
import { Viewer } from './dialogs/viewer';
import { Header, topName } from './header';
import { Notice } from './notice';
import { CameraScreen } from './screens/camera-screen';
import { FilesScreen } from './screens/files-screen';
import { ImportScreen } from './screens/import-screen';
import { SpaceScreen } from './screens/space-screen';
import { Sidebar } from './sidebar';
import { TransfersPanel } from './transfers-panel';

const SCREENS: Record<Route['screen'], () => JSX.Element> = {
  files: FilesScreen,
  search: FilesScreen,
  space: SpaceScreen,
  import: ImportScreen,
  camera: CameraScreen,
};

function onKeyDown(event: KeyboardEvent): void {
  const isTyping = event.target instanceof HTMLInputElement && event.target.type !== 'checkbox';
  const focus = (selector: string): boolean => {
    const element = document.querySelector<HTMLElement>(selector);
    element?.focus();
    return element !== null;
  };
  if (document.querySelector('dialog')) return;
  if (event.key === 'F6' && state.batches.length > 0)
    void (document.activeElement?.closest('#transfers')
      ? focus('#files')
      : focus('.clash button') || focus('#transfers button'));
  else if (event.key === '/' && !isTyping) focus('#filter');
  else if (event.key === '?' && !isTyping) update({ dialog: { kind: 'keys' } });
  else return;
  event.preventDefault();
}

export function App(): JSX.Element {
  const { route, server, isServerGone, menu, toast } = state;
  const isAway = (server !== undefined || isServerGone) && !isReady();
  const Screen = SCREENS[route.screen];
  const title = `${route.names.at(-1) ?? topName()} · wpd`;
  useEffect(() => void (document.title = title === 'wpd · wpd' ? 'wpd' : title), [title]);
  useEffect(() => addEventListener('keydown', onKeyDown), []);
  useEffect(
    () => void (!isAway && document.activeElement === document.body && document.getElementById('files')?.focus()),
    [isAway],
  );
  return (
    <>
      <Sidebar />
      <main>
        {/* It stays in the document under the notice, and so keeps the user's place. */}
        <div class="screen" inert={isAway}>
          <Header />
          <Screen />
        </div>
        {isAway && indexOf(route.open) < 0 && <Notice />}
        <TransfersPanel />
        {menu && <ContextMenu {...menu} />}
        <div class="toast" role="status">
          {toast && <span>{toast}</span>}
        </div>
      </main>
      {route.open !== undefined && <Viewer />}
      <Dialogs />
    </>
  );
}
