import { print } from '../terminal/output';
import { withSpinner } from '../terminal/spinner';
import type { Session } from './session';
import { splitDestination } from './transfer-runner';

const WORDS = {
  mv: { method: 'move', doing: 'Moving', done: 'moved' },
  cp: { method: 'copy', doing: 'Copying', done: 'copied' },
} as const;

/** What mv and cp share. */
export async function runRelocation(
  session: Session,
  command: keyof typeof WORDS,
  args: string[],
  dryRun?: boolean,
): Promise<void> {
  const { method, doing, done } = WORDS[command];
  const [sources, destination] = splitDestination(args, command);
  const device = await session.open();
  const relocations = await withSpinner(
    () => [doing],
    () => device[method](sources, destination, { dryRun, signal: session.signal }),
  );
  session.show({ [done]: relocations }, () => {
    if (dryRun) for (const { path, to } of relocations) print(`Would ${method} ${path} -> ${to}`);
  });
}
