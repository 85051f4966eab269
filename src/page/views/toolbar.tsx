// Above the files: what can be done here, or to the selection; and the order.
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { newFolderCommand, objectionToAdding, runCommand, selectionCommands, type Command } from '../model/commands';
import { selectedItems } from '../model/items';
import { selectOnly } from '../model/selection';
import { setPreference, state, tell, type Sort } from '../model/store';
import { uploadChosen } from '../transfers/uploads';
import { Icon } from './icon';
import { Button } from './parts';

const COLUMNS: [Sort['column'], string][] = [
  ['name', 'Name'],
  ['modified', 'Date'],
  ['size', 'Size'],
  ['type', 'Type'],
];

/** Dates and sizes begin with the newest and the largest. */
function sortBy(column: Sort['column']): void {
  const { sort } = state;
  setPreference('sort', {
    column,
    isDescending: column === sort.column ? !sort.isDescending : column === 'modified' || column === 'size',
  });
}

function commandButton(command: Command): JSX.Element {
  return (
    <Button
      key={command.label}
      {...command}
      look={`quiet compact ${command.icon}`}
      onClick={() => runCommand(command)}
    />
  );
}

function UploadButton({ takesFolder }: { takesFolder: boolean }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const objection = objectionToAdding();
  const onChange = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    const files = [...(currentTarget.files ?? [])];
    currentTarget.value = '';
    if (files.length > 0) void uploadChosen(files, state.route.names);
  };
  return (
    <>
      <Button
        label={takesFolder ? 'Upload folder' : 'Upload'}
        icon={takesFolder ? 'folder' : 'upload'}
        look={takesFolder ? 'quiet compact' : 'primary'}
        objection={objection}
        onClick={() => (objection ? tell(objection) : input.current?.click())}
      />
      <input
        ref={input}
        type="file"
        multiple
        hidden
        onChange={onChange}
        {...(takesFolder && { webkitdirectory: true })}
      />
    </>
  );
}

export function Toolbar(): JSX.Element {
  const { layout, sort, route } = state;
  const selected = selectedItems().length;
  const other = layout === 'grid' ? 'list' : 'grid';
  return (
    <div class={`toolbar ${selected > 0 ? 'selecting' : ''}`}>
      {route.screen === 'files' && (
        <div class="group here">
          <UploadButton takesFolder={false} />
          <UploadButton takesFolder />
          {commandButton(newFolderCommand())}
        </div>
      )}
      {selected > 0 && (
        <div class="group chosen" role="group" aria-label="Selection">
          {Object.values(selectionCommands()).map(commandButton)}
          <Button label="Clear the selection" icon="close" look="quiet bare" onClick={() => selectOnly(undefined)} />
        </div>
      )}
      <div class="group order">
        {layout === 'grid' && (
          <>
            <select
              aria-label="Sort by"
              value={sort.column}
              onChange={({ currentTarget }) => sortBy(currentTarget.value as Sort['column'])}
            >
              {COLUMNS.map(([column, label]) => (
                <option value={column}>{label}</option>
              ))}
            </select>
            <Button
              label="Reverse the order"
              icon={sort.isDescending ? 'down' : 'up'}
              look="quiet bare"
              onClick={() => sortBy(sort.column)}
            />
          </>
        )}
        <Button
          label={`Show as a ${other}`}
          icon={other}
          look="quiet bare"
          onClick={() => setPreference('layout', other)}
        />
      </div>
    </div>
  );
}

export function ColumnHeads(): JSX.Element {
  const { column: current, isDescending } = state.sort;
  return (
    <div class="columns" role="group" aria-label="Sort by">
      {COLUMNS.map(([column, label]) =>
        column === 'type' && state.route.screen === 'search' ? (
          <span class="cell type">Folder</span>
        ) : (
          <button
            type="button"
            class={column === 'name' ? 'first' : `cell ${column}`}
            aria-pressed={column === current}
            onClick={() => sortBy(column)}
          >
            {label}
            {column === current && <Icon name={isDescending ? 'down' : 'up'} />}
          </button>
        ),
      )}
    </div>
  );
}
