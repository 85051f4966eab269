// The commands that have no COM method of their own.
import { fieldsToValues, valuesToFields } from '../../../protocol/command-values';
import { COMMANDS, type Command, type ParametersOf, type ResultsOf } from '../../../protocol/commands';
import type { Cancellable, SendOptions } from '../../../protocol/driver';
import { throwIfFailed } from '../../../protocol/errors';
import type { CommandShape } from '../../../protocol/fields';
import { guidFromDigits, keyParts, type Key } from '../../../protocol/names';
import { asNumber, errorOf, isBytes, type Values } from '../../../protocol/values';
import { arg } from '../shim/com-object';
import type { CommandGroup, Target } from './target';

const SENT_AS_THEY_ARE: RegExp = /^WPD_COMMAND_(COMMON_RESET_DEVICE|DEVICE_HINTS_|STILL_IMAGE_|MTP_EXT_)/;
const FILE_READ_ACCESS = 1;
const MAX_READ: number = 16 * 1024 * 1024;

export async function sendCommand(
  target: Target,
  command: Key,
  parameters: Values,
  options: SendOptions,
): Promise<Values> {
  const { fmtid, pid } = keyParts(command);
  const mayOnlyRead = options.onlyReads === true || !command.startsWith('WPD_');
  const request: Values = {
    // WPD takes a command that it does not know for a write, which a read-only connection may not send.
    ...(target.readOnly && mayOnlyRead && { WPD_API_OPTION_IOCTL_ACCESS: FILE_READ_ACCESS }),
    ...parameters,
    WPD_PROPERTY_COMMON_COMMAND_CATEGORY: guidFromDigits(fmtid),
    WPD_PROPERTY_COMMON_COMMAND_ID: pid,
  };
  const { WPD_PROPERTY_COMMON_HRESULT: status, ...results } = await target.root.values(
    'SendCommand',
    [0, arg.values(request)],
    options,
  );
  // SendCommand's own S_OK says only that the driver got it.
  throwIfFailed(errorOf(status) ?? 0, `${command} failed`);
  return results;
}

/** The MTP driver insists on a list of parameters, even an empty one, and on a buffer to read into. */
function completed(command: Command, given: { length?: number; parameters?: number[] }): object {
  if (command.includes('_EXECUTE_')) return { ...given, parameters: given.parameters ?? [] };
  if (command !== 'WPD_COMMAND_MTP_EXT_READ_DATA') return given;
  const length = Math.min(given.length ?? 0, MAX_READ);
  return { ...given, length, data: new Uint8Array(Math.max(length, 1)) };
}

export async function passOn<C extends Command>(
  target: Target,
  command: C,
  given: ParametersOf<C>,
  options: Cancellable,
): Promise<ResultsOf<C>> {
  const shape: CommandShape = COMMANDS[command];
  const values = await sendCommand(
    target,
    command,
    fieldsToValues(shape.parameters, completed(command, given)),
    options,
  );
  const results = valuesToFields(shape.results, values);
  // The buffer comes back whole, however little was read.
  if (isBytes(results.data)) results.data = results.data.subarray(0, asNumber(results.length));
  return results as ResultsOf<C>;
}

export function passedOnCommands(target: Target): CommandGroup {
  const commands = (Object.keys(COMMANDS) as Command[]).filter((command) => SENT_AS_THEY_ARE.test(command));
  const handlers = commands.map((command) => [
    command,
    (given: ParametersOf<Command>, options: Cancellable) => passOn(target, command, given, options),
  ]);
  return { handlers: Object.fromEntries(handlers) as CommandGroup['handlers'] };
}
