// Dropping files from the computer, and dragging items onto a folder.
import { relocate } from '../../model/commands';
import { selectedItems } from '../../model/items';
import { selectOnly } from '../../model/selection';
import { keyOf, state, update, type Item, type Names } from '../../model/store';
import { uploadDropped } from '../../transfers/uploads';

const OWN_TYPE = 'application/x-wpd-items';

let dragged: Item[] = [];
let leaveTimer: number | undefined;

export function startDrag(event: DragEvent, item: Item): void {
  if (!state.selection.has(item.key)) selectOnly(item.key);
  dragged = selectedItems();
  event.dataTransfer?.setData(OWN_TYPE, '');
}

export function isDropTarget(names: Names): boolean {
  return state.dropTarget !== undefined && keyOf(state.dropTarget) === keyOf(names);
}

export function dropHandlers(folder: Names): { onDragOver(event: DragEvent): void; onDrop(event: DragEvent): void } {
  const kindOf = ({ dataTransfer }: DragEvent): 'files' | 'items' | undefined => {
    if (dataTransfer?.types.includes(OWN_TYPE))
      return dragged.some(({ key }) => key === keyOf(folder)) ? undefined : 'items';
    return dataTransfer?.types.includes('Files') ? 'files' : undefined;
  };
  const take = (event: DragEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    clearTimeout(leaveTimer);
  };
  return {
    onDragOver(event) {
      const kind = kindOf(event);
      if (!kind || (kind === 'items' && keyOf(folder) === keyOf(state.route.names))) return;
      take(event);
      if (event.dataTransfer)
        event.dataTransfer.dropEffect = kind === 'files' || event.ctrlKey || event.altKey ? 'copy' : 'move';
      if (!isDropTarget(folder)) update({ dropTarget: folder });
      // Browsers repeat this event while the drag lasts, and do not always say when it has left.
      leaveTimer = setTimeout(() => update({ dropTarget: undefined }), 700);
    },
    onDrop(event) {
      const kind = kindOf(event);
      if (!kind) return;
      take(event);
      update({ dropTarget: undefined });
      if (kind === 'files') void uploadDropped([...(event.dataTransfer?.items ?? [])], folder);
      else relocate(event.ctrlKey || event.altKey ? 'copy' : 'move', dragged.splice(0), folder);
    },
  };
}
