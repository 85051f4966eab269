// What six real devices told Windows, as the tests of the MediaDevices project recorded it.
// The stand-in of the Wine suite is built from this table too.
import { DeviceType } from '../../../protocol/enums';
import type { Guid } from '../../../protocol/names';

export interface RealDevice {
  manufacturer: string;
  model: string;
  firmware: string;
  protocol: string;
  type: number;
  /** The MTP vendor extension text. A device that is no MTP device has none. */
  extensions?: string;
  storages: { name: string; removable: boolean }[];
  hasRenderingInformation?: boolean;
  /** Left out: those that wpd has no use for, such as formatting a card. */
  commands: string[];
  contentTypes: Guid[];
  events: Guid[];
  /** Android removes an upload that breaks off. */
  isAndroid?: boolean;
}

const named = (prefix: string, names: string): string[] => names.split(' ').map((name) => prefix + name);
const commands = (group: string, names: string): string[] => named(`WPD_COMMAND_${group}_`, names);
const bulk = (operation: string): string[] => commands(`OBJECT_PROPERTIES_BULK_${operation}`, 'START NEXT END');
const contentTypes = (names: string): Guid[] =>
  named('WPD_CONTENT_TYPE_', `FOLDER IMAGE VIDEO UNSPECIFIED ${names}`) as Guid[];
const events = (...names: string[]): Guid[] =>
  named('WPD_EVENT_', ['OBJECT_ADDED OBJECT_REMOVED OBJECT_UPDATED', ...names].join(' ')) as Guid[];

const READ_AND_DELETE: string[] = [
  ...commands('CAPABILITIES_GET', 'COMMAND_OPTIONS EVENT_OPTIONS FIXED_PROPERTY_ATTRIBUTES FUNCTIONAL_OBJECTS'),
  ...commands('CAPABILITIES_GET_SUPPORTED', 'COMMANDS CONTENT_TYPES EVENTS FORMATS FORMAT_PROPERTIES'),
  ...commands('CAPABILITIES_GET_SUPPORTED', 'FUNCTIONAL_CATEGORIES'),
  ...commands('OBJECT_ENUMERATION', 'START_FIND FIND_NEXT END_FIND'),
  ...commands('OBJECT_PROPERTIES', 'GET GET_ALL GET_ATTRIBUTES GET_SUPPORTED'),
  ...commands('OBJECT_RESOURCES', 'GET_SUPPORTED GET_ATTRIBUTES OPEN READ CLOSE'),
  ...commands('OBJECT_MANAGEMENT', 'DELETE_OBJECTS'),
];
const MTP: string[] = [
  ...READ_AND_DELETE,
  ...commands('MTP_EXT', 'GET_SUPPORTED_VENDOR_OPCODES GET_VENDOR_EXTENSION_DESCRIPTION'),
  ...commands('MTP_EXT_EXECUTE_COMMAND', 'WITHOUT_DATA_PHASE WITH_DATA_TO_READ WITH_DATA_TO_WRITE'),
  ...commands('MTP_EXT', 'READ_DATA WRITE_DATA END_DATA_TRANSFER'),
];
const BULK_READ: string[] = [...bulk('GET_VALUES_BY_OBJECT_LIST'), ...bulk('GET_VALUES_BY_OBJECT_FORMAT')];
const CREATE: string[] = [
  ...commands('OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES', 'ONLY AND_DATA'),
  ...commands('OBJECT_MANAGEMENT', 'WRITE_OBJECT_DATA COMMIT_OBJECT REVERT_OBJECT'),
];
const SET: string[] = commands('OBJECT_PROPERTIES', 'SET');

const BY_NAME = {
  pixel: {
    manufacturer: 'Google',
    model: 'Pixel 6a',
    firmware: '1.0',
    protocol: 'MTP: 1.00',
    type: DeviceType.phone,
    extensions: 'microsoft.com: 1.0; android.com: 1.0;',
    storages: [{ name: 'Interner gemeinsamer Speicher', removable: false }],
    commands: [...MTP, ...BULK_READ, ...CREATE, ...SET, ...commands('OBJECT_MANAGEMENT', 'MOVE_OBJECTS COPY_OBJECTS')],
    contentTypes: contentTypes('AUDIO DOCUMENT PLAYLIST'),
    events: events('DEVICE_RESET'),
    isAndroid: true,
  },
  samsung: {
    manufacturer: 'Samsung Electronics Co., Ltd.',
    model: 'SM-A405FN',
    firmware: 'A405FNXXU4CWC3',
    protocol: 'MTP: 1.00',
    type: DeviceType.mediaPlayer,
    extensions: 'microsoft.com: 1.0; samsung.com/kies: 5.0; samsung.com/devicestatus: 0; ',
    storages: [
      { name: 'Phone', removable: false },
      { name: 'Card', removable: true },
    ],
    hasRenderingInformation: true,
    commands: [...MTP, ...BULK_READ, ...CREATE, ...SET, ...bulk('SET_VALUES_BY_OBJECT_LIST')],
    contentTypes: contentTypes('AUDIO DOCUMENT PLAYLIST'),
    events: events('DEVICE_RESET'),
    isAndroid: true,
  },
  iphone: {
    manufacturer: 'Apple Inc.',
    model: 'Apple iPhone',
    firmware: '26.6',
    protocol: 'MTP: 1.00',
    type: DeviceType.generic,
    extensions: 'ICPE^1&CPLS^1',
    storages: [{ name: 'Internal Storage', removable: false }],
    commands: [...MTP, ...BULK_READ],
    contentTypes: contentTypes('AUDIO'),
    events: events('DEVICE_RESET'),
  },
  canon: {
    manufacturer: 'Canon.Inc',
    model: 'Canon EOS R6m2',
    firmware: '3-1.7.0',
    protocol: 'MTP: 1.00',
    type: DeviceType.camera,
    extensions: '',
    storages: [
      { name: 'SD1', removable: true },
      { name: 'SD2', removable: true },
    ],
    commands: [...MTP, ...CREATE],
    contentTypes: contentTypes('AUDIO CERTIFICATE DOCUMENT'),
    events: events('DEVICE_RESET', 'STORAGE_FORMAT'),
  },
  nikon: {
    manufacturer: 'NIKON',
    model: 'A300',
    firmware: 'COOLPIX A300 V1.4',
    protocol: 'MTP: 1.00',
    type: DeviceType.camera,
    extensions: 'microsoft.com/deviceservices: 1.0;',
    storages: [{ name: 'A300', removable: true }],
    commands: [...MTP, ...BULK_READ, ...CREATE],
    contentTypes: contentTypes('DOCUMENT'),
    events: events('DEVICE_RESET', 'STORAGE_FORMAT', 'DEVICE_CAPABILITIES_UPDATED'),
  },
  stick: {
    // The blanks are the stick's own.
    manufacturer: '        ',
    model: 'PHILIPS USB     ',
    firmware: '    ',
    protocol: 'MSC:',
    type: DeviceType.generic,
    storages: [{ name: 'F:', removable: true }],
    commands: [
      ...READ_AND_DELETE,
      ...CREATE,
      ...commands('OBJECT_PROPERTIES', 'SET DELETE'),
      ...commands('OBJECT_RESOURCES', 'WRITE DELETE'),
    ],
    contentTypes: contentTypes('AUDIO CONTACT'),
    events: events(),
  },
} satisfies Record<string, RealDevice>;

export type RealDeviceName = keyof typeof BY_NAME;
export const REAL_DEVICES: Readonly<Record<RealDeviceName, RealDevice>> = BY_NAME;
