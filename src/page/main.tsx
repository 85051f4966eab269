// The file manager that `wpd ui` and `wpd serve` give a browser. The build puts it, with its style, into the server.
import { render } from 'preact';
import type { FolderView } from '../serve/app/messages';
import { listenToServer } from './model/events';
import { startNavigation } from './model/navigation';
import { onChange } from './model/store';
import { hasWork } from './transfers/queue';
import { App } from './views/app';

const root = document.getElementById('app') as HTMLElement;
onChange(() => render(<App />, root));
startNavigation(JSON.parse(document.getElementById('view')?.textContent ?? 'null') as FolderView | null);
listenToServer();

// A browser would leave the page to show a file that is dropped on it.
for (const event of ['dragover', 'drop']) addEventListener(event, (drag) => drag.preventDefault());
addEventListener('beforeunload', (event) => hasWork() && event.preventDefault());
