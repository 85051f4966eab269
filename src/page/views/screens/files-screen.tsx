import type { JSX } from 'preact';
import { count } from '../../../helpers/text';
import { objectionToAdding } from '../../model/commands';
import { isFolder, selectedItems, shownItems } from '../../model/items';
import { go, goUp } from '../../model/navigation';
import { isReady, state, type Item } from '../../model/store';
import { joined, sizeText, totalsText } from '../format';
import { dropHandlers, isDropTarget } from '../list/drag';
import { FileList } from '../list/file-list';
import { Button, Message, useDelay } from '../parts';
import { ColumnHeads, Toolbar } from '../toolbar';

function Waiting(): JSX.Element | null {
  const step = state.batches.find(({ running }) => running)?.running?.step;
  if (!useDelay(300, state.loadingSince)) return null;
  return (
    <Message icon="folder" title="Reading the folder">
      {step && <p>The device does one thing at a time. This folder comes right after “{step.label}”.</p>}
    </Message>
  );
}

function Emptiness(): JSX.Element | null {
  const { route, folderError, loadingSince, search, items } = state;
  if (route.screen === 'search')
    return search?.isDone ? (
      <Message icon="search" title="Nothing found" />
    ) : (
      <Message icon="search" title="Searching" />
    );
  if (folderError)
    return (
      <Message icon="warning" title={folderError}>
        {route.names.length > 0 && <Button label="Go up" icon="up" onClick={goUp} />}
      </Message>
    );
  if (loadingSince !== undefined) return isReady() ? <Waiting /> : null;
  if (items.length > 0)
    return (
      <Message icon="search" title="Nothing here matches">
        <Button label="Search the whole device" onClick={() => go({ ...route, screen: 'search' })} />
      </Message>
    );
  return (
    <Message icon="folder" title="This folder is empty">
      {!objectionToAdding() && <p>Drop files or folders here to upload them.</p>}
    </Message>
  );
}

function summaryOf(items: Item[]): string {
  const folders = items.filter(isFolder).length;
  const bytes = items.reduce((sum, { size }) => sum + (size ?? 0), 0);
  return joined(totalsText({ files: items.length - folders, folders }), bytes > 0 && sizeText(bytes));
}

function Status(): JSX.Element {
  const { route, search, folder } = state;
  const selected = selectedItems();
  const isSearch = route.screen === 'search';
  const trouble = isSearch
    ? search?.problems[0]
    : folder?.unreadable && `The device cannot describe ${count(folder.unreadable, 'more item')}`;
  return (
    <p class="status" role="status">
      {(folder || isSearch) &&
        joined(
          summaryOf(shownItems()),
          isSearch && !search?.isDone && `searched ${count(search?.folders ?? 0, 'folder')} so far`,
        )}
      {trouble ? <span class="trouble">{trouble}</span> : null}
      {selected.length > 0 && <strong>Selected: {summaryOf(selected)}</strong>}
    </p>
  );
}

export function FilesScreen(): JSX.Element {
  const { names, screen } = state.route;
  const objection = objectionToAdding();
  return (
    <>
      <Toolbar />
      {state.layout === 'list' && <ColumnHeads />}
      <div class="content" {...(screen === 'files' && dropHandlers(names))}>
        <FileList />
        {shownItems().length === 0 && <Emptiness />}
        {isDropTarget(names) && (
          <div class={`drop ${objection ? 'refused' : ''}`}>
            <span>{objection ?? `Drop to upload to ${names.at(-1) ?? state.folder?.top}`}</span>
          </div>
        )}
      </div>
      <Status />
    </>
  );
}
