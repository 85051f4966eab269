// Gives the files of one shot their places in a library.
import { join } from 'node:path';
import { fold } from '../helpers/text';
import type { Job } from '../transfer/job/job';
import type { ShotDate } from './dating';
import type { Layout } from './layout';
import type { Arrival, Library, Place } from './library';
import type { ShotSuffixes } from './shot-suffixes';
import type { MediaFile } from './shots';

export interface Parcel extends MediaFile {
  size: number | null;
  /** A local file with its contents; none in a dry run. */
  data?: string;
}

export interface Naming {
  layout: Layout;
  suffixes: ShotSuffixes;
  device: string;
  /** For a file that names no camera. */
  model: string;
}

interface ShotFacts extends ShotDate {
  /** Under which a sidecar is filed. */
  leadKind: MediaFile['kind'];
  number?: number;
}

/** A layout, or a device that holds twins, may give two files one name. The second waits for the next round. */
function firstRound<Item extends { arrival: Arrival }>(items: Item[]): Item[] {
  const seen = new Set<string>();
  return items.filter(({ arrival }) => seen.size < seen.add(fold(arrival.names.join('/'))).size);
}

/** Yields each item as soon as it has its place, with the number that the shot got. */
export async function* placeTogether<Item extends { arrival: Arrival }>(
  library: Library,
  items: Item[],
  preferred: number | undefined,
  how: 'move' | 'copy',
  signal: AbortSignal | undefined,
): AsyncGenerator<[item: Item, place: Place, number: number]> {
  for (let waiting = items; waiting.length > 0;) {
    const round = firstRound(waiting);
    const { number, places } = await library.placesFor(
      round.map(({ arrival }) => arrival),
      preferred,
      signal,
    );
    for (const [index, item] of round.entries()) {
      const place = places[index] as Place;
      const { data } = item.arrival;
      if (!place.isThere && !data) library.reserve(place);
      if (!place.isThere && data && !(await library.put(place, data, how))) break;
      waiting = waiting.filter((other) => other !== item);
      preferred = number;
      yield [item, place, number];
    }
  }
}

/** Moves fetched files into the library, under the names that the layout gives them. */
export async function* fileShot<File extends Parcel>(
  { options }: Job,
  library: Library,
  { layout, suffixes, device, model }: Naming,
  shot: ShotFacts,
  files: File[],
): AsyncGenerator<[item: { file: File }, place: Place, number: number]> {
  const items = files.map((file) => {
    const isSidecar = file.kind === 'sidecar';
    const values = {
      wall: shot.wall,
      fileName: file.object.name,
      model: shot.model ?? model,
      serial: shot.serial,
      device,
    };
    const names = layout.namesFor({ ...values, kind: isSidecar ? shot.leadKind : file.kind }, library.rules);
    return { file, arrival: { names, size: file.size, data: file.data, isSidecar } };
  });
  const paths = items.map(({ arrival }) => join(library.root, ...arrival.names));
  const preferred = shot.number ?? (await suffixes.numberFor(shot, paths));
  for await (const placed of placeTogether(library, items, preferred, 'move', options.signal)) {
    if (!placed[1].isThere) suffixes.add(placed[1].path);
    yield placed;
  }
}
