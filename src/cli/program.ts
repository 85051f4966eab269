// Builds the commander program from the table of commands.
import { Command, type Option } from 'commander';
import { version } from '../../package.json';
import { didYouMean } from '../helpers/suggest';
import { WpdError } from '../protocol/errors';
import type { CommandSpec, OptionSpec } from './command';
import { COMMAND_NAMES, groupOf } from './commands';
import type { GlobalOptions } from './runtime';
import { GLOBAL_OPTIONS } from './shared-options';

const SUMMARY = 'Browse, copy and sync the files on phones, cameras and players.';
const EXAMPLES: string[] = [
  'wpd ui -d demo',
  'wpd import photos -d demo',
  'wpd ls -l /DCIM/Camera -d demo',
  'wpd -d demo',
];

export interface Invocation {
  name: string;
  args: string[];
  options: object;
  globals: GlobalOptions;
}

function addOptions(command: Command, options: OptionSpec[] = []): void {
  for (const { flags, help, parse } of options) {
    const option: Option = command.createOption(flags, help);
    command.addOption(parse ? option.argParser(parse as (text: string, previous: unknown) => unknown) : option);
  }
}

function examplesText(examples: string[]): string {
  return `Examples:\n${examples.map((example) => `  ${example}\n`).join('')}`;
}

/** `onChosen` is called, while the program parses, with the command that the arguments ask for. */
export function buildProgram(specs: CommandSpec[], onChosen: (invocation: Invocation) => void): Command {
  const program = new Command('wpd')
    .description(`${SUMMARY} With no command, it opens the menus.`)
    .version(version, '-V, --version', 'print the version')
    .helpOption('-h, --help', 'show this help')
    .commandsGroup(`${groupOf('doctor')}:`)
    .helpCommand('help [command]', "show a command's help")
    .addHelpText('before', examplesText(EXAMPLES))
    .configureHelp({ showGlobalOptions: true, subcommandTerm: (command) => command.name() })
    .configureOutput({ outputError: () => undefined })
    .exitOverride();
  addOptions(program, GLOBAL_OPTIONS);

  for (const spec of specs) {
    const command = program
      .command(spec.name)
      .helpGroup(`${groupOf(spec.name)}:`)
      .summary(spec.summary)
      .description([`${spec.summary.replace(/^./, (letter) => letter.toUpperCase())}.`, spec.details].join(' ').trim());
    if (spec.arguments) command.arguments(spec.arguments);
    if (spec.usage) command.usage(`[options] ${spec.usage}`);
    addOptions(command, spec.options);
    command.addHelpText('before', examplesText(spec.examples));
    command.action(() =>
      onChosen({ name: spec.name, args: command.args, options: command.opts(), globals: program.opts() }),
    );
  }
  return program.allowExcessArguments().action(() => {
    const [unknown] = program.args;
    if (unknown === undefined) return onChosen({ name: 'menu', args: [], options: {}, globals: program.opts() });
    const advice = didYouMean(unknown, COMMAND_NAMES) ?? 'See the commands with: wpd --help';
    throw new WpdError('usage', `There is no command "${unknown}"`, { advice });
  });
}
