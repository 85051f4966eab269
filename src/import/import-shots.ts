// Takes the shots of one import through its steps, in the right order.
import { yieldToEventLoop } from '../helpers/timing';
import type { ObjectInfo } from '../operations/objects/description';
import type { ImportContext } from './context';
import { Freeing } from './freeing/freeing';
import { Importer } from './importer';
import { numberShots } from './numbering';
import type { Shot } from './shots';
import type { DatedShot } from './stages';

/** Reports the shots that need no work, and returns the others. */
function pendingShots({ options, history }: ImportContext, importer: Importer, shots: Shot[]): Shot[] {
  const pending: Shot[] = [];
  for (const shot of shots) {
    const isDone = !options.move && shot.every(({ object }) => history.known(object));
    if (!isDone) pending.push(shot);
    for (const file of shot) {
      const earlier = history.known(file.object);
      if (earlier && isDone) importer.skipAsImported(file.object.path, earlier);
      if (earlier?.shot && file === shot[0]) importer.dating.learnFrom(file, earlier.shot);
    }
  }
  // Clips come last, since the photos around them help to date them.
  const isClip = ([lead]: Shot): boolean => lead?.kind === 'video';
  return [...pending.filter((each) => !isClip(each)), ...pending.filter(isClip)];
}

/** `incomplete` holds the files of the shots from which a filter has left a file out. */
export async function importShots(context: ImportContext, shots: Shot[], incomplete: Set<ObjectInfo>): Promise<void> {
  const { job, options, naming } = context;
  const importer = new Importer(context);
  const freeing = options.move ? new Freeing(context) : undefined;
  // Numbers follow the order in which the shots were taken, so all must be fetched and dated before the first is filed.
  const isNumbered = naming.layout.usesSeq();
  const toNumber: DatedShot[] = [];
  const store = async (shot: DatedShot): Promise<void> => {
    const stored = await importer.store(shot);
    if (stored) await freeing?.consider(stored, !isNumbered);
    await yieldToEventLoop();
  };
  try {
    const pending = pendingShots(context, importer, shots);
    for (const [index, shot] of pending.entries()) {
      const lacksFile = shot.some(({ object }) => incomplete.has(object));
      for (const dated of await importer.fetchAndDate(shot, lacksFile, pending[index + 1]))
        if (isNumbered) toNumber.push(dated);
        else await store(dated);
      await yieldToEventLoop();
    }
    await numberShots(context, toNumber, store);
  } finally {
    // What was fetched and not filed stays in the staging folder, for the next run to resume.
    for (const { files } of toNumber) for (const { staged } of files) staged?.part.close();
  }
  await freeing?.finish(shots.flatMap((shot) => shot.map(({ object }) => object)));
  if (options.dryRun && job.summary.copied.length > 0)
    job.warn(
      "A dry run reads no file, so dates are only the device's or names'; a file's own date may put it elsewhere",
    );
}
