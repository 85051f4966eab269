// Adds the files of one shot to a library, under names that share one suffix.
import { join } from 'node:path';
import { fold } from '../../helpers/text';
import type { Job } from '../../transfer/job/job';
import type { ShotDate } from '../dating';
import { shiftedWall } from '../record';
import type { MediaFile } from '../shots';
import type { FetchedFile } from '../stages';
import type { Layout } from './layout';
import type { IncomingFile, Library, Target } from './library';
import type { ShotSuffixes } from './shot-suffixes';

export interface Naming {
  layout: Layout;
  suffixes: ShotSuffixes;
  device: string;
  /** The device's model, for a file that names no camera. */
  model: string;
}

interface ShotFacts extends ShotDate {
  /** The shot's first file. It gives `{folder}` to all, and `{kind}` to the sidecars. */
  lead: MediaFile;
  number?: number;
}

function folderNameOf({ object: { path, name } }: MediaFile): string {
  return (
    path
      .slice(0, -name.length - 1)
      .split('/')
      .at(-1) ?? ''
  );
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
      const isNeeded = !target.isThere && !item.incoming.isElsewhere;
      if (isNeeded && !data) library.reserve(target);
      if (isNeeded && data && !(await library.put(target, data, how))) break;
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
      wall: shiftedWall(shot),
      seq: shot.seq,
      folder: folderNameOf(shot.lead),
      fileName: file.object.name,
      model: shot.model ?? model,
      serial: shot.serial,
      device,
    };
    const names = layout.namesFor({ ...values, kind: isSidecar ? shot.lead.kind : file.kind }, library.rules);
    return {
      file,
      incoming: { names, size: file.size, data: file.data, isSidecar, isElsewhere: file.found !== undefined },
    };
  });
  const paths = items.map(({ incoming }) => join(library.root, ...incoming.names));
  const preferred = shot.number ?? (await suffixes.numberFor(shot, paths));
  for await (const stored of storeTogether(library, items, preferred, 'move', options.signal)) {
    if (!stored[1].isThere && !stored[0].file.found) suffixes.add(stored[1].path);
    yield stored;
  }
}
