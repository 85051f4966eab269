// What the user can do to files. The toolbar, the context menu and the keys all come here.
import { count } from '../../helpers/text';
import { addBatch, relocationSteps } from '../transfers/queue';
import { downloadZip, saveAs } from '../transfers/zips';
import { isFolder, selectedItems } from './items';
import { go, showInViewer } from './navigation';
import { urlOf } from './requests';
import { isReady, keyOf, state, tell, update, type Item, type Names } from './store';

export interface Command {
  label: string;
  icon: 'download' | 'rename' | 'move' | 'copy' | 'delete' | 'new-folder' | 'folder' | 'paste';
  /** Why it cannot be done now. */
  objection?: string;
  run(): void;
}

/** Undefined if files can be added to the open folder, or to a folder in it. */
export function objectionToAdding(names: Names = state.route.names): string | undefined {
  if (!isReady()) return 'The device is not there.';
  if (state.server?.readOnly) return `${state.server.device?.name} is open read-only.`;
  const isAtTop = state.folder?.uploadObjection === 'Open a storage first.';
  return isAtTop && names.length > state.route.names.length ? undefined : state.folder?.uploadObjection;
}

function objectionToChanging(items: Item[]): string | undefined {
  const isStorage = ({ key }: Item): boolean =>
    state.server?.storages.some(({ path }) => path && keyOf(path) === key) === true;
  return items.some(isStorage) ? 'A whole storage cannot be changed.' : objectionToAdding([...state.route.names, '']);
}

export function open(item: Item): void {
  if (isFolder(item)) go({ names: item.names });
  else showInViewer(item.key);
}

export function download(items: Item[]): void {
  const [only] = items;
  if (only && items.length === 1 && !isFolder(only)) saveAs(urlOf(only.names), only.name);
  else void downloadZip(items);
}

export function relocate(verb: 'move' | 'copy', items: Item[], folder: Names): void {
  const objection = objectionToAdding(folder);
  const inside = items.find(({ key }) => `${keyOf(folder)}/`.startsWith(`${key}/`));
  const moving = items.filter(({ names }) => verb === 'copy' || keyOf(names.slice(0, -1)) !== keyOf(folder));
  if (objection && keyOf(folder) === keyOf(state.route.names)) tell(objection);
  else if (inside) tell(`"${inside.name}" cannot go into itself.`);
  else if (moving.length > 0) addBatch(verb, folder, relocationSteps(moving, folder));
}

export function putOnClipboard(verb: 'move' | 'copy'): void {
  const items = selectedItems();
  if (items.length === 0) return;
  update({ clipboard: { verb, items } });
  tell(`Open a folder and paste, to ${verb} ${count(items.length, 'item')} there.`);
}

export function paste(): void {
  const { clipboard, route } = state;
  if (!clipboard || route.screen !== 'files') return;
  relocate(clipboard.verb, clipboard.items, route.names);
  if (clipboard.verb === 'move') update({ clipboard: undefined });
}

export function selectionCommands(): Record<'download' | 'rename' | 'move' | 'copy' | 'delete', Command> {
  const items = selectedItems();
  const [item] = items;
  const nothing = item ? undefined : 'Nothing is selected.';
  const objection = nothing ?? objectionToChanging(items);
  // An iPhone takes no files, and still deletes.
  const deletes = item && isReady() && state.folder?.canDelete && state.route.screen === 'files';
  return {
    download: { label: 'Download', icon: 'download', objection: nothing, run: () => download(items) },
    rename: {
      label: 'Rename',
      icon: 'rename',
      objection: objection ?? (items.length > 1 ? 'Select one item to rename.' : undefined),
      run: () => item && update({ dialog: { kind: 'rename', item } }),
    },
    move: { label: 'Move', icon: 'move', objection, run: () => update({ dialog: { kind: 'move', items } }) },
    copy: { label: 'Copy', icon: 'copy', objection, run: () => update({ dialog: { kind: 'copy', items } }) },
    delete: {
      label: 'Delete',
      icon: 'delete',
      objection: deletes ? undefined : objection,
      run: () => update({ dialog: { kind: 'delete', items } }),
    },
  };
}

export function newFolderCommand(): Command {
  return {
    label: 'New folder',
    icon: 'new-folder',
    objection: objectionToAdding(),
    run: () => update({ dialog: { kind: 'new-folder' } }),
  };
}

export function menuCommands(): Command[] {
  const [item, second] = selectedItems();
  const { clipboard, route } = state;
  if (!item && route.screen !== 'files') return [];
  if (!item)
    return [
      newFolderCommand(),
      {
        label: 'Paste',
        icon: 'paste',
        objection: clipboard ? objectionToAdding() : 'Nothing has been copied.',
        run: paste,
      },
    ];
  const reveal = (): void => go({ names: item.names.slice(0, -1) }, { focus: item.key });
  const canReveal = route.screen === 'search' && !second;
  return [
    ...(canReveal ? [{ label: 'Show in folder', icon: 'folder' as const, run: reveal }] : []),
    ...Object.values(selectionCommands()),
  ];
}

export function runCommand(command: Command): void {
  update({ menu: undefined });
  if (command.objection) tell(command.objection);
  else command.run();
}
