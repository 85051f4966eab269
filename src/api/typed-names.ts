// One WPD command by its name, with its parameters as text.
import { didYouMean } from '../helpers/suggest';
import { fieldsToValues, valuesToFields } from '../protocol/command-values';
import { COMMANDS, isCommand, type ParametersOf } from '../protocol/commands';
import type { Cancellable } from '../protocol/driver';
import { WpdError } from '../protocol/errors';
import type { Fields } from '../protocol/fields';
import { declaredType, knownKeys, parseKey, type Key } from '../protocol/names';
import { parseValue } from '../protocol/value-parsing';
import type { Values } from '../protocol/values';
import type { Link } from './connection/shared-channel';
import { keyNamed } from './objects/properties';

export function commandNamed(text: string): Key {
  const key = parseKey(text) ?? parseKey(`WPD_COMMAND_${text}`);
  if (key && /^(WPD_COMMAND_|\{)/.test(key)) return key;
  const commands = knownKeys().filter((name) => name.startsWith('WPD_COMMAND_'));
  throw new WpdError('usage', `There is no command "${text}"`, {
    advice: didYouMean(text, commands) ?? 'List the commands with: wpd caps',
  });
}

function fieldsOf(command: Key): Fields {
  return isCommand(command) ? COMMANDS[command].parameters : {};
}

/** A parameter goes by its WPD name, or by the end of it: `PARENT_ID`. An open context is passed on from `earlier`. */
export function parseParameters(command: Key, pairs: [name: string, text: string][], earlier: Values): Values {
  const fields = Object.values(fieldsOf(command));
  const values: Values = {};
  for (const { key } of fields) if (key.endsWith('_CONTEXT')) values[key] = earlier[key];
  for (const [name, text] of pairs) {
    const field = fields.find(({ key }) => `_${key}`.endsWith(`_${name.toUpperCase()}`) || key === parseKey(name));
    if (!field && isCommand(command)) {
      const advice = fields.length > 0 ? `It takes: ${fields.map(({ key }) => key).join(', ')}.` : 'It takes none.';
      throw new WpdError('usage', `${command} has no parameter "${name}"`, { advice });
    }
    const key = field?.key ?? keyNamed(name);
    const type = field?.type === 'key' ? 'key[]' : (field?.type ?? declaredType(key) ?? 'VT_LPWSTR');
    values[key] = parseValue(key, type, text);
  }
  return values;
}

export async function sendValues(link: Link, command: Key, values: Values, options: Cancellable): Promise<Values> {
  if (isCommand(command)) {
    const { parameters, results } = COMMANDS[command];
    const fields = valuesToFields(parameters, values) as ParametersOf<typeof command>;
    return fieldsToValues(results, await link.send(command, fields, options));
  }
  const sendRaw = link.channel.sendRaw?.bind(link.channel);
  if (!sendRaw) throw new WpdError('unsupported', `${command} is not supported by this device`);
  return link.inTurn(() => sendRaw(command, values, options), options.signal);
}
