// Faults that take a command away, or change how it answers.
import type { Command } from '../../../protocol/commands';
import { commandsOf, type Handler, type Handlers } from '../../../protocol/dispatch';
import { WpdError } from '../../../protocol/errors';
import type { Cable } from './cable';
import type { Faults } from './faults';

const MISSING_COMMANDS: [keyof Faults, RegExp][] = [
  ['noBulk', /_BULK_/],
  ['noSeek', /_SEEK$/],
  ['noLength', /_RESOURCES_GET_ATTRIBUTES$/],
  ['noMove', /_(MOVE|COPY)_OBJECTS$/],
];

function wrap<C extends Command>(handlers: Handlers, command: C, wrapper: (inner: Handler<C>) => Handler<C>): void {
  const table = handlers as Partial<Record<C, Handler<C>>>;
  const inner = table[command];
  if (inner) table[command] = wrapper(inner);
}

function meter(handlers: Handlers, cable: Cable): void {
  const metered = [
    ['WPD_COMMAND_OBJECT_RESOURCES_READ', 'read'],
    ['WPD_COMMAND_OBJECT_RESOURCES_WRITE', 'write'],
    ['WPD_COMMAND_OBJECT_MANAGEMENT_WRITE_OBJECT_DATA', 'write'],
  ] as const;
  for (const [command, direction] of metered) {
    wrap(handlers, command, (inner) => async (parameters, options) => {
      const results = await inner({ ...parameters, length: cable.allow(parameters.length, direction) }, options);
      await cable.carry(results.length, direction, options.signal);
      return results;
    });
  }
}

function failSomeOpens(handlers: Handlers, oneIn: number): void {
  let opens = 0;
  for (const command of [
    'WPD_COMMAND_OBJECT_RESOURCES_OPEN',
    'WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_AND_DATA',
  ] as const) {
    wrap(handlers, command, (inner) => (parameters, options) => {
      if (opens++ % oneIn === 0) throw new WpdError('failed', 'The device could not open the stream');
      return inner(parameters, options);
    });
  }
}

export function applyCommandFaults(handlers: Handlers, faults: Faults, cable: Cable): void {
  for (const command of commandsOf(handlers)) {
    if (MISSING_COMMANDS.some(([fault, pattern]) => faults[fault] && pattern.test(command))) delete handlers[command];
  }
  if (cable.isMetered) meter(handlers, cable);
  if (faults.flakyOpen) failSomeOpens(handlers, faults.flakyOpen);
  if (faults.noRename) {
    wrap(handlers, 'WPD_COMMAND_CAPABILITIES_GET_FIXED_PROPERTY_ATTRIBUTES', (inner) => async (parameters, options) => {
      const { attributes } = await inner(parameters, options);
      return {
        attributes: parameters.key.endsWith('_NAME')
          ? { ...attributes, WPD_PROPERTY_ATTRIBUTE_CAN_WRITE: false }
          : attributes,
      };
    });
  }
}
