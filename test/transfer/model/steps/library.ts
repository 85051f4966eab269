// Freeing the phone and repairing the library, each with what the manual lets it do to a file.
import { appendFileSync, mkdtempSync, statfsSync } from 'node:fs';
import { basename, join, posix } from 'node:path';
import fc from 'fast-check';
import { importMedia, verifyLibrary } from '../../../../src';
import { Digest } from '../../../../src/import/contents/digest';
import { writeTree } from '../../../support/files';
import { anyFolder, flag } from '../names';
import { flagsOf } from '../program';
import { contentsOf, type File, type World } from '../world';
import { kind } from './step';

const stemOf = ({ path }: File) => posix.basename(path).split('.')[0].toLowerCase();

export const freeing = kind(
  fc.record({
    from: anyFolder,
    /** The model's files are of noon on the first three days of 2024. */
    keepFrom: fc.constantFrom(undefined, 2, 3),
    frees: fc.boolean(),
    backup: flag(),
    layout: fc.constantFrom(undefined, '{name}.{ext}', 'D/{seq}.{ext}'),
  }),
  ({ keepFrom, frees, ...spec }, world, { files }) => {
    const keep = keepFrom && new Date(Date.UTC(2024, 0, keepFrom));
    const { blocks, bsize } = statfsSync(world.rig.phone);
    const options = {
      ...spec,
      from: world.onDevice(spec.from),
      backup: spec.backup && world.backups,
      move: true,
      keep: keep?.toISOString(),
      free: frees || !keep ? String(blocks * bsize) : undefined,
    };
    // A file has the date of its shot, or the one under which its contents were imported before.
    const isYoung = (file: File) =>
      keep &&
      files.every(
        (other) => other.time > keep.getTime() || (stemOf(other) !== stemOf(file) && other.contents !== file.contents),
      );
    return {
      run: (device, signal) => importMedia(device, world.rig.local, { ...options, signal }),
      words: ['import', world.rig.local, ...flagsOf(options)],
      fateOf: (file) => (file.side === 'phone' && !isYoung(file) ? 'travels' : 'stays'),
      verifies: !spec.backup,
    };
  },
);

/** The contents that a step has declared to be damaged. A later step may still repair them. */
const damaged = new WeakMap<World, Set<string>>();

/** It writes into the record that a file of the library once had other contents, and puts those into a backup. */
export const repairing = kind(
  fc.record({ pick: fc.nat(), isEdited: flag(), isBackupBad: flag(), dryRun: flag(8) }),
  ({ pick, isEdited, isBackupBad, dryRun }, world, { files }) => {
    const candidates = files.filter(({ side, role }) => side === 'local' && role === 'final');
    const { path = 'a.jpg', time = 0, contents = '' } = candidates[pick % candidates.length] ?? {};
    const [original, digest] = [world.newData(40), new Digest()];
    digest.add(original, 0);
    const entry = {
      v: 1,
      key: '0',
      source: '0',
      time: isEdited ? 1e12 : time,
      zone: 0,
      digest: digest.finish(),
      to: path,
    };
    appendFileSync(world.onDisk('local', '.wpd-import.jsonl'), `\n${JSON.stringify(entry)}\n`);
    const copy = isBackupBad ? world.newData(40) : original;
    const backup = writeTree(mkdtempSync(join(world.backups, 'backup')), { [path]: copy });

    const mayGo = damaged.get(world) ?? new Set([contentsOf(Buffer.alloc(0))]);
    damaged.set(world, isEdited || isBackupBad ? mayGo : mayGo.add(contents));
    const options = { backup, repair: true, dryRun };
    return {
      run: (_, signal) => verifyLibrary(world.rig.local, { ...options, signal }),
      words: ['verify', world.rig.local, ...flagsOf(options)],
      fateOf: (file) => (file.side === 'local' && !dryRun && mayGo.has(file.contents) ? 'travels' : 'stays'),
      latecomers: [
        { side: 'kept', path: `${basename(backup)}/${path}`, contents: contentsOf(copy), time, role: 'final' },
      ],
    };
  },
);
