import type { ConfirmDelete } from '../../api/changes/options';
import { isGlob } from '../../helpers/glob';
import { print } from '../../terminal/output';
import { canPrompt } from '../../terminal/prompts';
import { emptySummary } from '../../transfer/job/summary';
import type { CommandSpec } from '../command';
import { onEachDevice, type DevicesFlags } from '../runners/several-devices';
import type { Runtime } from '../runtime';
import { DEVICES_OPTIONS, DRY_RUN, IN_SERVICE, YES } from '../shared-options';

interface Flags extends DevicesFlags {
  recursive?: boolean;
  force?: boolean;
  yes?: boolean;
  dryRun?: boolean;
  service?: string;
}

async function remove(runtime: Runtime, paths: string[], flags: Flags, confirmDelete?: ConfirmDelete): Promise<void> {
  const { recursive, force, yes, dryRun } = flags;
  const content = await runtime.content(flags.service);
  for (const glob of !recursive && !yes && canPrompt() ? paths.filter(isGlob) : []) {
    if ((await content.expand(glob, { signal: runtime.signal })).length > 1)
      confirmDelete ??= runtime.confirmation(flags);
  }
  const deleted = await content.remove(paths, { recursive, force, dryRun, confirmDelete, signal: runtime.signal });
  runtime.show({ ...emptySummary(), deleted }, () => {
    if (dryRun) for (const { path } of deleted) print(`Would delete ${path}`);
  });
}

export const rm: CommandSpec<Flags> = {
  name: 'rm',
  arguments: '<path...>',
  summary: 'delete files and folders on the device',
  details: 'On a terminal, it asks before it deletes several files that a glob matches.',
  examples: ['wpd rm "/DCIM/Camera/*.jpg" --dry-run -d demo', 'wpd rm -r /Documents/2026 --yes -d demo'],
  options: [
    { flags: '-r, --recursive', help: 'delete folders with all that they hold; asks first' },
    { flags: '-f, --force', help: 'as --yes, and a path that is not there is no error' },
    YES,
    DRY_RUN,
    IN_SERVICE,
    ...DEVICES_OPTIONS,
  ],
  completes: 'device',
  writes: true,
  run(runtime, paths, given) {
    const flags = { ...given, yes: given.yes ?? given.force };
    const confirmDelete = flags.recursive ? runtime.confirmation(flags) : undefined;
    return onEachDevice(runtime, flags, () => remove(runtime, paths, flags, confirmDelete));
  },
};
