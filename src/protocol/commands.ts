// The typed commands: for each, the fields of its parameters and results and the WPD keys that they stand for.
import { fieldsOf, optional, reads, writes, type ObjectFor } from './fields';

const common = fieldsOf('WPD_PROPERTY_COMMON_');
const find = fieldsOf('WPD_PROPERTY_OBJECT_ENUMERATION_');
const property = fieldsOf('WPD_PROPERTY_OBJECT_PROPERTIES_');
const bulk = fieldsOf('WPD_PROPERTY_OBJECT_PROPERTIES_BULK_');
const resource = fieldsOf('WPD_PROPERTY_OBJECT_RESOURCES_');
const manage = fieldsOf('WPD_PROPERTY_OBJECT_MANAGEMENT_');
const capability = fieldsOf('WPD_PROPERTY_CAPABILITIES_');
const hint = fieldsOf('WPD_PROPERTY_DEVICE_HINTS_');
const service = fieldsOf('WPD_PROPERTY_SERVICE_');
const offer = fieldsOf('WPD_PROPERTY_SERVICE_CAPABILITIES_');
const mtp = fieldsOf('WPD_PROPERTY_MTP_EXT_');

export const COMMANDS = {
  // An unknown persistent id gives an empty string.
  WPD_COMMAND_COMMON_GET_OBJECT_IDS_FROM_PERSISTENT_UNIQUE_IDS: reads(
    { persistentIds: common('PERSISTENT_UNIQUE_IDS', 'VT_LPWSTR[]') },
    { objectIds: common('OBJECT_IDS', 'VT_LPWSTR[]') },
  ),
  WPD_COMMAND_COMMON_RESET_DEVICE: writes({}, {}),

  WPD_COMMAND_OBJECT_ENUMERATION_START_FIND: reads(
    { parentId: find('PARENT_ID', 'VT_LPWSTR') },
    { context: find('CONTEXT', 'VT_LPWSTR') },
  ),
  // No ids means the end; a short batch does not.
  WPD_COMMAND_OBJECT_ENUMERATION_FIND_NEXT: reads(
    { context: find('CONTEXT', 'VT_LPWSTR'), count: find('NUM_OBJECTS_REQUESTED', 'VT_UI4') },
    { objectIds: find('OBJECT_IDS', 'VT_LPWSTR[]') },
  ),
  WPD_COMMAND_OBJECT_ENUMERATION_END_FIND: reads({ context: find('CONTEXT', 'VT_LPWSTR') }, {}),

  WPD_COMMAND_OBJECT_PROPERTIES_GET_SUPPORTED: reads(
    { objectId: property('OBJECT_ID', 'VT_LPWSTR') },
    { keys: property('PROPERTY_KEYS', 'key[]') },
  ),
  WPD_COMMAND_OBJECT_PROPERTIES_GET_ATTRIBUTES: reads(
    { objectId: property('OBJECT_ID', 'VT_LPWSTR'), key: property('PROPERTY_KEYS', 'key') },
    { attributes: property('PROPERTY_ATTRIBUTES', 'values') },
  ),
  // A property that the object lacks is an error value.
  WPD_COMMAND_OBJECT_PROPERTIES_GET: reads(
    { objectId: property('OBJECT_ID', 'VT_LPWSTR'), keys: property('PROPERTY_KEYS', 'key[]') },
    { values: property('PROPERTY_VALUES', 'values') },
  ),
  WPD_COMMAND_OBJECT_PROPERTIES_GET_ALL: reads(
    { objectId: property('OBJECT_ID', 'VT_LPWSTR') },
    { values: property('PROPERTY_VALUES', 'values') },
  ),
  // Each key's result is an error value, which holds S_OK if it was written.
  WPD_COMMAND_OBJECT_PROPERTIES_SET: writes(
    { objectId: property('OBJECT_ID', 'VT_LPWSTR'), values: property('PROPERTY_VALUES', 'values') },
    { results: property('PROPERTY_WRITE_RESULTS', 'values') },
  ),
  WPD_COMMAND_OBJECT_PROPERTIES_DELETE: writes(
    { objectId: property('OBJECT_ID', 'VT_LPWSTR'), keys: property('PROPERTY_KEYS', 'key[]') },
    { results: optional(property('PROPERTY_DELETE_RESULTS', 'values')) },
  ),

  WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_LIST_START: reads(
    { objectIds: bulk('OBJECT_IDS', 'VT_LPWSTR[]'), keys: optional(bulk('PROPERTY_KEYS', 'key[]')) },
    { context: bulk('CONTEXT', 'VT_LPWSTR') },
  ),
  // Entries carry WPD_OBJECT_ID, in any order; one object may span several. An empty batch is the end.
  WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_LIST_NEXT: reads(
    { context: bulk('CONTEXT', 'VT_LPWSTR') },
    { values: bulk('VALUES', 'values[]') },
  ),
  WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_LIST_END: reads(
    { context: bulk('CONTEXT', 'VT_LPWSTR') },
    {},
  ),
  WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_FORMAT_START: reads(
    {
      format: bulk('OBJECT_FORMAT', 'VT_CLSID'),
      parentId: bulk('PARENT_OBJECT_ID', 'VT_LPWSTR'),
      depth: bulk('DEPTH', 'VT_UI4'),
      keys: optional(bulk('PROPERTY_KEYS', 'key[]')),
    },
    { context: bulk('CONTEXT', 'VT_LPWSTR') },
  ),
  WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_FORMAT_NEXT: reads(
    { context: bulk('CONTEXT', 'VT_LPWSTR') },
    { values: bulk('VALUES', 'values[]') },
  ),
  WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_FORMAT_END: reads(
    { context: bulk('CONTEXT', 'VT_LPWSTR') },
    {},
  ),
  WPD_COMMAND_OBJECT_PROPERTIES_BULK_SET_VALUES_BY_OBJECT_LIST_START: writes(
    { values: bulk('VALUES', 'values[]') },
    { context: bulk('CONTEXT', 'VT_LPWSTR') },
  ),
  WPD_COMMAND_OBJECT_PROPERTIES_BULK_SET_VALUES_BY_OBJECT_LIST_NEXT: writes(
    { context: bulk('CONTEXT', 'VT_LPWSTR') },
    { results: bulk('WRITE_RESULTS', 'values[]') },
  ),
  WPD_COMMAND_OBJECT_PROPERTIES_BULK_SET_VALUES_BY_OBJECT_LIST_END: writes(
    { context: bulk('CONTEXT', 'VT_LPWSTR') },
    {},
  ),

  WPD_COMMAND_OBJECT_RESOURCES_GET_SUPPORTED: reads(
    { objectId: resource('OBJECT_ID', 'VT_LPWSTR') },
    { keys: resource('RESOURCE_KEYS', 'key[]') },
  ),
  WPD_COMMAND_OBJECT_RESOURCES_GET_ATTRIBUTES: reads(
    { objectId: resource('OBJECT_ID', 'VT_LPWSTR'), key: resource('RESOURCE_KEYS', 'key') },
    { attributes: resource('RESOURCE_ATTRIBUTES', 'values') },
  ),
  WPD_COMMAND_OBJECT_RESOURCES_OPEN: reads(
    {
      objectId: resource('OBJECT_ID', 'VT_LPWSTR'),
      key: resource('RESOURCE_KEYS', 'key'),
      mode: resource('ACCESS_MODE', 'VT_UI4'),
    },
    { context: resource('CONTEXT', 'VT_LPWSTR'), bufferSize: resource('OPTIMAL_TRANSFER_BUFFER_SIZE', 'VT_UI4') },
  ),
  // Gives the bytes read, as a view of the caller's `data` or in a buffer that the driver never touches again. A read
  // may be short; only an empty one is the end.
  WPD_COMMAND_OBJECT_RESOURCES_READ: reads(
    {
      context: resource('CONTEXT', 'VT_LPWSTR'),
      length: resource('NUM_BYTES_TO_READ', 'VT_UI4'),
      data: optional(resource('DATA', 'bytes')),
    },
    { length: resource('NUM_BYTES_READ', 'VT_UI4'), data: resource('DATA', 'bytes') },
  ),
  // A device that lists it may still refuse it for a file. The stream is then still usable from where it was.
  WPD_COMMAND_OBJECT_RESOURCES_SEEK: reads(
    {
      context: resource('CONTEXT', 'VT_LPWSTR'),
      offset: resource('SEEK_OFFSET', 'VT_I8'),
      origin: resource('SEEK_ORIGIN_FLAG', 'VT_UI4'),
    },
    { position: resource('POSITION_FROM_START', 'VT_UI8') },
  ),
  WPD_COMMAND_OBJECT_RESOURCES_WRITE: writes(
    {
      context: resource('CONTEXT', 'VT_LPWSTR'),
      length: resource('NUM_BYTES_TO_WRITE', 'VT_UI4'),
      data: resource('DATA', 'bytes'),
    },
    { length: resource('NUM_BYTES_WRITTEN', 'VT_UI4') },
  ),
  // Abandons a read that is not at its end; commits a write.
  WPD_COMMAND_OBJECT_RESOURCES_CLOSE: reads({ context: resource('CONTEXT', 'VT_LPWSTR') }, {}),
  WPD_COMMAND_OBJECT_RESOURCES_REVERT: writes({ context: resource('CONTEXT', 'VT_LPWSTR') }, {}),
  // The attributes hold WPD_OBJECT_ID and the resource's key (a list of one), size and format.
  WPD_COMMAND_OBJECT_RESOURCES_CREATE_RESOURCE: writes(
    { attributes: resource('RESOURCE_ATTRIBUTES', 'values') },
    { context: resource('CONTEXT', 'VT_LPWSTR'), bufferSize: resource('OPTIMAL_TRANSFER_BUFFER_SIZE', 'VT_UI4') },
  ),
  WPD_COMMAND_OBJECT_RESOURCES_DELETE: writes(
    { objectId: resource('OBJECT_ID', 'VT_LPWSTR'), keys: resource('RESOURCE_KEYS', 'key[]') },
    {},
  ),

  WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_ONLY: writes(
    { properties: manage('CREATION_PROPERTIES', 'values') },
    { objectId: manage('OBJECT_ID', 'VT_LPWSTR') },
  ),
  WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_AND_DATA: writes(
    { properties: manage('CREATION_PROPERTIES', 'values') },
    { context: manage('CONTEXT', 'VT_LPWSTR'), bufferSize: manage('OPTIMAL_TRANSFER_BUFFER_SIZE', 'VT_UI4') },
  ),
  WPD_COMMAND_OBJECT_MANAGEMENT_UPDATE_OBJECT_WITH_PROPERTIES_AND_DATA: writes(
    { objectId: manage('OBJECT_ID', 'VT_LPWSTR'), properties: manage('UPDATE_PROPERTIES', 'values') },
    { context: manage('CONTEXT', 'VT_LPWSTR'), bufferSize: manage('OPTIMAL_TRANSFER_BUFFER_SIZE', 'VT_UI4') },
  ),
  // A write may be short. The caller may reuse `data` as soon as the result is in.
  WPD_COMMAND_OBJECT_MANAGEMENT_WRITE_OBJECT_DATA: writes(
    {
      context: manage('CONTEXT', 'VT_LPWSTR'),
      length: manage('NUM_BYTES_TO_WRITE', 'VT_UI4'),
      data: manage('DATA', 'bytes'),
    },
    { length: manage('NUM_BYTES_WRITTEN', 'VT_UI4') },
  ),
  WPD_COMMAND_OBJECT_MANAGEMENT_COMMIT_OBJECT: writes(
    { context: manage('CONTEXT', 'VT_LPWSTR') },
    { objectId: manage('OBJECT_ID', 'VT_LPWSTR') },
  ),
  // Sent after any failed write or commit; by then the driver may no longer know the context.
  WPD_COMMAND_OBJECT_MANAGEMENT_REVERT_OBJECT: writes({ context: manage('CONTEXT', 'VT_LPWSTR') }, {}),
  // Like move and copy, it gives one HRESULT for each object, in order.
  WPD_COMMAND_OBJECT_MANAGEMENT_DELETE_OBJECTS: writes(
    { objectIds: manage('OBJECT_IDS', 'VT_LPWSTR[]'), options: manage('DELETE_OPTIONS', 'VT_UI4') },
    { results: manage('DELETE_RESULTS', 'VT_ERROR[]') },
  ),
  WPD_COMMAND_OBJECT_MANAGEMENT_MOVE_OBJECTS: writes(
    { objectIds: manage('OBJECT_IDS', 'VT_LPWSTR[]'), folderId: manage('DESTINATION_FOLDER_OBJECT_ID', 'VT_LPWSTR') },
    { results: manage('MOVE_RESULTS', 'VT_ERROR[]') },
  ),
  WPD_COMMAND_OBJECT_MANAGEMENT_COPY_OBJECTS: writes(
    { objectIds: manage('OBJECT_IDS', 'VT_LPWSTR[]'), folderId: manage('DESTINATION_FOLDER_OBJECT_ID', 'VT_LPWSTR') },
    { results: manage('COPY_RESULTS', 'VT_ERROR[]') },
  ),

  WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_COMMANDS: reads({}, { commands: capability('SUPPORTED_COMMANDS', 'key[]') }),
  WPD_COMMAND_CAPABILITIES_GET_COMMAND_OPTIONS: reads(
    { command: capability('COMMAND', 'key') },
    { options: capability('COMMAND_OPTIONS', 'values') },
  ),
  WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_FUNCTIONAL_CATEGORIES: reads(
    {},
    { categories: capability('FUNCTIONAL_CATEGORIES', 'VT_CLSID[]') },
  ),
  WPD_COMMAND_CAPABILITIES_GET_FUNCTIONAL_OBJECTS: reads(
    { category: capability('FUNCTIONAL_CATEGORY', 'VT_CLSID') },
    { objectIds: capability('FUNCTIONAL_OBJECTS', 'VT_LPWSTR[]') },
  ),
  WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_CONTENT_TYPES: reads(
    { category: capability('FUNCTIONAL_CATEGORY', 'VT_CLSID') },
    { contentTypes: capability('CONTENT_TYPES', 'VT_CLSID[]') },
  ),
  WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_FORMATS: reads(
    { contentType: capability('CONTENT_TYPE', 'VT_CLSID') },
    { formats: capability('FORMATS', 'VT_CLSID[]') },
  ),
  WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_FORMAT_PROPERTIES: reads(
    { format: capability('FORMAT', 'VT_CLSID') },
    { keys: capability('PROPERTY_KEYS', 'key[]') },
  ),
  WPD_COMMAND_CAPABILITIES_GET_FIXED_PROPERTY_ATTRIBUTES: reads(
    { format: capability('FORMAT', 'VT_CLSID'), key: capability('PROPERTY_KEYS', 'key') },
    { attributes: capability('PROPERTY_ATTRIBUTES', 'values') },
  ),
  WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_EVENTS: reads({}, { events: capability('SUPPORTED_EVENTS', 'VT_CLSID[]') }),
  WPD_COMMAND_CAPABILITIES_GET_EVENT_OPTIONS: reads(
    { event: capability('EVENT', 'VT_CLSID') },
    { options: capability('EVENT_OPTIONS', 'values') },
  ),

  WPD_COMMAND_DEVICE_HINTS_GET_CONTENT_LOCATION: reads(
    { contentType: hint('CONTENT_TYPE', 'VT_CLSID') },
    { objectIds: hint('CONTENT_LOCATIONS', 'VT_LPWSTR[]') },
  ),

  // The target is a functional object. WPD_EVENT_OBJECT_ADDED follows for each new file.
  WPD_COMMAND_STILL_IMAGE_CAPTURE_INITIATE: writes({ objectId: common('COMMAND_TARGET', 'VT_LPWSTR') }, {}),

  WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_METHODS: reads(
    {},
    { methods: offer('SUPPORTED_METHODS', 'VT_CLSID[]') },
  ),
  WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_METHODS_BY_FORMAT: reads(
    { format: offer('FORMAT', 'VT_CLSID') },
    { methods: offer('SUPPORTED_METHODS', 'VT_CLSID[]') },
  ),
  WPD_COMMAND_SERVICE_CAPABILITIES_GET_METHOD_ATTRIBUTES: reads(
    { method: offer('METHOD', 'VT_CLSID') },
    { attributes: offer('METHOD_ATTRIBUTES', 'values') },
  ),
  WPD_COMMAND_SERVICE_CAPABILITIES_GET_METHOD_PARAMETER_ATTRIBUTES: reads(
    { method: offer('METHOD', 'VT_CLSID'), parameter: offer('PARAMETER', 'key') },
    { attributes: offer('PARAMETER_ATTRIBUTES', 'values') },
  ),
  WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_FORMATS: reads({}, { formats: offer('FORMATS', 'VT_CLSID[]') }),
  WPD_COMMAND_SERVICE_CAPABILITIES_GET_FORMAT_ATTRIBUTES: reads(
    { format: offer('FORMAT', 'VT_CLSID') },
    { attributes: offer('FORMAT_ATTRIBUTES', 'values') },
  ),
  WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_FORMAT_PROPERTIES: reads(
    { format: offer('FORMAT', 'VT_CLSID') },
    { keys: offer('PROPERTY_KEYS', 'key[]') },
  ),
  WPD_COMMAND_SERVICE_CAPABILITIES_GET_FORMAT_PROPERTY_ATTRIBUTES: reads(
    { format: offer('FORMAT', 'VT_CLSID'), key: offer('PROPERTY_KEYS', 'key') },
    { attributes: offer('PROPERTY_ATTRIBUTES', 'values') },
  ),
  WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_EVENTS: reads({}, { events: offer('SUPPORTED_EVENTS', 'VT_CLSID[]') }),
  WPD_COMMAND_SERVICE_CAPABILITIES_GET_EVENT_ATTRIBUTES: reads(
    { event: offer('EVENT', 'VT_CLSID') },
    { attributes: offer('EVENT_ATTRIBUTES', 'values') },
  ),
  WPD_COMMAND_SERVICE_CAPABILITIES_GET_EVENT_PARAMETER_ATTRIBUTES: reads(
    { event: offer('EVENT', 'VT_CLSID'), parameter: offer('PARAMETER', 'key') },
    { attributes: offer('PARAMETER_ATTRIBUTES', 'values') },
  ),
  WPD_COMMAND_SERVICE_CAPABILITIES_GET_INHERITED_SERVICES: reads(
    { inheritanceType: offer('INHERITANCE_TYPE', 'VT_UI4') },
    { services: offer('INHERITED_SERVICES', 'VT_CLSID[]') },
  ),
  WPD_COMMAND_SERVICE_CAPABILITIES_GET_FORMAT_RENDERING_PROFILES: reads(
    { format: offer('FORMAT', 'VT_CLSID') },
    { profiles: offer('RENDERING_PROFILES', 'values[]') },
  ),
  WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_COMMANDS: reads(
    {},
    { commands: offer('SUPPORTED_COMMANDS', 'key[]') },
  ),
  WPD_COMMAND_SERVICE_CAPABILITIES_GET_COMMAND_OPTIONS: reads(
    { command: offer('COMMAND', 'key') },
    { options: offer('COMMAND_OPTIONS', 'values') },
  ),

  WPD_COMMAND_SERVICE_COMMON_GET_SERVICE_OBJECT_ID: reads({}, { objectId: service('OBJECT_ID', 'VT_LPWSTR') }),
  // The values stand in parameter order. WPD_EVENT_SERVICE_METHOD_COMPLETE follows, possibly before this result.
  WPD_COMMAND_SERVICE_METHODS_START_INVOKE: reads(
    { method: service('METHOD', 'VT_CLSID'), values: service('METHOD_PARAMETER_VALUES', 'values') },
    { context: service('METHOD_CONTEXT', 'VT_LPWSTR') },
  ),
  // Frees the context: no END_INVOKE follows, and the completion event may never come.
  WPD_COMMAND_SERVICE_METHODS_CANCEL_INVOKE: reads({ context: service('METHOD_CONTEXT', 'VT_LPWSTR') }, {}),
  WPD_COMMAND_SERVICE_METHODS_END_INVOKE: reads(
    { context: service('METHOD_CONTEXT', 'VT_LPWSTR') },
    { values: service('METHOD_RESULT_VALUES', 'values'), hresult: service('METHOD_HRESULT', 'VT_ERROR') },
  ),

  WPD_COMMAND_MTP_EXT_GET_SUPPORTED_VENDOR_OPCODES: reads(
    {},
    { operations: mtp('VENDOR_OPERATION_CODES', 'VT_UI4[]') },
  ),
  WPD_COMMAND_MTP_EXT_GET_VENDOR_EXTENSION_DESCRIPTION: reads(
    {},
    { description: mtp('VENDOR_EXTENSION_DESCRIPTION', 'VT_LPWSTR') },
  ),
  WPD_COMMAND_MTP_EXT_EXECUTE_COMMAND_WITHOUT_DATA_PHASE: writes(
    { operation: mtp('OPERATION_CODE', 'VT_UI4'), parameters: optional(mtp('OPERATION_PARAMS', 'VT_UI4[]')) },
    { response: mtp('RESPONSE_CODE', 'VT_UI4'), parameters: optional(mtp('RESPONSE_PARAMS', 'VT_UI4[]')) },
  ),
  WPD_COMMAND_MTP_EXT_EXECUTE_COMMAND_WITH_DATA_TO_READ: writes(
    { operation: mtp('OPERATION_CODE', 'VT_UI4'), parameters: optional(mtp('OPERATION_PARAMS', 'VT_UI4[]')) },
    {
      context: mtp('TRANSFER_CONTEXT', 'VT_LPWSTR'),
      size: mtp('TRANSFER_TOTAL_DATA_SIZE', 'VT_UI8'),
      bufferSize: optional(mtp('OPTIMAL_TRANSFER_BUFFER_SIZE', 'VT_UI4')),
    },
  ),
  WPD_COMMAND_MTP_EXT_EXECUTE_COMMAND_WITH_DATA_TO_WRITE: writes(
    {
      operation: mtp('OPERATION_CODE', 'VT_UI4'),
      parameters: optional(mtp('OPERATION_PARAMS', 'VT_UI4[]')),
      size: mtp('TRANSFER_TOTAL_DATA_SIZE', 'VT_UI8'),
    },
    {
      context: mtp('TRANSFER_CONTEXT', 'VT_LPWSTR'),
      bufferSize: optional(mtp('OPTIMAL_TRANSFER_BUFFER_SIZE', 'VT_UI4')),
    },
  ),
  WPD_COMMAND_MTP_EXT_READ_DATA: writes(
    {
      context: mtp('TRANSFER_CONTEXT', 'VT_LPWSTR'),
      length: mtp('TRANSFER_NUM_BYTES_TO_READ', 'VT_UI4'),
      data: optional(mtp('TRANSFER_DATA', 'bytes')),
    },
    { length: optional(mtp('TRANSFER_NUM_BYTES_READ', 'VT_UI4')), data: mtp('TRANSFER_DATA', 'bytes') },
  ),
  WPD_COMMAND_MTP_EXT_WRITE_DATA: writes(
    {
      context: mtp('TRANSFER_CONTEXT', 'VT_LPWSTR'),
      length: mtp('TRANSFER_NUM_BYTES_TO_WRITE', 'VT_UI4'),
      data: mtp('TRANSFER_DATA', 'bytes'),
    },
    { length: mtp('TRANSFER_NUM_BYTES_WRITTEN', 'VT_UI4') },
  ),
  WPD_COMMAND_MTP_EXT_END_DATA_TRANSFER: writes(
    { context: mtp('TRANSFER_CONTEXT', 'VT_LPWSTR') },
    { response: mtp('RESPONSE_CODE', 'VT_UI4'), parameters: optional(mtp('RESPONSE_PARAMS', 'VT_UI4[]')) },
  ),
};

export type Command = keyof typeof COMMANDS;
export type ParametersOf<C extends Command> = ObjectFor<(typeof COMMANDS)[C]['parameters']>;
export type ResultsOf<C extends Command> = ObjectFor<(typeof COMMANDS)[C]['results']>;

export function isCommand(name: string): name is Command {
  return Object.hasOwn(COMMANDS, name);
}
