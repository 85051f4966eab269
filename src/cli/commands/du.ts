import { diskUsage, type Usage } from '../../api/survey';
import { wholeNumber } from '../../helpers/option-values';
import { count, formatSize } from '../../helpers/text';
import { paint } from '../../terminal/colour';
import { note, printRaw } from '../../terminal/output';
import { printable } from '../../terminal/printable';
import { withSpinner } from '../../terminal/spinner';
import type { CommandSpec } from '../command';

const BAR_COLUMNS = 16;

function barOf(share: number): string {
  const eighths = Math.round(8 * BAR_COLUMNS * share);
  return ('█'.repeat(eighths >> 3) + ' ▏▎▍▌▋▊▉'.charAt(eighths & 7).trim()).padEnd(BAR_COLUMNS);
}

/** Each folder, then what it holds. */
function flattened(usages: Usage[], depth: number = 0): (Omit<Usage, 'children'> & { depth: number })[] {
  return usages.flatMap(({ children, ...usage }) => [{ ...usage, depth }, ...flattened(children, depth + 1)]);
}

export const du: CommandSpec<{ depth?: number }> = {
  name: 'du',
  arguments: '[path]',
  summary: 'show what takes the space, largest first',
  examples: ['wpd du -d demo', 'wpd du /DCIM --depth 2 -d demo'],
  options: [
    {
      flags: '--depth <levels>',
      help: 'list this many levels below each total (default: 1)',
      parse: wholeNumber('--depth', 0),
    },
  ],
  completes: 'device',
  async run(runtime, [path = '/'], { depth = 1 }) {
    const { signal, onProblem } = runtime;
    const device = await runtime.open();
    const totals = await withSpinner(
      () => ['Adding up'],
      () => diskUsage(device, path, depth, { signal, onProblem }),
    );
    const rows = flattened(totals);
    runtime.show(rows, () => {
      const onTerminal = process.stdout.isTTY;
      for (const row of rows) {
        const bar = onTerminal ? `${paint('cyan', barOf(row.size / (totals[0]?.size || 1)))}  ` : '';
        const text = onTerminal && row.depth > 0 ? '  '.repeat(row.depth) + row.name : row.path;
        printRaw(
          `${formatSize(row.size).padStart(10)}  ${bar}${paint(row.kind === 'file' ? undefined : 'blue', printable(text))}\n`,
        );
      }
    });
    const unsized = totals.reduce((sum, total) => sum + total.unsized, 0);
    if (unsized > 0) note(`The device gives no size for ${count(unsized, 'file')}.`, 'yellow');
  },
};
