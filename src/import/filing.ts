// Adds the files of one shot to a library, under names that share one suffix.
import { join } from 'node:path';
import { fold } from '../helpers/text';
import type { Job } from '../transfer/job/job';
import type { ShotDate } from './dating';
import type { Layout } from './layout';
import type { IncomingFile, Library, Target } from './library';
import type { ShotSuffixes } from './shot-suffixes';
import type { MediaFile } from './shots';
import type { FetchedFile } from './stages';

export interface Naming {
  layout: Layout;
  suffixes: ShotSuffixes;
  device: string;
  /** The device's model, for a file that names no camera. */
  model: string;
}

interface ShotFacts extends ShotDate {
  /** The kind of the shot's first file, which its sidecars take for `{kind}`. */
  leadKind: MediaFile['kind'];
  number?: number;
}

/** A layout, or a device that holds twins, may give two files one name. The second waits for the next round. */
function firstRound<Item extends { incoming: IncomingFile }>(items: Item[]): Item[] {
  const seen = new Set<string>();
  return items.filter(({ incoming }) => seen.size < seen.add(fold(incoming.names.join('/'))).size);
}

/** Yields each item as soon as it is stored, with the suffix that the shot got. */
export async function* storeTogether<Item extends { incoming: IncomingFile }>(
  library: Library,
  items: Item[],
  preferred: number | undefined,
  how: 'move' | 'copy',
  signal: AbortSignal | undefined,
): AsyncGenerator<[item: Item, target: Target, number: number]> {
  for (let waiting = items; waiting.length > 0;) {
    const round = firstRound(waiting);
    const { number, targets } = await library.chooseTargets(
      round.map(({ incoming }) => incoming),
      preferred,
      signal,
    );
    for (const [index, item] of round.entries()) {
      const target = targets[index] as Target;
      const { data } = item.incoming;
      if (!target.isThere && !data) library.reserve(target);
      if (!target.isThere && data && !(await library.put(target, data, how))) break;
      waiting = waiting.filter((other) => other !== item);
      preferred = number;
      yield [item, target, number];
    }
  }
}

/** Moves fetched files into the library, under the names that the layout gives them. */
export async function* fileShot<File extends FetchedFile>(
  { options }: Job,
  library: Library,
  { layout, suffixes, device, model }: Naming,
  shot: ShotFacts,
  files: File[],
): AsyncGenerator<[item: { file: File }, target: Target, number: number]> {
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
    return { file, incoming: { names, size: file.size, data: file.data, isSidecar } };
  });
  const paths = items.map(({ incoming }) => join(library.root, ...incoming.names));
  const preferred = shot.number ?? (await suffixes.numberFor(shot, paths));
  for await (const stored of storeTogether(library, items, preferred, 'move', options.signal)) {
    if (!stored[1].isThere) suffixes.add(stored[1].path);
    yield stored;
  }
}
