// What ls and find share: the long form, and the order.
import { noValueFor } from '../../helpers/option-values';
import { dayText, formatSize, twoDigits } from '../../helpers/text';
import { isContainer, type ObjectInfo } from '../../operations/objects/description';
import type { OptionSpec } from '../command';
import type { Runtime } from '../runtime';
import { objectName, showObjects } from './objects';

const MEASURES = {
  size: ({ size }: ObjectInfo): number => size ?? -1,
  time: ({ modified }: ObjectInfo): number => modified?.getTime() ?? Number.MIN_SAFE_INTEGER,
} as const;

export interface ListingFlags {
  long?: boolean;
  humanReadable?: boolean;
  sort?: keyof typeof MEASURES | 'name';
}

function parseOrder(text: string): string {
  if (/^(name|size|time)$/i.test(text)) return text.toLowerCase();
  throw noValueFor('--sort', text, 'name, size or time');
}

export const LISTING_OPTIONS: OptionSpec[] = [
  { flags: '-l, --long', help: 'add the kind, the size in bytes and the time' },
  { flags: '-H, --human-readable', help: 'as --long, with sizes such as 3.2 MiB' },
  {
    flags: '--sort <order>',
    help: 'by name (the default), size (largest first) or time (newest first)',
    parse: parseOrder,
  },
];

/** In local time, to the minute. */
function timeText(date: Date | null): string {
  return date ? `${dayText(date)} ${twoDigits(date.getHours())}:${twoDigits(date.getMinutes())}` : '-';
}

function longColumns({ kind, size, modified }: ObjectInfo, isReadable: boolean | undefined): string {
  const sizeText = size === null ? (kind === 'file' ? '?' : '-') : isReadable ? formatSize(size) : String(size);
  return `${kind.padEnd(7)} ${sizeText.padStart(11)}  ${timeText(modified).padEnd(16)}  `;
}

async function* descending(
  objects: AsyncIterable<ObjectInfo>,
  measure: (object: ObjectInfo) => number,
): AsyncGenerator<ObjectInfo> {
  const all: ObjectInfo[] = [];
  for await (const object of objects) all.push(object);
  yield* all.sort((a, b) => measure(b) - measure(a));
}

export function showListing(
  runtime: Runtime,
  objects: AsyncIterable<ObjectInfo>,
  shown: 'name' | 'path',
  { long, humanReadable, sort = 'name' }: ListingFlags,
): Promise<void> {
  return showObjects(runtime, sort === 'name' ? objects : descending(objects, MEASURES[sort]), (object) => {
    const columns = long || humanReadable ? longColumns(object, humanReadable) : '';
    return columns + objectName(object, object[shown] + (isContainer(object) ? '/' : ''));
  });
}
