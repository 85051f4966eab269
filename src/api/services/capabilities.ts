// What a service says about its formats, events and methods.
import type { SharedChannel } from '../../operations/connection/shared-channel';
import type { Cancellable } from '../../protocol/driver';
import { CommandAccess, Form, Usage } from '../../protocol/enums';
import { unlessRefused } from '../../protocol/errors';
import type { Guid, Key } from '../../protocol/names';
import { varTypeName } from '../../protocol/value-types';
import { asBoolean, asGuid, asKeys, asNumber, asString, asValues, type Values } from '../../protocol/values';

export interface ParameterInfo {
  key: Key;
  name: string;
  usage: keyof typeof Usage;
  /** Such as `VT_UI4`. */
  type: string;
  form: keyof typeof Form;
  /** All that the service says of it, such as its range and default. */
  attributes: Values;
}

export interface MethodInfo {
  id: Guid;
  /** Its GUID if it has no name. */
  name: string;
  access: keyof typeof CommandAccess | 'unknown';
  format: FormatInfo | null;
  /** In order. Null if the service lists none. */
  parameters: ParameterInfo[] | null;
}

export interface FormatInfo {
  id: Guid;
  name: string;
}

export interface EventInfo {
  id: Guid;
  name: string;
  broadcast: boolean;
  parameters: ParameterInfo[];
}

const ASK = 'WPD_COMMAND_SERVICE_CAPABILITIES_GET_';

function nameIn<Table extends Record<string, number>>(
  table: Table,
  number: number | undefined,
): keyof Table | undefined {
  return Object.keys(table).find((name) => table[name] === number);
}

async function attributesOf(request: Promise<{ attributes: Values }>): Promise<Values> {
  return (await unlessRefused(request))?.attributes ?? {};
}

async function inOrder<Item, Result>(
  items: readonly Item[],
  describe: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const item of items) results.push(await describe(item));
  return results;
}

async function describeParameters(
  keys: Key[],
  ask: (key: Key) => Promise<{ attributes: Values }>,
): Promise<ParameterInfo[]> {
  const parameters = await inOrder(keys, async (key): Promise<ParameterInfo> => {
    const attributes = await attributesOf(ask(key));
    return {
      key,
      name: asString(attributes.WPD_PARAMETER_ATTRIBUTE_NAME) ?? key,
      usage: nameIn(Usage, asNumber(attributes.WPD_PARAMETER_ATTRIBUTE_USAGE)) ?? 'in',
      type: varTypeName(asNumber(attributes.WPD_PARAMETER_ATTRIBUTE_VARTYPE) ?? 0),
      form: nameIn(Form, asNumber(attributes.WPD_PARAMETER_ATTRIBUTE_FORM)) ?? 'unspecified',
      attributes,
    };
  });
  const order = ({ attributes }: ParameterInfo): number => asNumber(attributes.WPD_PARAMETER_ATTRIBUTE_ORDER) ?? 0;
  return parameters.sort((a, b) => order(a) - order(b));
}

async function describeFormat(channel: SharedChannel, format: Guid, options: Cancellable): Promise<FormatInfo> {
  const attributes = await attributesOf(channel.send(`${ASK}FORMAT_ATTRIBUTES`, { format }, options));
  return { id: format, name: asString(attributes.WPD_FORMAT_ATTRIBUTE_NAME) ?? format };
}

export async function readFormats(channel: SharedChannel, options: Cancellable): Promise<FormatInfo[]> {
  const { formats } = await channel.send(`${ASK}SUPPORTED_FORMATS`, {}, options);
  return inOrder(formats, (format) => describeFormat(channel, format, options));
}

export async function readMethods(channel: SharedChannel, options: Cancellable): Promise<MethodInfo[]> {
  const { methods } = await channel.send(`${ASK}SUPPORTED_METHODS`, {}, options);
  return inOrder(methods, async (method) => {
    const attributes = await attributesOf(channel.send(`${ASK}METHOD_ATTRIBUTES`, { method }, options));
    const format = asGuid(attributes.WPD_METHOD_ATTRIBUTE_ASSOCIATED_FORMAT);
    const keys = asKeys(attributes.WPD_METHOD_ATTRIBUTE_PARAMETERS);
    return {
      id: method,
      name: asString(attributes.WPD_METHOD_ATTRIBUTE_NAME) ?? method,
      access:
        nameIn(CommandAccess, asNumber(attributes.WPD_METHOD_ATTRIBUTE_ACCESS) ?? CommandAccess.read) ?? 'unknown',
      // GUID_NULL stands for no format.
      format: format && format !== 'WPD_CATEGORY_NULL' ? await describeFormat(channel, format, options) : null,
      parameters: keys
        ? await describeParameters(keys, (parameter) =>
            channel.send(`${ASK}METHOD_PARAMETER_ATTRIBUTES`, { method, parameter }, options),
          )
        : null,
    };
  });
}

export async function readServiceEvents(channel: SharedChannel, options: Cancellable): Promise<EventInfo[]> {
  const { events } = await channel.send(`${ASK}SUPPORTED_EVENTS`, {}, options);
  return inOrder(events, async (event) => {
    const attributes = await attributesOf(channel.send(`${ASK}EVENT_ATTRIBUTES`, { event }, options));
    return {
      id: event,
      name: asString(attributes.WPD_EVENT_ATTRIBUTE_NAME) ?? event,
      broadcast:
        asBoolean(asValues(attributes.WPD_EVENT_ATTRIBUTE_OPTIONS)?.WPD_EVENT_OPTION_IS_BROADCAST_EVENT) === true,
      parameters: await describeParameters(asKeys(attributes.WPD_EVENT_ATTRIBUTE_PARAMETERS) ?? [], (parameter) =>
        channel.send(`${ASK}EVENT_PARAMETER_ATTRIBUTES`, { event, parameter }, options),
      ),
    };
  });
}
