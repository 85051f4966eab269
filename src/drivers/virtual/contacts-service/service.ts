// What the Contacts service says about itself.
import { commandsOf, type Handlers } from '../../../protocol/dispatch';
import type { ServiceInfo } from '../../../protocol/driver';
import { Form, Usage } from '../../../protocol/enums';
import { WpdError } from '../../../protocol/errors';
import { declaredType, type Guid, type Key } from '../../../protocol/names';
import { varTypeOf } from '../../../protocol/value-types';
import type { Values } from '../../../protocol/values';
import type { VirtualChannel } from '../channel';
import { BROADCAST } from '../handlers/capabilities';
import { commandOptions } from '../phone/capabilities';
import { CONTACTS_ID, type ObjectTree } from '../tree';
import { EVENT_PARAMETERS, OBJECT_EVENTS } from '../tree-watcher';
import { CONTACT_KEYS } from './contact-keys';
import { contactAttributes } from './contacts-tree';
import { invocationHandlers } from './invocations';
import { contactMethods, type Method } from './methods';

export const CONTACTS_SERVICE: ServiceInfo = { id: CONTACTS_ID, name: 'Contacts', type: 'SERVICE_Contacts' };

const FORMATS: [Guid, Values][] = [
  ['WPD_OBJECT_FORMAT_ABSTRACT_CONTACT', { WPD_FORMAT_ATTRIBUTE_NAME: 'AbstractContact' }],
  ['WPD_OBJECT_FORMAT_VCARD2', { WPD_FORMAT_ATTRIBUTE_NAME: 'VCard2', WPD_FORMAT_ATTRIBUTE_MIMETYPE: 'text/x-vcard' }],
];
const EVENT_NAMES: [Guid, string][] = [
  ['WPD_EVENT_OBJECT_ADDED', 'ObjectAdded'],
  ['WPD_EVENT_OBJECT_REMOVED', 'ObjectRemoved'],
  ['WPD_EVENT_OBJECT_UPDATED', 'ObjectUpdated'],
];

function lookUp<Found>(table: readonly (readonly [string, Found])[] | undefined, wanted: string): Found {
  const row = table?.find(([name]) => name === wanted);
  if (!row) throw new WpdError('invalid', `The service does not have ${wanted}`);
  return row[1];
}

function varTypeFor(key: Key): number {
  return varTypeOf(declaredType(key) ?? 'VT_LPWSTR');
}

function eventParameterAttributes(key: Key): Values {
  return {
    WPD_PARAMETER_ATTRIBUTE_NAME: key,
    WPD_PARAMETER_ATTRIBUTE_USAGE: Usage.out,
    WPD_PARAMETER_ATTRIBUTE_VARTYPE: varTypeFor(key),
    WPD_PARAMETER_ATTRIBUTE_FORM:
      key === 'WPD_OBJECT_ID' || key === 'WPD_OBJECT_PARENT_ID' ? Form.objectIdentifier : Form.unspecified,
  };
}

function methodAttributes({ name, access, format, parameters }: Method): Values {
  return {
    WPD_METHOD_ATTRIBUTE_NAME: name,
    WPD_METHOD_ATTRIBUTE_ACCESS: access,
    ...(format && { WPD_METHOD_ATTRIBUTE_ASSOCIATED_FORMAT: format }),
    ...(parameters && { WPD_METHOD_ATTRIBUTE_PARAMETERS: parameters.map(([key]) => key) }),
  };
}

export function serveContacts(channel: VirtualChannel, tree: ObjectTree, methodDelayMs: number): void {
  const methods = contactMethods(tree);
  const methodOf = (guid: Guid): Method =>
    lookUp(
      methods.map((method) => [method.guid, method] as const),
      guid,
    );
  const handlers: Handlers = {
    WPD_COMMAND_SERVICE_COMMON_GET_SERVICE_OBJECT_ID: () => ({ objectId: CONTACTS_ID }),
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_COMMANDS: () => ({ commands: commandsOf(channel.handlers) }),
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_COMMAND_OPTIONS: ({ command }) => ({
      options: commandOptions(channel.handlers, command),
    }),
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_INHERITED_SERVICES: () => ({ services: ['SERVICE_FullEnumSync'] }),

    WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_METHODS: () => ({ methods: methods.map(({ guid }) => guid) }),
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_METHODS_BY_FORMAT: ({ format }) => ({
      methods: methods.filter((method) => method.format === format).map(({ guid }) => guid),
    }),
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_METHOD_ATTRIBUTES: ({ method }) => ({
      attributes: methodAttributes(methodOf(method)),
    }),
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_METHOD_PARAMETER_ATTRIBUTES: ({ method, parameter }) => ({
      attributes: lookUp(methodOf(method).parameters, parameter),
    }),

    WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_FORMATS: () => ({ formats: FORMATS.map(([format]) => format) }),
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_FORMAT_ATTRIBUTES: ({ format }) => ({ attributes: lookUp(FORMATS, format) }),
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_FORMAT_PROPERTIES: ({ format }) => {
      lookUp(FORMATS, format);
      return { keys: [...EVENT_PARAMETERS, ...CONTACT_KEYS, 'VIRTUAL_CONTACT_VERSION'] };
    },
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_FORMAT_PROPERTY_ATTRIBUTES: ({ key }) => ({
      attributes: {
        ...contactAttributes(key),
        WPD_PROPERTY_ATTRIBUTE_NAME: key,
        WPD_PROPERTY_ATTRIBUTE_VARTYPE: varTypeFor(key),
      },
    }),
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_FORMAT_RENDERING_PROFILES: () => ({ profiles: [] }),

    WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_EVENTS: () => ({ events: OBJECT_EVENTS }),
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_EVENT_ATTRIBUTES: ({ event }) => ({
      attributes: {
        WPD_EVENT_ATTRIBUTE_NAME: lookUp(EVENT_NAMES, event),
        WPD_EVENT_ATTRIBUTE_OPTIONS: BROADCAST,
        WPD_EVENT_ATTRIBUTE_PARAMETERS: EVENT_PARAMETERS,
      },
    }),
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_EVENT_PARAMETER_ATTRIBUTES: ({ parameter }) => ({
      attributes: lookUp(
        EVENT_PARAMETERS.map((key) => [key, eventParameterAttributes(key)] as const),
        parameter,
      ),
    }),
  };
  Object.assign(channel.handlers, handlers, invocationHandlers(channel, methodOf, methodDelayMs));
}
