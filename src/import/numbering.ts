// Gives shots their numbers for `{seq}`: in the order in which they were taken, going on where the library left off.
import { existsSync } from 'node:fs';
import type { LocalEntry } from '../files/local/entries';
import { Queue } from '../operations/connection/queue';
import { pathBelowRoot } from './contents/known-files';
import { walkFiles } from './contents/walk-files';
import type { ImportContext } from './context';
import { shiftedWall } from './record';
import { byTimeTaken, type DatedShot } from './stages';

/** Devices that are imported side by side take turns, so that no number is given twice. */
const turns: Map<string, Queue> = new Map();

/** The record also knows the shots that were deleted since. Without it, the names of the files tell. */
export async function lastNumber({
  job,
  record,
  library,
  naming,
}: Pick<ImportContext, 'job' | 'record' | 'library' | 'naming'>): Promise<number> {
  let last = 0;
  record.readAll(({ shot }) => (last = Math.max(last, shot?.seq ?? 0)));
  if (last > 0 || !existsSync(library.root)) return last;
  const onFile = ({ name }: LocalEntry, folder: string): void =>
    void (last = Math.max(last, naming.layout.seqIn(folder + name) ?? 0));
  await walkFiles(library.root, { signal: job.options.signal, onFile, onProblem: () => undefined });
  return last;
}

/** Calls `store` with each shot, numbered if it adds a file to the library. */
export async function numberShots(
  context: ImportContext,
  shots: DatedShot[],
  store: (shot: DatedShot) => Promise<void>,
): Promise<void> {
  const { job, library, naming } = context;
  if (shots.length === 0) return;
  const turn = turns.get(library.root) ?? new Queue();
  turns.set(library.root, turn);
  await turn.acquire(job.options.signal);
  try {
    let last = await lastNumber(context);
    for (const shot of shots.toSorted(byTimeTaken)) {
      const { files, date } = shot;
      // An interrupted run may have filed part of the shot, and not recorded it.
      const filed = files.find(({ found }) => found?.root === library.root)?.found;
      let seq = date.seq ?? (filed && naming.layout.seqIn(pathBelowRoot(filed)));
      const addsFile = files.some(({ earlier, found }) => !earlier && !found);
      if (seq === undefined && addsFile && naming.layout.usesSeq(shiftedWall(date) !== undefined)) seq = last + 1;
      if (seq === last + 1) last++;
      await store({ ...shot, date: { ...date, seq } });
    }
  } finally {
    turn.release();
  }
}
