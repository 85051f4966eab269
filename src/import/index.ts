import type { Device } from '../api/device';
import type { DeviceTree } from '../files/device/device-tree';
import { freeSpaceIn } from '../files/local/entries';
import { isInDeviceFolder, requireOffDevice } from '../files/proof/independent-copy';
import { listOf } from '../helpers/group-by';
import { count } from '../helpers/text';
import { yieldToEventLoop } from '../helpers/timing';
import { ROOT } from '../operations/objects/description';
import { readOnlyError } from '../protocol/dispatch';
import { unlessRefused, WpdError } from '../protocol/errors';
import { asString } from '../protocol/values';
import { Job } from '../transfer/job/job';
import { requireSpace } from '../transfer/plan/execute';
import { Backup } from './backup';
import type { ImportContext } from './context';
import { findMedia } from './find-media';
import { Originals } from './freeing/originals';
import { hasReliableTime, ImportHistory } from './history';
import { Importer } from './importer';
import { Layout } from './layout';
import { Library } from './library';
import { markImported } from './mark';
import type { ImportOptions, MediaImportSummary } from './options';
import { ImportRecord } from './record';
import { ShotSuffixes } from './shot-suffixes';
import type { Shot } from './shots';
import { Staging } from './staging';

/** Refuses what is wrong whatever the device, so that a watch can do so before it waits. */
export function checkImport(
  destination: string,
  options: ImportOptions,
): { layout: Layout; library: Library; backupFolders: Library[] } {
  const layout = new Layout(options.layout);
  const library = new Library(destination);
  const named = listOf(options.backup ?? []).map((path) => new Library(path));
  const backupFolders = [...new Map(named.map((folder) => [folder.root, folder])).values()];
  if (options.markImported && (options.move || named.length > 0))
    throw new WpdError('usage', '--mark-imported copies nothing, so it cannot go with --move or --backup');
  if (options.newBackup && named.length === 0)
    throw new WpdError('usage', '--new-backup names no folder', { advice: 'Give it together with --backup FOLDER.' });
  if (named.some(({ root }) => root === library.root))
    throw new WpdError('usage', '--backup is the destination itself', {
      advice: 'Choose another folder, best on another disk.',
    });
  return { layout, library, backupFolders };
}

function checkDevice(job: Job, device: Device, tree: DeviceTree, folders: Library[]): void {
  const { move, dryRun } = job.options;
  // While the originals stay, the drive of another device is as good a place as any.
  for (const { root } of folders) if (move || isInDeviceFolder(tree, root)) requireOffDevice(tree, root);
  if (move && device.readOnly && !dryRun) throw readOnlyError();
}

async function importShots(context: ImportContext, shots: Shot[]): Promise<void> {
  const { job, history } = context;
  const importer = new Importer(context);
  const originals = new Originals(context);
  const pending: Shot[] = [];
  for (const shot of shots) {
    const isDone = !job.options.move && shot.every(({ object }) => history.known(object));
    if (!isDone) pending.push(shot);
    for (const file of shot) {
      const earlier = history.known(file.object);
      if (earlier && isDone) importer.skipAsImported(file.object.path, earlier);
      if (earlier?.shot && file === shot[0]) importer.dating.learnFrom(file, earlier.shot);
    }
  }
  // Clips come last, since the photos around them help to date them.
  const isClip = ([lead]: Shot): boolean => lead?.kind === 'video';
  for (const shot of [...pending.filter((each) => !isClip(each)), ...pending.filter(isClip)]) {
    for (const dated of await importer.fetchAndDate(shot)) {
      const stored = await importer.store(dated);
      if (stored && job.options.move) await originals.remove(stored);
    }
    await yieldToEventLoop();
  }
  if (originals.unmatched > 0)
    job.warn(
      `Kept ${count(originals.unmatched, 'file')} on the device, imported earlier but no longer in the library unchanged; --again fetches them anew`,
    );
  if (job.options.dryRun && job.summary.copied.length > 0)
    job.warn(
      "A dry run reads no file, so dates are only the device's or names'; a file's own date may put it elsewhere",
    );
}

/** Files a device's new photos and videos under `destination`, by the date on which they were taken. */
export async function importMedia(
  device: Device,
  destination: string,
  options: ImportOptions = {},
): Promise<MediaImportSummary> {
  const job = new Job({ ...options, backup: undefined });
  const summary = Object.assign(job.summary, { left: 0, hiddenFolders: 0 }) as MediaImportSummary;
  await job.run(async () => {
    const { layout, library, backupFolders } = checkImport(destination, options);
    const libraries = [library, ...backupFolders];
    const tree = device.tree({ signal: job.options.signal });
    checkDevice(job, device, tree, libraries);
    const record = new ImportRecord(library.root, (warning) => job.warn(warning));
    const backups = backupFolders.map((folder) => new Backup(job, folder, library, record));
    for (const backup of backups) backup.findMissing(options.newBackup === true);
    if (backups.length > 0) summary.backups = backups.map((backup) => backup.summary);
    const { shots, ...counts } = await findMedia(job, tree, listOf(options.from ?? []));
    Object.assign(summary, counts);

    const { info } = device;
    const values = (await unlessRefused(device.getProperties(ROOT, { signal: options.signal }))) ?? {};
    const objects = shots.flatMap((shot) => shot.map(({ object }) => object));
    const serial = asString(values.WPD_DEVICE_SERIAL_NUMBER) || (info.serial ?? info.id);
    const history = new ImportHistory(serial, objects, options.again ? undefined : record);
    const unknown = objects.filter((object) => !history.known(object));
    const toRead = options.markImported ? unknown.filter((object) => !hasReliableTime(object)) : unknown;
    const sizeOf = (files: typeof objects): number => files.reduce((sum, { size }) => sum + (size ?? 0), 0);
    Object.assign(job.progress, { filesTotal: toRead.length, bytesTotal: sizeOf(toRead) });
    // With --again, and for a file that may be known, most of what is read is not kept.
    const needed =
      options.again || options.markImported ? 0 : sizeOf(unknown.filter((object) => !history.mayKnow(object)));
    requireSpace(needed, freeSpaceIn(library.base));
    for (const { folder, missingBytes } of backups) requireSpace(needed + missingBytes, freeSpaceIn(folder.base));

    if (!options.dryRun) for (const each of libraries) each.make();
    for (const backup of backups) await backup.catchUp();
    const staging = options.dryRun ? undefined : new Staging(job, tree, library.root, toRead);
    const naming = {
      layout,
      suffixes: new ShotSuffixes(),
      device: info.name,
      model: asString(values.WPD_DEVICE_MODEL) || info.description || 'unknown',
    };
    const context = { job, summary, tree, library, backups, naming, record, history, staging };
    try {
      await (options.markImported ? markImported(context, unknown) : importShots(context, shots));
    } finally {
      staging?.close();
    }
  });
  return summary;
}
