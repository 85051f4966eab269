import type { Sandbox } from '../support/cli';

/** Gives the URL of the real program's server, which ends with the test. */
export async function serveFrom(box: Sandbox, ...args: string[]): Promise<string> {
  const program = box.start(['serve', '--json', ...args]);
  await program.sees('}\n');
  return JSON.parse(program.out).url;
}
