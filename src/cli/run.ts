import { CommanderError } from 'commander';
import { toWpdError, WpdError } from '../protocol/errors';
import { loadColours } from '../terminal/colour';
import { Interrupts } from '../terminal/interrupts';
import { drained, noteError, onOutputFailure, OUTPUT_CLOSED, printRaw } from '../terminal/output';
import { rewordedJson } from '../terminal/reword';
import { flagsOf, type CommandSpec } from './command';
import { COMMAND_NAMES, loadCommands } from './commands';
import { exitCodeOf } from './exit-codes';
import { buildProgram, type Invocation } from './program';
import type { Runtime } from './runtime';
import { GLOBAL_OPTIONS } from './shared-options';

/** Before parsing, as the values of the lost flags have stayed behind, and would be blamed. */
async function checkNpm(argv: string[]): Promise<void> {
  if (process.env.npm_lifecycle_event === undefined) return;
  const [{ refuseSwallowedFlags }, specs] = await Promise.all([import('./shell/npm-flags'), loadCommands(argv)]);
  refuseSwallowedFlags(argv, [...specs.flatMap(({ options = [] }) => options), ...GLOBAL_OPTIONS].flatMap(flagsOf));
}

/** Undefined if commander has printed the help or the version. */
async function parse(argv: string[]): Promise<Invocation | undefined> {
  const asksForHelp = argv.some((word) => /^(help|--help|-\w*h\w*)$/.test(word));
  const specs = await loadCommands(asksForHelp ? undefined : argv);
  let invocation: Invocation | undefined;
  try {
    buildProgram(specs, (chosen) => (invocation = chosen)).parse(argv, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return undefined;
    const [message = '', suggestion] = error.message.replace(/^error: /, '').split('\n');
    const command = argv.find((word) => COMMAND_NAMES.includes(word));
    throw new WpdError(
      'usage',
      error.code === 'commander.help'
        ? 'There is no such command'
        : message.replace(/^./, (letter) => letter.toUpperCase()).replace(/\.$/, ''),
      {
        advice: suggestion?.slice(1, -1) ?? `See: wpd ${command ? `${command} ` : ''}--help`,
      },
    );
  }
  return invocation;
}

function fail(failure: unknown, json: boolean): number {
  const error = toWpdError(failure);
  if (error === OUTPUT_CLOSED) return 0;
  noteError(error);
  if (json) printRaw(`${rewordedJson({ error })}\n`);
  return exitCodeOf(error.kind);
}

async function begin(spec: CommandSpec, typed: Invocation, interrupts: Interrupts): Promise<[Runtime, Invocation]> {
  const [{ Runtime }, { asInBash }, { refuseLoneStick }] = await Promise.all([
    import('./runtime'),
    import('./shell/arguments'),
    import('./lone-stick'),
    loadColours(),
  ]);
  const invocation = asInBash(spec, typed, { isWindows: process.platform === 'win32', env: process.env });
  const runtime = new Runtime(invocation.globals, interrupts, 'dryRun' in invocation.options);
  runtime.checks.push(
    (device) => refuseLoneStick(runtime, spec, invocation, device),
    (device) => invocation.check(device, { signal: runtime.signal }),
  );
  return [runtime, invocation];
}

/** Gives the exit code. */
export async function run(argv: string[]): Promise<number> {
  const interrupts = new Interrupts();
  onOutputFailure((reason) => interrupts.stop(reason));
  let runtime: Runtime | undefined;
  let exitCode = 0;
  try {
    await checkNpm(argv);
    const typed = await parse(argv);
    const [spec] = typed ? await loadCommands([typed.name]) : [];
    if (typed && spec) {
      const [begun, { args, options }] = await begin(spec, typed, interrupts);
      runtime = begun;
      await spec.run(runtime, args, options as never);
      exitCode = runtime.exitCode;
    }
    await drained();
  } catch (error) {
    // Once the output has failed, that is the cause of whatever else goes wrong.
    const cause = interrupts.signal.aborted ? (interrupts.signal.reason as unknown) : error;
    exitCode = fail(cause, runtime?.json ?? argv.includes('--json')) || exitCode;
  }
  await runtime?.close();
  return exitCode;
}
