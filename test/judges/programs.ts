import { spawnSync, type SpawnSyncOptions } from 'node:child_process';

/** Runs a program that we did not write. A missing one fails the test: .ci/run installs them. */
export function judge(program: string, args: string[], options: SpawnSyncOptions = {}) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    maxBuffer: 1 << 28,
    env: { ...process.env, LC_ALL: 'C.UTF-8' },
    ...options,
  });
  if (error || status !== 0) throw new Error(`${program} ${args.join(' ')} failed: ${error ?? stderr}\n${stdout}`);
  return stdout.toString();
}
