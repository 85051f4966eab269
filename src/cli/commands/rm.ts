import { isGlob } from '../../helpers/glob';
import { print } from '../../terminal/output';
import { canPrompt } from '../../terminal/prompts';
import { emptySummary } from '../../transfer/job/summary';
import type { CommandSpec } from '../command';
import { DRY_RUN, IN_SERVICE, YES } from '../shared-options';

export const rm: CommandSpec<{ recursive?: boolean; yes?: boolean; dryRun?: boolean; service?: string }> = {
  name: 'rm',
  arguments: '<path...>',
  summary: 'delete files and folders on the device',
  details: 'On a terminal, it asks before it deletes several files that a glob matches.',
  examples: ['wpd rm "/DCIM/Camera/*.jpg" --dry-run -d demo', 'wpd rm -r /Documents/2026 --yes -d demo'],
  options: [
    { flags: '-r, --recursive', help: 'delete folders with all that they hold; asks first' },
    YES,
    DRY_RUN,
    IN_SERVICE,
  ],
  completes: 'device',
  writes: true,
  async run(runtime, paths, options) {
    const { recursive, dryRun } = options;
    let confirmDelete = recursive ? runtime.confirmation(options) : undefined;
    const content = await runtime.content(options.service);
    for (const glob of !recursive && canPrompt() ? paths.filter(isGlob) : []) {
      if ((await content.expand(glob, { signal: runtime.signal })).length > 1)
        confirmDelete ??= runtime.confirmation(options);
    }
    const deleted = await content.remove(paths, { recursive, dryRun, confirmDelete, signal: runtime.signal });
    runtime.show({ ...emptySummary(), deleted }, () => {
      if (dryRun) for (const { path } of deleted) print(`Would delete ${path}`);
    });
  },
};
