// What every driver does with a command before its own work begins.
import { checkFields } from './command-values';
import { COMMANDS, type Command, type ParametersOf, type ResultsOf } from './commands';
import type { SendOptions } from './driver';
import { StreamMode } from './enums';
import { throwIfAborted, WpdError } from './errors';

export type Handler<C extends Command> = (
  parameters: ParametersOf<C>,
  options: SendOptions,
) => ResultsOf<C> | Promise<ResultsOf<C>>;

export type Handlers = { [C in Command]?: Handler<C> };

/** For the commands that everyday jobs need, and that many cameras lack. */
const IN_PLAIN_WORDS: Partial<Record<string, string>> = {
  WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_AND_DATA: 'The device takes no files from a computer',
  WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_ONLY: 'The device lets no computer make folders on it',
  WPD_COMMAND_OBJECT_MANAGEMENT_DELETE_OBJECTS: 'The device lets no computer delete from it',
};

export function unsupportedCommand(command: string): WpdError {
  return new WpdError('unsupported', IN_PLAIN_WORDS[command] ?? `${command} is not supported by this device`);
}

export function commandsOf(handlers: Handlers): Command[] {
  return (Object.keys(handlers) as Command[]).filter((command) => handlers[command]);
}

function needsWriteAccess(command: Command, parameters: object, { onlyReads }: SendOptions): boolean {
  if (onlyReads && command.startsWith('WPD_COMMAND_MTP_EXT_')) return false;
  if (command !== 'WPD_COMMAND_OBJECT_RESOURCES_OPEN') return COMMANDS[command].writes;
  return (parameters as ParametersOf<typeof command>).mode !== StreamMode.read;
}

export function readOnlyError(): WpdError {
  return new WpdError('access-denied', 'The device is open read-only', {
    advice: 'Check that it allows writing, and that no policy on this computer forbids it.',
  });
}

export async function dispatch<C extends Command>(
  target: { handlers: Handlers; readOnly: boolean },
  command: C,
  parameters: ParametersOf<C>,
  options: SendOptions = {},
): Promise<ResultsOf<C>> {
  throwIfAborted(options.signal);
  const handler = target.handlers[command];
  if (!handler) {
    if (!command.startsWith('WPD_COMMAND_SERVICE_')) throw unsupportedCommand(command);
    throw new WpdError('invalid', `${command} needs an open service that has it`);
  }
  checkFields(command, COMMANDS[command].parameters, parameters);
  if (target.readOnly && needsWriteAccess(command, parameters, options)) throw readOnlyError();
  return handler(parameters, options);
}
