// Properties, commands and parameters by the names that people type.
import { phrase } from '../helpers/phrases';
import { didYouMean } from '../helpers/suggest';
import { COMMANDS, isCommand } from '../protocol/commands';
import { WpdError } from '../protocol/errors';
import type { Fields } from '../protocol/fields';
import { declaredType, knownKeys, parseKey, type Key } from '../protocol/names';
import { parseValue } from '../protocol/value-parsing';
import type { Values } from '../protocol/values';

/** Takes a WPD name in any case, with or without `WPD_` or `WPD_OBJECT_`, or `{GUID}.pid`. */
export function keyNamed(text: string): Key {
  const key = parseKey(text) ?? parseKey(`WPD_${text}`) ?? parseKey(`WPD_OBJECT_${text}`);
  if (key) return key;
  throw new WpdError('usage', `There is no property "${text}"`, {
    advice: didYouMean(text, knownKeys()) ?? 'Give a WPD name such as WPD_OBJECT_NAME, or {GUID}.pid.',
  });
}

export function commandNamed(text: string): Key {
  const key = parseKey(text) ?? parseKey(`WPD_COMMAND_${text}`);
  if (key && /^(WPD_COMMAND_|\{)/.test(key)) return key;
  const commands = knownKeys().filter((name) => name.startsWith('WPD_COMMAND_'));
  throw new WpdError('usage', `There is no command "${text}"`, {
    advice: didYouMean(text, commands) ?? phrase('listCommands'),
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
