// The programs that a user runs on the drive, each with what it means to do to a file. A new one is a row of STEPS.
import { posix } from 'node:path';
import { below } from '../../support/phone-profiles';
import type { Permit } from './accounts';
import { FILE_NAMES, respelled, type Chooser, type Side } from './chooser';
import type { File, Places } from './places';

export interface Scene {
  choose: Chooser;
  places: Places;
  /** As `--fault` takes it, without the profile. */
  fault: string;
  /** The files before the step. */
  files: File[];
  /** Contents that appeared behind the drive's back, which a program may not have seen yet. */
  latecomers: Set<string>;
  /** Makes a file for this step to copy, below `new/`. It is gone after the step. */
  create(path: string): File;
  /** Puts a file on the phone behind the drive's back, unless the name is taken. */
  appear(path: string): void;
}

interface Step {
  words: string[];
  /** The old path and the new one. */
  renames?: [string, string];
  /** What may go, given whether the program has succeeded. */
  permits?(succeeded: boolean): Permit[];
  /** What the user takes to be on the drive once the program has succeeded. */
  promises?: { path: string; contents: string }[];
}

interface Kind {
  weight: number;
  /** It trusts what it reads from the drive, so a phone that reads back wrong bytes is beyond any promise. */
  readsDrive?: boolean;
  plan(scene: Scene): Step;
}

const within = (files: File[], top: string) => files.filter(({ path }) => below(top, path) !== undefined);
const gone = (files: File[]): Permit[] => files.map(({ contents }) => ({ contents }));
const replaced = (files: File[], path: string, holds: string): Permit[] =>
  files.map(({ contents, place }) => ({ contents, once: { path, holds }, isUnsent: place === 'unsent' }));

/** Each file at or below `from`, with the path that it gets at or below `to`. */
const arrivals = (files: File[], from: string, to: string) =>
  within(files, from).map((file) => ({ file, path: posix.join(to, below(from, file.path)) }));

/** A file that is overwritten may go once the new one is really there, whatever the exit code. */
const overwritten = (files: File[], from: string, to: string) =>
  arrivals(files, from, to).flatMap(({ file, path }) => replaced(within(files, path), path, file.contents));

function copy(files: File[], from: string, to: string, ...program: string[]): Step {
  if (program.includes('-n')) return { words: [...program, from, to] };
  const ends = program[0] === 'rsync' ? [`${from}/`, `${to}/`] : [from, to];
  return {
    words: [...program, ...ends],
    permits: () => overwritten(files, from, to),
    promises: arrivals(within(files, 'new'), from, to).map(({ file, path }) => ({ path, contents: file.contents })),
  };
}

function move(files: File[], from: string, to: string, ...flags: string[]): Step {
  // An old version that an unsent write was about to replace is replaced at the new path instead.
  const outdated = arrivals(files, from, to)
    .filter(({ file }) => file.place === 'unsent')
    .flatMap(({ file, path }) => replaced(within(files, file.path), path, file.contents))
    .filter(({ contents, once }) => contents !== once.holds);
  const others = flags.includes('-n') ? [] : overwritten(files, from, to);
  // Between two file systems, mv itself deletes the destination file before it copies.
  const isCopied = from.split('/')[0] !== to.split('/')[0];
  const deleted = isCopied && others.length > 0 ? gone(files.filter(({ path }) => path === to)) : [];
  return {
    words: ['mv', '-T', ...flags, from, to],
    renames: isCopied ? undefined : [from, to],
    permits: () => [...outdated, ...deleted, ...others.filter(({ contents, once }) => contents !== once.holds)],
  };
}

function mirror({ files, latecomers }: Scene, from: string, to: string, flags: string[]): Step {
  const step = copy(files, from, to, 'rsync', ...flags);
  if (!flags.some((flag) => flag.startsWith('--delete'))) return step;
  const sent = arrivals(files, from, to).filter(({ file }) => !latecomers.has(file.contents));
  const extra = within(files, to).filter((file) => !sent.some(({ path }) => path === file.path));
  return { ...step, permits: (succeeded) => [...step.permits(succeeded), ...gone(extra)] };
}

/** A small tree below `new/`. */
function withNewTree(scene: Scene): Scene {
  const { choose } = scene;
  const paths = new Set(['', '', 'Sub/'].map((folder) => `new/tree/${folder}${choose.oneOf(FILE_NAMES)}`));
  return { ...scene, files: [...scene.files, ...[...paths].map(scene.create)] };
}

function copyNewFile({ choose, files, create }: Scene, to: string, ...flags: string[]) {
  const name = `new/${choose.oneOf(FILE_NAMES)}`;
  return copy([...files, create(name)], name, to, 'cp', ...flags);
}

const moveFile =
  (from: Side, to: Side) =>
  ({ choose, files }: Scene) =>
    move(files, choose.file(from), choose.target(to), ...(choose.chance(0.15) ? ['-n'] : []));
const moveFolder =
  (from: Side, to: Side) =>
  ({ choose, files }: Scene) =>
    move(files, choose.folder(from), choose.anyFolder(to));
const rsyncFlags = (choose: Chooser) => [
  '-rt',
  ...(choose.chance(0.6) ? ['--delete'] : []),
  ...(choose.chance(0.15) ? ['--inplace'] : []),
];
const remove = (files: File[], path: string, ...flags: string[]): Step => ({
  words: ['rm', ...flags, path],
  permits: () => gone(within(files, path)),
});

export const STEPS: Record<string, Kind> = {
  'cp onto the drive': { weight: 4, plan: (scene) => copyNewFile(scene, scene.choose.target('drive')) },
  'cp -n onto the drive': { weight: 2, plan: (scene) => copyNewFile(scene, scene.choose.target('drive'), '-n') },
  'cp -n onto a file that has just appeared': {
    weight: 1,
    plan(scene) {
      const path = scene.choose.anyFile('drive');
      scene.appear(path);
      return copyNewFile(scene, path, '-n');
    },
  },
  'mv -n onto a file that has just appeared': {
    weight: 1,
    plan({ choose, files, appear }) {
      const path = choose.anyFile('drive');
      appear(path);
      return move(files, choose.file('drive'), path, '-n');
    },
  },
  'cp -r onto the drive': {
    weight: 1,
    plan: (scene) => copy(withNewTree(scene).files, 'new/tree', scene.choose.anyFolder('drive'), 'cp', '-rT'),
  },
  'cp within the drive': {
    weight: 1,
    readsDrive: true,
    plan({ choose, files }) {
      const to = choose.target('drive');
      const step = copy(files, choose.file('drive'), to, 'cp');
      // cp empties the destination before it learns that it cannot read the source.
      return { ...step, permits: (succeeded) => (succeeded ? step.permits(true) : gone(within(files, to))) };
    },
  },
  'mv within the drive': { weight: 4, plan: moveFile('drive', 'drive') },
  'mv onto the drive': { weight: 2, plan: moveFile('local', 'drive') },
  'mv off the drive': { weight: 2, readsDrive: true, plan: moveFile('drive', 'local') },
  'mv a folder within the drive': { weight: 2, plan: moveFolder('drive', 'drive') },
  'mv a folder onto the drive': { weight: 1, plan: moveFolder('local', 'drive') },
  'mv a folder off the drive': { weight: 1, readsDrive: true, plan: moveFolder('drive', 'local') },
  'mv to other case': {
    weight: 2,
    plan({ choose, files }) {
      const path = choose.chance(0.7) ? choose.file('drive') : choose.folder('drive');
      return move(files, path, respelled(path));
    },
  },
  rm: { weight: 2, plan: ({ choose, files }) => remove(files, choose.target('drive')) },
  'rm -r': { weight: 1, plan: ({ choose, files }) => remove(files, choose.anyFolder('drive'), '-r') },
  mkdir: { weight: 1, plan: ({ choose }) => ({ words: ['mkdir', choose.anyFolder('drive')] }) },
  rmdir: {
    weight: 2,
    plan({ choose, files, places, appear }) {
      const isEmpty = (folder: string) => within(files, folder).length === 0;
      const folder = places.snapshot().folders.find((each) => each.startsWith('drive/') && isEmpty(each));
      if (folder && choose.chance(0.7)) appear(`${folder}/${choose.oneOf(FILE_NAMES)}`);
      return { words: ['rmdir', folder ?? choose.folder('drive')] };
    },
  },
  'sed -i': {
    weight: 3,
    readsDrive: true,
    plan({ choose, files, places }) {
      const [path, mark] = [choose.file('drive'), `edit ${places.made.size} of `];
      const versions = within(files, path).filter(({ contents }) => places.made.has(contents));
      const results = versions.map(({ contents }) =>
        places.register(Buffer.concat([Buffer.from(mark), places.made.get(contents)])),
      );
      return {
        words: ['sed', '-i', `1s/^/${mark}/`, path],
        permits: () => results.flatMap((result) => replaced(versions, path, result)),
        promises: within(files, path).length === 1 ? results.map((contents) => ({ path, contents })) : [],
      };
    },
  },
  'rsync onto the drive': {
    weight: 2,
    plan: (scene) => mirror(withNewTree(scene), 'new/tree', scene.choose.folder('drive'), rsyncFlags(scene.choose)),
  },
  'rsync off the drive': {
    weight: 3,
    readsDrive: true,
    plan(scene) {
      const { choose } = scene;
      // With --inplace, rsync itself gives up the old file before it has read the new one.
      const flags = rsyncFlags(choose).filter((flag) => flag !== '--inplace');
      // The manual asks for this where the device cannot describe a file: plain --delete acts before it meets the error.
      if (flags.includes('--delete') && scene.fault.includes('undescribable')) flags.push('--delete-after');
      return mirror(scene, choose.folderOrTop('drive'), choose.folder('local'), flags);
    },
  },
};
