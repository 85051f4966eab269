import { verifyLibrary } from '../../import/verify';
import type { VerifyOptions } from '../../import/verify/report';
import { noteError, noteWarning, print } from '../../terminal/output';
import { ProgressMeter } from '../../terminal/progress';
import { withSpinner } from '../../terminal/spinner';
import { verifyLines } from '../../terminal/text/verify';
import type { CommandSpec } from '../command';
import { EXIT_FAILED } from '../exit-codes';
import { collect, DRY_RUN } from '../shared-options';

export const verify: CommandSpec<Pick<VerifyOptions, 'backup' | 'repair' | 'dryRun'>> = {
  name: 'verify',
  arguments: '<local>',
  summary: 'check an imported library for damage',
  details:
    'It needs no device, and exits with 1 if a file is damaged. With --device it also lists what exists only on that device.',
  examples: ['wpd verify library', 'wpd verify out --backup second --repair', 'wpd verify library -d demo'],
  options: [
    { flags: '--backup <folder>', help: 'check this backup too; may be repeated', parse: collect },
    {
      flags: '--repair',
      help: 'restore each damaged file from a copy that matches the record, and keep the damaged one',
    },
    DRY_RUN,
  ],
  completes: 'local',
  async run(runtime, [library = ''], flags) {
    const device = runtime.namesDevice ? await runtime.open() : undefined;
    const meter = new ProgressMeter('Listing the files');
    const options = { ...flags, device, signal: runtime.signal, onProgress: meter.update, onWarning: noteWarning };
    const report = await withSpinner(
      () => meter.lines(),
      () => verifyLibrary(library, options),
    );
    for (const { error } of report.failed) noteError(error);
    if (report.damaged.length + report.failed.length > 0) runtime.exitCode = EXIT_FAILED;
    runtime.show(report, () => verifyLines(report, flags).forEach((line) => print(line)));
  },
};
