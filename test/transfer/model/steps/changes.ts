// The calls and commands that change the device alone.
import { writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import fc from 'fast-check';
import { updateFromFile } from '../../../../src';
import { below, inOtherCase } from '../../../support/phone-profiles';
import { aim, anyFolder, anyName, anyPattern, anySize, flag, pathOf, PATTERNS, sometimes } from '../names';
import { flagsOf } from '../program';
import { contentsOf, onPhone } from '../world';
import { kind } from './step';

export const remove = kind(
  fc.record({ folder: anyFolder, pattern: anyPattern, recursive: fc.boolean(), force: flag(), dryRun: flag(8) }),
  ({ pattern, recursive, force, dryRun, ...spec }, world) => {
    const target = world.onDevice(posix.join(spec.folder, pattern));
    const folder = world.spelling('phone', spec.folder);
    return {
      run: (device, signal) => device.remove(target, { recursive, force, dryRun, signal }),
      words: ['rm', target, ...flagsOf({ recursive, force, dryRun, yes: true })],
      fateOf({ side, path, role }) {
        const [name, ...deeper] = below(folder, path)?.split('/') ?? [];
        if (dryRun || side !== 'phone' || !name || (deeper.length > 0 && !recursive)) return 'stays';
        // A glob may match a temporary name, which the model does not know.
        return PATTERNS[pattern].test(name) || (role !== 'final' && /\*/.test(pattern)) ? 'goes' : 'stays';
      },
    };
  },
);

const relocating = (verb: 'move' | 'copy') =>
  kind(
    fc.record({
      from: aim('file', 'file', 'folder'),
      pattern: sometimes(anyPattern, 2),
      to: aim('file', 'folder', 'folder', 'any'),
      toCard: flag(),
    }),
    (spec, world, before) => {
      const [from, to] = [spec.from, spec.to].map((wish) => pathOf(wish, onPhone(before)));
      const source = world.onDevice(spec.pattern ? posix.join(posix.dirname(from), spec.pattern) : from);
      const target = spec.toCard && world.has('card') ? world.onDevice('', 'card') : world.onDevice(to);
      return {
        run: (device, signal) => device[verb](source, target, { signal }),
        words: [verb === 'move' ? 'mv' : 'cp', source, target],
        fateOf: ({ side }) => (verb === 'move' && side === 'phone' ? 'travels' : 'stays'),
      };
    },
  );

export const move = relocating('move');
export const copy = relocating('copy');

/** Without a `name`, only the case changes. */
export const rename = kind(
  fc.record({ what: aim('file', 'file', 'folder'), name: sometimes(anyName, 1), byProperty: flag() }),
  (spec, world, before) => {
    const path = pathOf(spec.what, onPhone(before));
    const name = spec.name ?? inOtherCase(posix.basename(path));
    const [source, target] = [path, posix.join(posix.dirname(path), name)].map((each) => world.onDevice(each));
    return {
      run: (device, signal) =>
        spec.byProperty
          ? device.setProperties(source, { WPD_OBJECT_ORIGINAL_FILE_NAME: name }, { signal })
          : device.move(source, target, { signal }),
      words: spec.byProperty
        ? ['props', source, `--set=WPD_OBJECT_ORIGINAL_FILE_NAME=${name}`]
        : ['mv', source, target],
      fateOf: ({ side }) => (side === 'phone' ? 'travels' : 'stays'),
    };
  },
);

export const makeFolder = kind(
  fc.record({ where: aim('file', 'folder', 'any'), call: fc.constantFrom('mkdir', 'with parents', 'mkdirIn') }),
  ({ where, call }, world, before) => {
    const path = world.onDevice(pathOf(where, onPhone(before)));
    const parents = call === 'with parents';
    return {
      run: (device, signal) =>
        call === 'mkdirIn'
          ? device.mkdirIn(posix.dirname(path), posix.basename(path), { signal })
          : device.mkdir(path, { parents, signal }),
      words: ['mkdir', path, ...flagsOf({ parents })],
    };
  },
);

/** An old file goes only with `overwrite`, and only for a new one that is whole. */
export const createFile = kind(
  fc.record({
    where: aim('file', 'folder', 'any'),
    size: anySize,
    overwrite: fc.boolean(),
    call: fc.constantFrom('writeFile', 'stream', 'stream that ends early'),
  }),
  ({ where, size, overwrite, call }, world, before) => {
    const named = world.spelling('phone', pathOf(where, onPhone(before)));
    const [path, data] = [world.onDevice(pathOf(where, onPhone(before))), world.newData(size)];
    const sent = call === 'stream' ? data : data.subarray(0, size / 2);
    return {
      run: (device, signal) =>
        call === 'writeFile'
          ? device.writeFile(path, data, { overwrite, signal })
          : pipeline(Readable.from([sent]), device.createWriteStream(path, { size, overwrite, signal })),
      fateOf(file, after) {
        if (!overwrite || file.side !== 'phone' || file.path !== named) return 'stays';
        return after.some(({ contents }) => contents === contentsOf(data)) ? 'goes' : 'stays or is kept';
      },
    };
  },
);

export const update = kind(fc.record({ what: aim('file'), size: anySize }), ({ what, size }, world, before) => {
  const path = world.spelling('phone', pathOf(what, onPhone(before)));
  const [source, data] = [join(world.rig.home, 'update.jpg'), world.newData(size)];
  writeFileSync(source, data);
  return {
    run: (device, signal) => updateFromFile(device, world.onDevice(path), source, { signal }),
    fateOf: (file, after) =>
      file.side === 'phone' && file.path === path && after.some(({ contents }) => contents === contentsOf(data))
        ? 'goes'
        : 'stays',
  };
});
