// get, put, sync and import, each with what the manual lets it do to a file.
import fc from 'fast-check';
import { download, importMedia, openDevice, sync, upload } from '../../../../src';
import { below } from '../../../support/phone-profiles';
import { anyFolder, anyPattern, flag, PATTERNS, sometimes, type ValueOf } from '../names';
import { flagsOf } from '../program';
import type { Entry, File, Side, Snapshot, World } from '../world';
import { kind, type Fate } from './step';

const transfer = fc.record({
  from: anyFolder,
  to: anyFolder,
  overwrite: fc.boolean(),
  delete: fc.boolean(),
  move: fc.boolean(),
  backup: fc.boolean(),
  backupDir: flag(),
  update: flag(5),
  ignoreExisting: flag(8),
  checksum: flag(),
  verify: flag(),
  dryRun: flag(12),
  exclude: sometimes(fc.array(anyPattern, { minLength: 1, maxLength: 2 })),
  include: sometimes(fc.array(anyPattern, { minLength: 1, maxLength: 2 }), 6),
});
type Transfer = ValueOf<typeof transfer>;
type Verb = 'get' | 'put' | 'sync';

/** What each of two twins gets where the destination ignores case. */
const TWIN_SUFFIX = /~[\da-f]{8}/g;

const matches = (patterns: string[], path: string) =>
  patterns.some((text) => path.split('/').some((name) => PATTERNS[text].test(name)));

function fates(verb: Verb, [source, target]: Side[], flags: Transfer, world: World, snapshot: Snapshot) {
  // A path on a device may be typed in any case.
  const spelled = (side: Side, path: string) => (side === 'local' ? path : world.spelling(side, path));
  const [from, to] = [spelled(source, flags.from), spelled(target, flags.to)];
  const keyOf = (path: string) => (world.ignoresCase(target) ? path.replace(TWIN_SUFFIX, '').toLowerCase() : path);
  const takes = (path: string) =>
    !matches(flags.exclude ?? [], path) && (!flags.include || matches(flags.include, path));
  const isKept = flags.backupDir || (verb === 'sync' && target === 'local' && flags.backup);
  const isSource = (other: Entry) => other.side === source && below(from, other.path);
  const sources = snapshot.files.filter(isSource);
  const hasFiles = [...sources, ...snapshot.records.filter(isSource)].some((other) => takes(below(from, other.path)));
  const deletes = verb === 'sync' && flags.delete && hasFiles;

  return (file: File, after: File[]): Fate => {
    const path = below(file.side === source ? from : to, file.path);
    if (flags.dryRun || ![source, target].includes(file.side as Side) || !path) return 'stays';
    if (!takes(path) && !takes(path.replace(TWIN_SUFFIX, ''))) return 'stays';
    if (file.side === source) return verb === 'get' && flags.move && file.role !== 'part' ? 'travels' : 'stays';

    const rivals = sources.filter((other) => keyOf(below(from, other.path)) === keyOf(path));
    const ifDeleted = flags.backupDir && file.role !== 'part' ? 'travels' : 'goes';
    if (rivals.length === 0) return deletes ? ifDeleted : 'stays';
    // Where twins get suffixes, or have lost them, the file under the other form of the name is an extra one.
    const ways = new Set(sources.map((other) => below(from, other.path).split('/')[0]));
    const hasTwins =
      rivals.length > 1 || [...ways].filter((way) => keyOf(way) === keyOf(path.split('/')[0])).length > 1;
    if (deletes && world.ignoresCase(target) && (hasTwins || path.match(TWIN_SUFFIX))) return ifDeleted;

    const isHere = (other: File) =>
      other.side === target && keyOf(other.path) === keyOf(file.path) && other.role === 'final';
    const hasArrived = after.filter(isHere).some(({ contents }) => rivals.some((rival) => rival.contents === contents));
    // What a cut run left is cleared by the run that sends the file again.
    if (file.role === 'part') return 'goes';
    if (file.role === 'aside' && snapshot.files.some(isHere)) return ifDeleted;

    const isNewer = rivals.every((rival) => file.time > rival.time + 2 * 3_600_000);
    if (!(verb === 'sync' || flags.overwrite) || flags.ignoreExisting || (flags.update && isNewer)) return 'stays';
    return hasArrived && !isKept ? 'goes' : 'travels';
  };
}

function wordsOf(verb: Verb, { overwrite, move, backup, ...spec }: Transfer, backupDir?: string) {
  const { update, ignoreExisting, checksum, verify, dryRun, exclude, include } = spec;
  const own = {
    get: { overwrite, move },
    put: { overwrite },
    sync: { delete: spec.delete, yes: true, noBackup: !backup && !backupDir },
  };
  return flagsOf({ update, ignoreExisting, checksum, verify, dryRun, exclude, include, backupDir, ...own[verb] });
}

const transferring = (verb: Verb, ...sides: [source: Side, target: Side]) =>
  kind(transfer, (spec, world, before) => {
    const { from, to, ...flags } = spec;
    const backupDir = flags.backupDir && world.backups;
    const [source, target] = [from, to].map((path, index) =>
      sides[index] === 'local'
        ? world.onDisk('local', path)
        : (verb === 'sync' ? 'device:' : '') + world.onDevice(path, sides[index]),
    );
    const ends = [verb === 'sync' ? source : `${source}/.`, target] as const;
    const call = { get: download, put: upload, sync }[verb];
    return {
      run: (device, signal) =>
        call(device, ...ends, { ...flags, signal, backup: flags.backup || flags.backupDir, backupDir }),
      words: [verb, ...ends, ...wordsOf(verb, spec, backupDir)],
      fateOf: fates(verb, sides, spec, world, before),
      verifies: verb === 'get' && flags.move && !backupDir,
    };
  });

export const get = transferring('get', 'phone', 'local');
export const put = transferring('put', 'local', 'phone');
export const syncDown = transferring('sync', 'phone', 'local');
export const syncUp = transferring('sync', 'local', 'phone');

/** The second device is a plain one, whose storage is this computer's folder. */
const betweenDevices = (...sides: [source: Side, target: Side]) =>
  kind(transfer, (spec, world, before) => {
    const { from, to, ...flags } = { ...spec, backup: false, backupDir: false };
    const [source, target] = [from, to].map(
      (path, index) => `device:${sides[index] === 'local' ? `/Internal storage/${path}` : world.onDevice(path)}`,
    );
    return {
      async run(phone, signal) {
        const other = await openDevice(`folder:${world.rig.local}`, { home: world.rig.home });
        const [first, second] = sides[0] === 'phone' ? [phone, other] : [other, phone];
        const options = { ...flags, backup: undefined, backupDir: undefined, signal, to: second };
        await sync(first, source, target, options).finally(() => other.close());
      },
      fateOf: fates(
        'sync',
        sides,
        { ...flags, from: world.spelling(sides[0], from), to: world.spelling(sides[1], to) },
        world,
        before,
      ),
    };
  });

export const syncToOther = betweenDevices('phone', 'local');
export const syncFromOther = betweenDevices('local', 'phone');

export const importing = kind(
  fc.record({
    from: anyFolder,
    move: fc.boolean(),
    backup: flag(),
    again: flag(),
    markImported: flag(8),
    layout: fc.constantFrom(undefined, '{name}.{ext}', 'D/{name}.{ext}'),
  }),
  (spec, world) => {
    const options = { ...spec, from: world.onDevice(spec.from), backup: spec.backup && world.backups };
    return {
      run: (device, signal) => importMedia(device, world.rig.local, { ...options, signal }),
      words: ['import', world.rig.local, ...flagsOf(options)],
      fateOf: ({ side }) => (spec.move && side === 'phone' ? 'travels' : 'stays'),
      verifies: spec.move && !spec.backup,
    };
  },
);
