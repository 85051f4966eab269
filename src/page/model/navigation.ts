// The URL and the browser's history hold the user's place.
import type { FolderView } from '../../serve/app/messages';
import { openFolder, showFolder } from './folder';
import { urlOf } from './requests';
import { keyOf, state, update, type Names, type Position, type Route } from './store';
import { startSearch, startSpaceSurvey, stopSurvey, usagesOnWayTo } from './surveys';

const SCREENS: Route['screen'][] = ['search', 'space', 'import', 'camera'];
/** Browsers refuse to change the history too often. */
const SAVE_EVERY_MS = 200;

interface Entry extends Position {
  /** The viewer was opened from the entry before, so closing it goes back. */
  isViewer?: boolean;
}

let position: Entry = {};
let saveTimer: number | undefined;

function routeInUrl(): Route {
  const hash = new URLSearchParams(location.hash.slice(1));
  return {
    names: location.pathname.split('/').slice(2).filter(Boolean).map(decodeURIComponent),
    screen: SCREENS.find((screen) => screen === hash.get('show')) ?? 'files',
    query: hash.get('q') ?? '',
    open: hash.get('open') ?? undefined,
  };
}

export function hrefOf({ names, screen = 'files', query, open }: Partial<Route> & { names: Names }): string {
  const hash = new URLSearchParams();
  if (screen !== 'files') hash.set('show', screen);
  if (query) hash.set('q', query);
  if (open !== undefined) hash.set('open', open);
  return urlOf(names, {}, true) + (hash.size > 0 ? `#${hash.toString()}` : '');
}

function save(): void {
  clearTimeout(saveTimer);
  saveTimer = undefined;
  history.replaceState(position, '', hrefOf(state.route));
}

function saveSoon(): void {
  saveTimer ??= setTimeout(save, SAVE_EVERY_MS);
}

export function notePosition(now: Position): void {
  if (state.restore || (['anchor', 'offset', 'focus'] as const).every((key) => now[key] === position[key])) return;
  position = { ...position, ...now };
  saveSoon();
}

function enter(route: Route, isFirst: boolean = false): void {
  const before = state.route;
  const isSameList =
    keyOf(route.names) === keyOf(before.names) && route.screen === before.screen && route.query === before.query;
  update({ route, menu: undefined, dialog: undefined });
  if (isSameList && !isFirst) return;
  const { focus } = position;
  update({ restore: position, selection: new Set(focus === undefined ? [] : [focus]), focus, rangeStart: focus });
  const keepsSurvey = route.screen === 'space' && before.screen === 'space' && usagesOnWayTo(route.names);
  if (!keepsSurvey) stopSurvey();
  if (!state.folder || !isFirst) openFolder();
  if (route.screen === 'search') startSearch();
  if (route.screen === 'space' && !keepsSurvey) startSpaceSurvey();
}

export function go(route: Partial<Route> & { names: Names }, start: Position = {}): void {
  save();
  position = start;
  history.pushState(position, '', hrefOf(route));
  enter(routeInUrl());
}

/** A page that chooses its device spares the user a list of one storage, or a camera's list of none. */
export function enterLoneStorage(): void {
  const { storages = [], choices = [], isCamera } = state.server ?? {};
  const [{ path } = { path: undefined }, second] = storages;
  const hasOnlyControls = isCamera && storages.length === 0;
  if ((!path && !hasOnlyControls) || second || choices.length === 0 || state.route.names.length > 0 || location.hash)
    return;
  position = {};
  history.replaceState(position, '', hrefOf(path ? { names: path } : { names: [], screen: 'camera' }));
  enter(routeInUrl());
}

export function goUp(): void {
  const { names, screen } = state.route;
  if (screen === 'search') go({ names });
  else if (names.length > 0) go({ names: names.slice(0, -1), screen }, { focus: keyOf(names) });
}

export function setFilter(query: string): void {
  update({ route: { ...state.route, query } });
  saveSoon();
}

/** Stepping from file to file adds nothing to the history. */
export function showInViewer(key: string): void {
  if (state.route.open === undefined) {
    save();
    position = { ...position, isViewer: true };
    history.pushState(position, '', hrefOf({ ...state.route, open: key }));
  }
  update({ route: { ...state.route, open: key }, focus: key, selection: new Set([key]), rangeStart: key });
  saveSoon();
}

export function closeViewer(): void {
  if (state.route.open === undefined) return;
  update({ route: { ...state.route, open: undefined } });
  clearTimeout(saveTimer);
  saveTimer = undefined;
  if (position.isViewer) history.back();
  else save();
}

/** `folder` is what the server put into the page. */
export function startNavigation(folder: FolderView | null): void {
  history.scrollRestoration = 'manual';
  const arrive = (isFirst: boolean): void => {
    clearTimeout(saveTimer);
    saveTimer = undefined;
    position = (history.state as Entry | null) ?? {};
    enter(routeInUrl(), isFirst);
  };
  addEventListener('popstate', () => arrive(false));
  // A reload must not lose the last moment's scrolling.
  addEventListener('beforeunload', save);
  if (folder) showFolder(folder.names, folder);
  arrive(true);
}
