// Syncs that choose, rename or convert their files on the way to the phone.
import { join } from 'node:path';
import fc from 'fast-check';
import { sync } from '../../../../src';
import { scratchFolder, writeTree } from '../../../support/files';
import { below } from '../../../support/phone-profiles';
import { anyFolder, anyPattern, flag, PATTERNS, sometimes, type ValueOf } from '../names';
import { flagsOf } from '../program';
import type { File, Snapshot, World } from '../world';
import { kind, type Fate, type Step } from './step';

const music = fc.record({
  from: anyFolder,
  to: anyFolder,
  /** Indexes into the source's files. */
  chosen: fc.array(fc.nat(40), { minLength: 1, maxLength: 6 }),
  namesMissingFile: flag(5),
  delete: fc.boolean(),
  deleteExcluded: flag(),
  exclude: sometimes(anyPattern),
  convert: sometimes(fc.constantFrom('jpg=mp3', 'mov,mp3=aac'), 1),
  safeNames: flag(),
  copyLinks: flag(),
  backupDir: flag(),
  dryRun: flag(12),
  usesList: fc.boolean(),
});
type Music = ValueOf<typeof music>;

/** Two paths with one key may name one file on the phone: it allows for case, safe spelling and a twin's suffix. */
const keyOf = (path: string) =>
  path
    .replace(/~[\da-f]{8}/g, '')
    .replaceAll('|', '_')
    .toLowerCase();

function planMusic(spec: Music, world: World, before: Snapshot, option?: 'playlist' | 'filesFrom'): Step {
  const { from, to, chosen, namesMissingFile, exclude, convert, deleteExcluded, dryRun, safeNames, copyLinks } = spec;
  const all = before.files.flatMap((file) => (file.side === 'local' && below(from, file.path)) || []);
  const listed = chosen.flatMap((index) => all[index % all.length] ?? []);
  const sources = option ? listed : all;
  const lines = [...listed.map((path) => `./${path}`), ...(namesMissingFile ? ['no/such.mp3'] : [])];
  const list = join(writeTree(scratchFolder(), { 'Run.m3u': lines.join('\n') }), 'Run.m3u');

  const isExcluded = (path: string) => exclude && path.split('/').some((name) => PATTERNS[exclude].test(name));
  const converted = (path: string) =>
    convert === 'jpg=mp3' ? path.replace(/\.jpg$/i, '.mp3') : convert ? path.replace(/\.(mov|mp3)$/i, '.m4a') : path;
  const written = [
    ...sources.filter((path) => !isExcluded(path)).map(converted),
    ...(option === 'playlist' ? ['Run.m3u'] : []),
  ];
  const deletes = (spec.delete || deleteExcluded) && option !== 'filesFrom' && !(option && namesMissingFile);
  const fateOf = (file: File, after: File[]): Fate => {
    const path = file.side === 'phone' && below(world.spelling('phone', to), file.path);
    if (dryRun || !path) return 'stays';
    const lost = spec.backupDir && file.role !== 'part' ? 'travels' : 'goes';
    const isWritten = written.some((each) => keyOf(each) === keyOf(path));
    const isMusic = /\.(mp3|m4a|m3u|pla|alb)$/i.test(path);
    const isSpared = !deleteExcluded && (isExcluded(path) || (option === 'playlist' && !isMusic));
    // A file that is replaced may be gone only if one that is whole has its name, or a twin's form of it.
    const isReplaced = after.some(
      (other) => other.side === 'phone' && other.role === 'final' && keyOf(other.path) === keyOf(file.path),
    );
    // A player with abstract playlists gets Run.pla, and loses Run.m3u.
    if (isWritten && !(deletes && path === 'Run.m3u')) return file.role === 'part' || isReplaced ? lost : 'travels';
    return deletes && !isSpared ? lost : 'stays';
  };

  const backupDir = spec.backupDir && world.backups;
  const options = {
    delete: spec.delete,
    deleteExcluded,
    exclude,
    convert,
    safeNames,
    copyLinks,
    backupDir,
    dryRun,
    ...(option && { [option]: list }),
  };
  const ends = [world.onDisk('local', from), `device:${world.onDevice(to)}`] as const;
  return {
    run: (device, signal) => sync(device, ...ends, { ...options, signal }),
    words: ['sync', ...ends, '--yes', ...flagsOf(options)],
    fateOf,
  };
}

export const syncPlaylist = kind(music, (spec, world, before) => planMusic(spec, world, before, 'playlist'));
export const syncChosen = kind(music, (spec, world, before) =>
  planMusic(spec, world, before, spec.usesList ? 'filesFrom' : undefined),
);
