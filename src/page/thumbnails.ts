// A device does one thing at a time, so only a few pictures load at once, and none that has scrolled away.
import type { EntryView } from '../serve/folder-view';
import { element, urlOf } from './dom';

const AT_ONCE = 3;
/** Where the device has no thumbnail, a picture that browsers can show stands in, up to this size. */
const LARGEST_STAND_IN: number = 16 << 20;
const SHOWN_TYPES: RegExp = /^image\/(jpeg|png|gif|webp|avif|bmp|svg\+xml)$/;

const waiting: [frame: HTMLElement, entry: EntryView][] = [];
let loading: number = 0;

function imageAt(url: string): Promise<HTMLImageElement | undefined> {
  return new Promise((resolve) => {
    const image = element('img', { alt: '', decoding: 'async', draggable: false, src: url });
    image.onload = () => resolve(image);
    image.onerror = () => resolve(undefined);
  });
}

async function load(frame: HTMLElement, entry: EntryView): Promise<void> {
  const canStandIn = SHOWN_TYPES.test(entry.type) && (entry.size ?? Infinity) <= LARGEST_STAND_IN;
  const own = await imageAt(`${urlOf(entry)}?thumbnail`);
  const image = own ?? (canStandIn && frame.isConnected ? await imageAt(urlOf(entry)) : undefined);
  if (image) frame.append(image);
}

function loadNext(): void {
  while (loading < AT_ONCE && waiting.length > 0) {
    const [frame, entry] = waiting.shift() as (typeof waiting)[number];
    if (!frame.isConnected) continue;
    loading++;
    void load(frame, entry).finally(() => {
      loading--;
      loadNext();
    });
  }
}

export function showThumbnail(frame: HTMLElement, entry: EntryView): void {
  waiting.push([frame, entry]);
  queueMicrotask(loadNext);
}
