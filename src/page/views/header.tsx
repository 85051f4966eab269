// The path, and the box that filters this folder or searches the device.
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { shownItems } from '../model/items';
import { go, goUp, setFilter } from '../model/navigation';
import { selectOnly } from '../model/selection';
import { keyOf, state } from '../model/store';
import { Icon } from './icon';
import { dropHandlers, isDropTarget } from './list/drag';
import { Button, Link, Name } from './parts';

export function topName(): string {
  return state.folder?.top ?? state.server?.device?.name ?? 'wpd';
}

function Path(): JSX.Element {
  const { names, screen } = state.route;
  const nav = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    // The open folder's name stays in view, however narrow the window gets.
    const path = nav.current as HTMLElement;
    const sizes = new ResizeObserver(() => path.scrollTo(path.scrollWidth, 0));
    sizes.observe(path);
    return () => sizes.disconnect();
  }, [keyOf(names)]);
  return (
    <nav ref={nav} aria-label="Path" class="path">
      {[topName(), ...names].map((name, depth) => {
        const to = names.slice(0, depth);
        const isCurrent = depth === names.length;
        return (
          <span class={!isCurrent && isDropTarget(to) ? 'target' : ''} {...(!isCurrent && dropHandlers(to))}>
            {depth > 0 && <Icon name="next" />}
            <Link
              to={{ names: to, screen }}
              start={{ focus: isCurrent ? undefined : keyOf(names.slice(0, depth + 1)) }}
              isCurrent={isCurrent}
            >
              <Name text={name} />
            </Link>
          </span>
        );
      })}
    </nav>
  );
}

function Finder(): JSX.Element {
  const { route } = state;
  const isSearch = route.screen === 'search';
  const [draft, setDraft] = useState(route.query);
  useEffect(() => setDraft(route.query), [route.query, isSearch]);
  const text = isSearch ? draft : route.query;
  const search = (): void => void (text.trim() && go({ names: route.names, screen: 'search', query: text }));
  const toList = (): void => {
    selectOnly(shownItems()[0]?.key);
    document.getElementById('files')?.focus();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const searches = isSearch || event.shiftKey || shownItems().length === 0;
    if (event.key === 'Enter') (searches ? search : toList)();
    else if (event.key === 'ArrowDown') toList();
    else if (event.key === 'Escape' && text === '') document.getElementById('files')?.focus();
    else return;
    event.preventDefault();
  };
  return (
    <div class="finder" role="search">
      <Icon name="search" />
      <input
        id="filter"
        type="search"
        aria-label={isSearch ? 'Search the whole device' : 'Filter this folder'}
        placeholder="Name, or a date such as 2022-03"
        value={text}
        onInput={({ currentTarget }) => (isSearch ? setDraft : setFilter)(currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      {text.trim() !== '' && <Button label={isSearch ? 'Search' : 'Everywhere'} look="quiet" onClick={search} />}
    </div>
  );
}

export function Header(): JSX.Element {
  const { names, screen, query } = state.route;
  if (screen === 'import' || screen === 'camera')
    return (
      <header>
        <h1>{screen === 'import' ? 'Import photos' : 'Take pictures'}</h1>
      </header>
    );
  const isSearch = screen === 'search';
  return (
    <header>
      <Button
        label={isSearch ? 'Leave the search' : 'Go up'}
        icon={isSearch ? 'close' : 'up'}
        look="quiet bare"
        objection={names.length > 0 || isSearch ? undefined : 'This is the top.'}
        onClick={goUp}
      />
      <h1 class={isSearch ? '' : 'unseen'}>
        {isSearch ? `Results for “${query.trim()}”` : (names.at(-1) ?? topName())}
      </h1>
      {!isSearch && <Path />}
      {screen !== 'space' && <Finder />}
    </header>
  );
}
