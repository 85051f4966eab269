import { print } from '../../terminal/output';
import { withSpinner } from '../../terminal/spinner';
import type { Runtime } from '../runtime';
import { splitDestination } from './transfer';

const WORDS = {
  mv: { method: 'move', doing: 'Moving', done: 'moved' },
  cp: { method: 'copy', doing: 'Copying', done: 'copied' },
} as const;

/** What mv and cp share. */
export async function runRelocation(
  runtime: Runtime,
  command: keyof typeof WORDS,
  args: string[],
  dryRun?: boolean,
): Promise<void> {
  const { method, doing, done } = WORDS[command];
  const [sources, destination] = splitDestination(args, command);
  const device = await runtime.open();
  const relocations = await withSpinner(
    () => [doing],
    () => device[method](sources, destination, { dryRun, signal: runtime.signal }),
  );
  runtime.show({ [done]: relocations }, () => {
    if (dryRun) for (const { path, to } of relocations) print(`Would ${method} ${path} -> ${to}`);
  });
}
