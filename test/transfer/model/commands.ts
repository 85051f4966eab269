// Random commands, each with what the manual lets it do to a file.
import { join, posix } from 'node:path';
import fc from 'fast-check';
import { download, importMedia, sync, upload, type Device } from '../../../src';
import { FOLDERS, NAMES, PATTERNS, type File, type Side, type World } from './world';

/** `stays` where it is; `travels` anywhere, but its contents survive; `goes`. */
export type Fate = 'stays' | 'travels' | 'goes';

export interface Command {
  run(device: Device, world: World, signal: AbortSignal): Promise<unknown>;
  fateOf(file: File, before: File[], after: File[]): Fate;
}

const sometimes = <Value>(arbitrary: fc.Arbitrary<Value>, freq = 3) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: freq }, arbitrary);
const flag = (freq?: number) => sometimes(fc.constant(true), freq);
const folder = fc.oneof({ arbitrary: fc.constant(''), weight: 3 }, fc.constantFrom(...FOLDERS));
const pattern = fc.constantFrom(...Object.keys(PATTERNS));
const onDevice = (...names: string[]) => posix.join('/Internal storage', ...names);
const below = (top: string, path: string) =>
  top === '' ? path : path.startsWith(`${top}/`) ? path.slice(top.length + 1) : undefined;
const matches = (patterns: string[], path: string) =>
  patterns.some((text) => path.split('/').some((name) => PATTERNS[text].test(name)));

const transfer = fc.record({
  verb: fc.constantFrom('get', 'put', 'sync down', 'sync up', 'sync down', 'sync up'),
  from: folder,
  to: folder,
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
  exclude: sometimes(fc.array(pattern, { minLength: 1, maxLength: 2 })),
  include: sometimes(fc.array(pattern, { minLength: 1, maxLength: 2 }), 6),
});

function transferCommand({
  verb,
  from,
  to,
  ...flags
}: typeof transfer extends fc.Arbitrary<infer Value> ? Value : never): Command {
  const [source, target]: Side[] = verb === 'get' || verb === 'sync down' ? ['phone', 'local'] : ['local', 'phone'];
  const syncs = verb.startsWith('sync');
  const takes = (path: string) =>
    !matches(flags.exclude ?? [], path) && (!flags.include || matches(flags.include, path));
  const isKept = flags.backupDir || (verb === 'sync down' && flags.backup);
  return {
    run(device, { rig, backups }, signal) {
      const options = {
        ...flags,
        signal,
        backup: flags.backup || flags.backupDir,
        backupDir: flags.backupDir && backups,
      };
      if (verb === 'get') return download(device, `${onDevice(from)}/.`, join(rig.local, to), options);
      if (verb === 'put') return upload(device, `${join(rig.local, from)}/.`, onDevice(to), options);
      return verb === 'sync down'
        ? sync(device, `device:${onDevice(from)}`, join(rig.local, to), options)
        : sync(device, join(rig.local, from), `device:${onDevice(to)}`, options);
    },
    fateOf(file, before, after) {
      const path = below(file.side === source ? from : to, file.path);
      if (flags.dryRun || path === undefined || !takes(path)) return 'stays';
      if (file.side === source) return verb === 'get' && flags.move && file.role !== 'part' ? 'travels' : 'stays';

      const sources = before.filter((other) => other.side === source && below(from, other.path) !== undefined);
      const rivals = sources.filter((other) => below(from, other.path) === path);
      if (rivals.length === 0) {
        const deletes = syncs && flags.delete && sources.some((other) => takes(below(from, other.path)));
        return !deletes ? 'stays' : flags.backupDir && file.role !== 'part' ? 'travels' : 'goes';
      }
      const here = after.filter((other) => other.side === target && other.path === file.path && other.role === 'final');
      const hasArrived = here.some(({ contents }) => rivals.some((rival) => rival.contents === contents));
      // What a cut run left is cleared by the run that sends the file again.
      const hasFinal = before.some(
        (other) => other.side === target && other.path === file.path && other.role === 'final',
      );
      if (file.role === 'part') return 'goes';
      if (file.role === 'aside' && hasFinal) return flags.backupDir ? 'travels' : 'goes';

      const isNewer = rivals.every((rival) => file.time > rival.time + 2 * 3_600_000);
      if (!(syncs || flags.overwrite) || flags.ignoreExisting || (flags.update && isNewer)) return 'stays';
      return hasArrived && !isKept ? 'goes' : 'travels';
    },
  };
}

const remove = fc.record({ verb: fc.constant('rm'), folder, pattern, recursive: fc.boolean() });
const relocate = fc.record({
  verb: fc.constantFrom('move', 'copy'),
  from: folder,
  what: fc.oneof(pattern, fc.constantFrom(...NAMES)),
  to: folder,
  name: fc.constantFrom('', '', ...NAMES),
});

const importing = fc.record({
  verb: fc.constant('import'),
  from: folder,
  move: fc.boolean(),
  backupDir: flag(),
  again: flag(),
  markImported: flag(8),
  layout: fc.constantFrom(undefined, '{name}.{ext}', 'D/{name}.{ext}'),
});

export const commandSpec = fc.oneof({ arbitrary: transfer, weight: 6 }, remove, relocate, importing);

export function commandOf(spec): Command {
  if (spec.verb === 'import') {
    return {
      run: (device, { rig, backups }, signal) =>
        importMedia(device, rig.local, {
          ...spec,
          from: onDevice(spec.from),
          backup: spec.backupDir && backups,
          signal,
        }),
      fateOf: ({ side }) => (spec.move && side === 'phone' ? 'travels' : 'stays'),
    };
  }
  if (spec.verb === 'rm') {
    return {
      run: (device, _, signal) => device.remove(onDevice(spec.folder, spec.pattern), { ...spec, signal }),
      fateOf({ side, path, role }) {
        const [name, ...deeper] = below(spec.folder, path)?.split('/') ?? [];
        if (side !== 'phone' || name === undefined || (deeper.length > 0 && !spec.recursive)) return 'stays';
        // A glob may match a temporary name, which the model does not know.
        return PATTERNS[spec.pattern].test(name) || (role !== 'final' && /\*/.test(spec.pattern)) ? 'goes' : 'stays';
      },
    };
  }
  if (spec.verb !== 'move' && spec.verb !== 'copy') return transferCommand(spec);
  return {
    run: (device, _, signal) =>
      device[spec.verb](onDevice(spec.from, spec.what), onDevice(spec.to, spec.name), { signal }),
    fateOf: ({ side }) => (spec.verb === 'move' && side === 'phone' ? 'travels' : 'stays'),
  };
}
