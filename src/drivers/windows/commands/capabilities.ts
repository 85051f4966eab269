// Each capability command is one COM method, which takes the command's parameters in order and gives its one result.
import { COMMANDS, type Command } from '../../../protocol/commands';
import type { Cancellable } from '../../../protocol/driver';
import type { CommandShape } from '../../../protocol/fields';
import type { Key } from '../../../protocol/names';
import { Variant, type Value } from '../../../protocol/values';
import type { PartialReads } from '../extensions/partial-reads';
import type { CommandGroup, Target } from './target';

const SEEK: Key = 'WPD_COMMAND_OBJECT_RESOURCES_SEEK';

const METHODS = {
  Capabilities: {
    WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_COMMANDS: 'GetSupportedCommands',
    WPD_COMMAND_CAPABILITIES_GET_COMMAND_OPTIONS: 'GetCommandOptions',
    WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_FUNCTIONAL_CATEGORIES: 'GetFunctionalCategories',
    WPD_COMMAND_CAPABILITIES_GET_FUNCTIONAL_OBJECTS: 'GetFunctionalObjects',
    WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_CONTENT_TYPES: 'GetSupportedContentTypes',
    WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_FORMATS: 'GetSupportedFormats',
    WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_FORMAT_PROPERTIES: 'GetSupportedFormatProperties',
    WPD_COMMAND_CAPABILITIES_GET_FIXED_PROPERTY_ATTRIBUTES: 'GetFixedPropertyAttributes',
    WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_EVENTS: 'GetSupportedEvents',
    WPD_COMMAND_CAPABILITIES_GET_EVENT_OPTIONS: 'GetEventOptions',
  },
  ServiceCapabilities: {
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_METHODS: 'GetSupportedMethods',
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_METHODS_BY_FORMAT: 'GetSupportedMethodsByFormat',
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_METHOD_ATTRIBUTES: 'GetMethodAttributes',
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_METHOD_PARAMETER_ATTRIBUTES: 'GetMethodParameterAttributes',
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_FORMATS: 'GetSupportedFormats',
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_FORMAT_ATTRIBUTES: 'GetFormatAttributes',
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_FORMAT_PROPERTIES: 'GetSupportedFormatProperties',
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_FORMAT_PROPERTY_ATTRIBUTES: 'GetFormatPropertyAttributes',
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_EVENTS: 'GetSupportedEvents',
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_EVENT_ATTRIBUTES: 'GetEventAttributes',
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_EVENT_PARAMETER_ATTRIBUTES: 'GetEventParameterAttributes',
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_INHERITED_SERVICES: 'GetInheritedServices',
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_FORMAT_RENDERING_PROFILES: 'GetFormatRenderingProfiles',
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_COMMANDS: 'GetSupportedCommands',
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_COMMAND_OPTIONS: 'GetCommandOptions',
  },
} satisfies Record<string, Partial<Record<Command, string>>>;

/** A driver may list the bulk commands while WPD withholds the interface for them. */
async function usable(target: Target, commands: Key[], options: Cancellable): Promise<Key[]> {
  const others = commands.filter((command) => !command.includes('_BULK_'));
  return others.length === commands.length || (await target.bulk(options)) ? commands : others;
}

/** As the device's driver lists them. */
export async function listedCommands(target: Target, options: Cancellable): Promise<Key[]> {
  return (await target.capabilities('Capabilities', options)).list<Key>('GetSupportedCommands', [], options);
}

export function capabilityCommands(
  target: Target,
  kind: keyof typeof METHODS,
  partialReads?: PartialReads,
): CommandGroup {
  const seeksByParts = async (options: Cancellable): Promise<boolean> =>
    (await partialReads?.isOffered(options)) === true;

  async function ask(
    shape: CommandShape,
    method: string,
    given: Record<string, Value>,
    options: Cancellable,
  ): Promise<object> {
    const capabilities = await target.capabilities(kind, options);
    const args = Object.entries(shape.parameters).map(([name, { type }]) => new Variant(type, given[name] ?? null));
    const [result = ''] = Object.keys(shape.results);
    if (given.command === SEEK && (await seeksByParts(options)))
      return { [result]: { WPD_OPTION_OBJECT_RESOURCES_SEEK_ON_READ_SUPPORTED: true } };
    if (shape.results[result]?.type === 'values') return { [result]: await capabilities.values(method, args, options) };
    const list = await capabilities.list<Key>(method, args, options);
    if (method !== 'GetSupportedCommands') return { [result]: list };
    if (!list.includes(SEEK) && (await seeksByParts(options))) list.push(SEEK);
    return { [result]: await usable(target, list, options) };
  }

  const handlers = Object.entries(METHODS[kind]).map(([command, method]) => [
    command,
    (given: Record<string, Value>, options: Cancellable) => ask(COMMANDS[command as Command], method, given, options),
  ]);
  return { handlers: Object.fromEntries(handlers) as CommandGroup['handlers'] };
}
