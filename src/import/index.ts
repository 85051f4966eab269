import type { Device } from '../api/device';
import type { DeviceTree } from '../files/device/device-tree';
import { freeSpaceIn, namedLocal, realLocalPath } from '../files/local/entries';
import { isInDeviceFolder, requireOffDevice } from '../files/proof/independent-copy';
import { attempt } from '../helpers/attempt';
import { listOf } from '../helpers/group-by';
import { readOptions } from '../helpers/options';
import { phrase } from '../helpers/phrases';
import { isWithin } from '../host/files';
import { ROOT } from '../operations/objects/description';
import { readOnlyError } from '../protocol/dispatch';
import { unlessRefused, WpdError } from '../protocol/errors';
import { asString } from '../protocol/values';
import { Job } from '../transfer/job/job';
import { requireSpace } from '../transfer/plan/space';
import { KnownFiles } from './contents/known-files';
import { ICLOUD_WARNING } from './freeing/freeing';
import { hasReliableTime, ImportHistory, serialOf } from './history';
import { importShots } from './import-shots';
import { Backup } from './library/backup';
import { Layout } from './library/layout';
import { Library } from './library/library';
import { ShotSuffixes } from './library/shot-suffixes';
import { markImported } from './mark';
import type { ImportOptions, MediaImportSummary, ReadImportOptions } from './options';
import { ImportRecord } from './record';
import { findMedia } from './search/find-media';
import { LastSearch } from './search/last-search';
import { Staging } from './staging';

function existingFolder(named: string): string {
  const { kind, path } = namedLocal(named);
  if (kind === 'folder') return path;
  throw new WpdError('usage', `${path} is not a folder`, { advice: 'Name a folder.' });
}

/** Refuses what is wrong whatever the device, so that a watch can do so before it waits. */
export function checkImport(
  destination: string,
  options: ImportOptions,
): { layout: Layout; library: Library; backupFolders: Library[]; knownFolders: string[] } {
  const layout = new Layout(options.layout);
  const library = new Library(destination);
  const named = listOf(options.backup ?? []).map((path) => new Library(path));
  const backupFolders = [...new Map(named.map((folder) => [folder.root, folder])).values()];
  if (options.markImported && (options.move || named.length > 0)) throw new WpdError('usage', phrase('markAndCopy'));
  if (options.newBackup && named.length === 0)
    throw new WpdError('usage', phrase('newBackupAlone'), { advice: phrase('nameBackup') });
  if (named.some(({ root }) => root === library.root))
    throw new WpdError('usage', phrase('backupIsLibrary'), {
      advice: 'Choose another folder, best on another disk.',
    });
  if (!options.move && (options.keep ?? options.free) !== undefined)
    throw new WpdError('usage', phrase('limitWithoutMove'), {
      advice: phrase('addMove'),
    });
  const knownFolders = listOf(options.known ?? []).map(existingFolder);
  if (knownFolders.some((known) => named.some(({ root }) => isWithin(root, known))))
    throw new WpdError('usage', 'A backup cannot be a known folder too', {
      advice: 'Leave it out of one of the two, so that each picture has two copies.',
    });
  return { layout, library, backupFolders, knownFolders };
}

function checkDevice(job: Job, device: Device, tree: DeviceTree, folders: Library[], known: string[]): void {
  const { move, dryRun } = job.options;
  // While the originals stay, the drive of another device is as good a place as any.
  for (const { root } of folders) if (move || isInDeviceFolder(tree, root)) requireOffDevice(tree, root);
  for (const folder of known) requireOffDevice(tree, folder);
  if (move && device.readOnly && !dryRun) throw readOnlyError();
}

/** Files a device's new photos and videos under `destination`, by the date on which they were taken. */
export async function importMedia(
  device: Device,
  destination: string,
  given: ImportOptions = {},
): Promise<MediaImportSummary> {
  const options = readOptions({ ...given }) as ReadImportOptions;
  const job = new Job({ ...options, backup: undefined });
  const summary = Object.assign(job.summary, {
    left: 0,
    leftFolders: [] as object[],
    hiddenFolders: 0,
  }) as MediaImportSummary;
  if (options.verify && !options.dryRun) summary.compared = 0;
  await job.run(async () => {
    const { layout, library, backupFolders, knownFolders } = checkImport(destination, options);
    const libraries = [library, ...backupFolders];
    const tree = device.tree({ signal: job.options.signal });
    checkDevice(job, device, tree, libraries, knownFolders);
    const record = new ImportRecord(library.root, (warning) => job.warn(warning));
    const backups = backupFolders.map((folder) => new Backup(job, folder, library, record));
    for (const backup of backups) backup.findMissing(options.newBackup === true);
    if (backups.length > 0) summary.backups = backups.map((backup) => backup.summary);
    const { shots, incomplete, ...counts } = await findMedia(job, tree, {
      from: listOf(options.from ?? []),
      lastSearch: new LastSearch(tree.state, [library.root, options.include, options.exclude]),
      // Only a full search can tell that an exclusion, which is meant to spare files, matches nothing.
      mayBeQuick: record.exists && !options.searchAll && !options.again && !(options.move && options.exclude),
    });
    Object.assign(summary, counts);

    const { info } = device;
    const values = (await unlessRefused(device.getProperties(ROOT, { signal: options.signal }))) ?? {};
    const objects = shots.flatMap((shot) => shot.map(({ object }) => object));
    const maker = asString(values.WPD_DEVICE_MANUFACTURER) || info.manufacturer;
    if (options.move && shots.length > 0 && /^Apple\b/i.test(maker)) job.warn(ICLOUD_WARNING);
    const history = new ImportHistory(serialOf(info, values), objects, options.again ? undefined : record);
    const unknown = objects.filter((object) => !history.known(object));
    const toRead = options.markImported ? unknown.filter((object) => !hasReliableTime(object)) : unknown;
    const sizeOf = (files: typeof objects): number => files.reduce((sum, { size }) => sum + (size ?? 0), 0);
    Object.assign(job.progress, { filesTotal: toRead.length, bytesTotal: sizeOf(toRead) });
    // With `again`, and for a file that may be known, most of what is read is not kept.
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
    const known = new KnownFiles(job, tree, {
      roots: [...new Set([library.root, ...knownFolders])],
      // What wpd keeps in its data folder does not stay for ever. On Windows and macOS that folder is not hidden.
      excluded: [...backupFolders.map(({ root }) => root), attempt(() => realLocalPath(tree.state.home)) ?? ''],
      wanted: options.move ? objects : unknown,
    });
    const context = { job, options, summary, tree, library, backups, known, naming, record, history, staging };
    try {
      await (options.markImported ? markImported(context, unknown) : importShots(context, shots, incomplete));
    } finally {
      staging?.close();
    }
  });
  return summary;
}
