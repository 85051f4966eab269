// Selecting by dragging a rectangle over the list.
import { useState } from 'preact/hooks';
import { shownItems } from '../../model/items';
import { selectOnly } from '../../model/selection';
import { state, update } from '../../model/store';
import { indexesIn, type Geometry, type Rectangle } from './geometry';

export function useRubberBand(geometry: Geometry): [Rectangle | undefined, (event: PointerEvent) => void] {
  const [band, setBand] = useState<Rectangle>();
  const begin = (down: PointerEvent): void => {
    const list = down.currentTarget as HTMLElement;
    const box = list.getBoundingClientRect();
    const isOnScrollbar = down.clientX - box.left >= list.clientWidth;
    if (down.button !== 0 || isOnScrollbar || (down.target as Element).closest('.item')) return;
    const before = down.ctrlKey || down.metaKey || down.shiftKey ? [...state.selection] : [];
    if (before.length === 0) selectOnly(undefined);
    if (down.pointerType !== 'mouse') return;
    const [x, y] = [down.clientX - box.left, down.clientY - box.top + list.scrollTop];
    list.setPointerCapture(down.pointerId);
    list.onpointermove = ({ clientX, clientY }) => {
      list.scrollBy(0, Math.max(0, clientY - box.bottom) - Math.max(0, box.top - clientY));
      const toX = Math.max(0, Math.min(list.clientWidth - 1, clientX - box.left));
      const toY = Math.max(0, Math.min(list.clientHeight - 1, clientY - box.top)) + list.scrollTop;
      const area = {
        left: Math.min(x, toX),
        top: Math.min(y, toY),
        width: Math.abs(toX - x),
        height: Math.abs(toY - y),
      };
      const items = shownItems();
      setBand(area);
      update({
        selection: new Set([
          ...before,
          ...indexesIn(geometry, area, items.length).map((index) => items[index]?.key ?? ''),
        ]),
      });
    };
    list.onlostpointercapture = () => {
      list.onpointermove = null;
      setBand(undefined);
    };
  };
  return [band, begin];
}
