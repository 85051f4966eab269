import type { Device } from '../api/device';
import { ROOT } from '../api/objects/description';
import { listOf } from '../helpers/group-by';
import { count } from '../helpers/text';
import { breathe } from '../helpers/timing';
import { isWithin } from '../host/files';
import { readOnlyError } from '../protocol/dispatch';
import { unlessRefused, WpdError } from '../protocol/errors';
import { asString } from '../protocol/values';
import { findMedia } from './import/find-media';
import { Importer, type Setting } from './import/importer';
import { Layout } from './import/layout';
import { Library } from './import/library';
import { markImported } from './import/mark';
import { hasTellingTime, Memory } from './import/memory';
import type { ImportOptions, MediaImportSummary } from './import/options';
import { ImportRecord } from './import/record';
import type { Shot } from './import/shots';
import { Staging } from './import/staging';
import { Job } from './job/job';
import { freeSpaceIn } from './local/local-tree';
import { requireSpace } from './plan/execute';

/** Refuses what is wrong whatever the device, so that a watch can do so before it waits. */
export function checkImport(
  destination: string,
  options: ImportOptions,
): { layout: Layout; library: Library; backup?: Library } {
  const layout = new Layout(options.layout);
  const library = new Library(destination);
  const backup = options.backup === undefined ? undefined : new Library(options.backup);
  if (options.markImported && (options.move || backup))
    throw new WpdError('usage', '--mark-imported copies nothing, so it cannot go with --move or --backup');
  if (backup?.root === library.root)
    throw new WpdError('usage', '--backup is the destination itself', {
      advice: 'Choose another folder, best on another disk.',
    });
  return { layout, library, backup };
}

function checkDevice(
  { connection: { hostFolder }, readOnly }: Device,
  roots: string[],
  { move, dryRun }: ImportOptions,
): void {
  const inside = hostFolder && roots.find((root) => isWithin(hostFolder, root));
  if (inside)
    throw new WpdError('usage', `${inside} lies in the device's own folder`, {
      advice: 'Choose a folder apart from it.',
    });
  if (move && readOnly && !dryRun) throw readOnlyError();
}

async function importShots(setting: Setting, shots: Shot[]): Promise<void> {
  const { job, memory } = setting;
  const importer = new Importer(setting);
  const open: Shot[] = [];
  for (const shot of shots) {
    const isDone = !job.options.move && shot.every(({ object }) => memory.known(object));
    if (!isDone) open.push(shot);
    for (const file of shot) {
      const earlier = memory.known(file.object);
      if (earlier && isDone) importer.skipAsImported(file.object.path, earlier);
      if (earlier?.shot && file === shot[0]) importer.dating.learnFrom(file, earlier.shot);
    }
  }
  // Clips come last, since the photos around them help to date them.
  const isClip = ([lead]: Shot): boolean => lead?.kind === 'video';
  for (const shot of [...open.filter((each) => !isClip(each)), ...open.filter(isClip)]) {
    await importer.importShot(shot);
    await breathe();
  }
  if (importer.unmatched > 0)
    job.warn(
      `Kept ${count(importer.unmatched, 'file')} on the device, imported earlier but no longer in the library unchanged; --again fetches them anew`,
    );
  if (job.options.dryRun && job.summary.copied.length > 0)
    job.warn("A dry run reads no file, so these dates are only the device's; a file's own date may put it elsewhere");
}

/** Files a device's new photos and videos under `destination`, by the date on which they were taken. */
export async function importMedia(
  device: Device,
  destination: string,
  options: ImportOptions = {},
): Promise<MediaImportSummary> {
  const job = new Job(device, { ...options, backup: undefined });
  const summary = Object.assign(job.summary, { left: 0, hiddenFolders: 0 }) as MediaImportSummary;
  await job.run(async () => {
    const { layout, library, backup } = checkImport(destination, options);
    const libraries = backup ? [library, backup] : [library];
    checkDevice(
      device,
      libraries.map(({ root }) => root),
      options,
    );
    const { shots, ...counts } = await findMedia(job, listOf(options.from ?? []));
    Object.assign(summary, counts);

    const { info } = device;
    const values = (await unlessRefused(device.getProperties(ROOT, { signal: options.signal }))) ?? {};
    const objects = shots.flatMap((shot) => shot.map(({ object }) => object));
    const record = new ImportRecord(library.root);
    const serial = asString(values.WPD_DEVICE_SERIAL_NUMBER) || (info.serial ?? info.id);
    const memory = new Memory(serial, objects, options.again ? undefined : record);
    const unknown = objects.filter((object) => !memory.known(object));
    const toRead = options.markImported ? unknown.filter((object) => !hasTellingTime(object)) : unknown;
    const sizeOf = (files: typeof objects): number => files.reduce((sum, { size }) => sum + (size ?? 0), 0);
    Object.assign(job.progress, { filesTotal: toRead.length, bytesTotal: sizeOf(toRead) });
    // With --again, and for a file that may be known, most of what is read is not kept.
    const needed =
      options.again || options.markImported ? 0 : sizeOf(unknown.filter((object) => !memory.mayKnow(object)));
    for (const { base } of libraries) requireSpace(needed, freeSpaceIn(base));

    if (!options.dryRun) for (const each of libraries) each.make();
    const staging = options.dryRun ? undefined : new Staging(job, library.root, toRead);
    const naming = {
      layout,
      device: info.name,
      model: asString(values.WPD_DEVICE_MODEL) || info.description || 'unknown',
    };
    const setting = { job, library, backup, naming, record, memory, staging };
    try {
      await (options.markImported ? markImported(setting, unknown) : importShots(setting, shots));
    } finally {
      staging?.close();
    }
  });
  return summary;
}
