import type { JSX } from 'preact';
import { open } from '../../model/commands';
import { isFolder, kindOf } from '../../model/items';
import { click, toggle } from '../../model/selection';
import { state, type Item } from '../../model/store';
import { thumbnailOf } from '../../model/thumbnails';
import { dateText, sizeText, typeText } from '../format';
import { Icon } from '../icon';
import { Name } from '../parts';
import { dropHandlers, isDropTarget, startDrag } from './drag';
import { topOf, type Geometry } from './geometry';

interface Props {
  item: Item;
  index: number;
  count: number;
  geometry: Geometry;
}

export function FileItem({ item, index, count, geometry }: Props): JSX.Element {
  const { key, names } = item;
  const { columns, width, height, padding } = geometry;
  const { selection, focus, layout, route, clipboard, server } = state;
  const thumbnail = thumbnailOf(item);
  const kind = kindOf(item);
  const isStorage = names.length === 1 && server?.storages.some(({ path }) => path?.[0] === item.name);
  const onClick = (event: MouseEvent): void => {
    const isTouch = (event as PointerEvent).pointerType === 'touch';
    if ((event.target as Element).closest('.tick') || (isTouch && selection.size > 1)) toggle(key);
    else if (isTouch) open(item);
    else click(key, event);
  };
  const place = route.screen === 'search' ? names.slice(0, -1).join('/') : undefined;
  const isCut = clipboard?.verb === 'move' && clipboard.items.some((each) => each.key === key);
  return (
    <div
      id={`item-${index}`}
      role="option"
      aria-selected={selection.has(key)}
      aria-setsize={count}
      aria-posinset={index + 1}
      class={['item', key === focus && 'focused', isFolder(item) && isDropTarget(names) && 'target', isCut && 'cut']
        .filter(Boolean)
        .join(' ')}
      style={{
        left: `${padding + (index % columns) * width}px`,
        top: `${topOf(geometry, index)}px`,
        width: `${width}px`,
        height: `${height}px`,
      }}
      data-key={key}
      draggable
      onClick={onClick}
      onDblClick={(event) => !(event.target as Element).closest('.tick') && open(item)}
      onDragStart={(event) => startDrag(event, item)}
      {...(isFolder(item) && dropHandlers(names))}
    >
      <span class="tick">
        <Icon name="check" />
      </span>
      <span class={`picture ${kind}`}>
        {thumbnail ? <img src={thumbnail} alt="" draggable={false} /> : <Icon name={isStorage ? 'storage' : kind} />}
        {thumbnail && kind === 'video' && <Icon name="video" />}
      </span>
      <Name text={item.name} />
      {layout === 'grid' && isFolder(item) && <span class="unseen">Folder</span>}
      {layout === 'list' && [
        <span class="cell modified">{dateText(item.modified)}</span>,
        <span class="cell size">{sizeText(item.size)}</span>,
        <span class="cell type">{place === undefined ? typeText(item) : <Name text={place} end={12} />}</span>,
      ]}
    </div>
  );
}
