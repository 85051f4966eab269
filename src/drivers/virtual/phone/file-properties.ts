// The properties of the files and folders in a storage.
import type { Stats } from 'node:fs';
import { modifiedTime } from '../../../host/files';
import { WpdError } from '../../../protocol/errors';
import {
  ABSTRACT_ALBUM,
  ABSTRACT_PLAYLIST,
  FILE_TYPES,
  fileTypeOf,
  FOLDER,
  splitExtension,
} from '../../../protocol/formats';
import { HR } from '../../../protocol/hresults';
import type { Guid, Key } from '../../../protocol/names';
import { asString, entriesOf, type Values } from '../../../protocol/values';
import { CONTACT_KEYS } from '../contacts-service/contact-keys';
import { isStagingName } from '../file-data';
import type { Location } from '../state';
import { persistentIdOf, propertyAttributes } from '../tree';

const MUSIC_KEYS: Key[] = [
  'WPD_MEDIA_TITLE',
  'WPD_MEDIA_ARTIST',
  'WPD_MEDIA_ALBUM_ARTIST',
  'WPD_MEDIA_GENRE',
  'WPD_MEDIA_DURATION',
  'WPD_MUSIC_ALBUM',
  'WPD_MUSIC_TRACK',
];
const EXTRA_KEYS: Set<Key> = new Set(['WPD_OBJECT_KEYWORDS', 'WPD_OBJECT_REFERENCES', ...MUSIC_KEYS, ...CONTACT_KEYS]);
const WRITABLE_KEYS: Key[] = ['WPD_OBJECT_NAME', 'WPD_OBJECT_ORIGINAL_FILE_NAME', 'WPD_OBJECT_DATE_MODIFIED'];
const FIXED_KEYS: Key[] = [
  'WPD_OBJECT_ID',
  'WPD_OBJECT_PARENT_ID',
  'WPD_OBJECT_PERSISTENT_UNIQUE_ID',
  'WPD_OBJECT_CONTENT_TYPE',
  'WPD_OBJECT_FORMAT',
  'WPD_OBJECT_SIZE',
  'WPD_OBJECT_CAN_DELETE',
];

const BAD_NAME: RegExp =
  process.platform === 'win32'
    ? /[<>:"/\\|?*\p{Cc}]|[. ]$|^$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/iu
    : /[/\0]|^\.{0,2}$/;

export function checkName(name: string): string {
  if (!BAD_NAME.test(name) && !isStagingName(name)) return name;
  throw new WpdError('invalid', `The device cannot store the name "${name}"`, { code: HR.ERROR_INVALID_NAME });
}

export function nameIn(properties: Values): string {
  return checkName(asString(properties.WPD_OBJECT_ORIGINAL_FILE_NAME) ?? asString(properties.WPD_OBJECT_NAME) ?? '');
}

export function fileValues(id: string, { parentId, name }: Location, stats: Stats): Values {
  const isFolder = stats.isDirectory();
  const { contentType, format } = isFolder ? FOLDER : fileTypeOf(name);
  const values: Values = {
    WPD_OBJECT_ID: id,
    WPD_OBJECT_PARENT_ID: parentId,
    WPD_OBJECT_PERSISTENT_UNIQUE_ID: persistentIdOf(id),
    WPD_OBJECT_NAME: isFolder ? name : splitExtension(name)[0],
    WPD_OBJECT_ORIGINAL_FILE_NAME: name,
    WPD_OBJECT_CONTENT_TYPE: contentType,
    WPD_OBJECT_FORMAT: format,
    WPD_OBJECT_DATE_MODIFIED: modifiedTime(stats),
    WPD_OBJECT_CAN_DELETE: true,
  };
  if (!isFolder) values.WPD_OBJECT_SIZE = BigInt(stats.size);
  return values;
}

/** Those of a new file's properties that its name, size and time do not imply. */
export function extraValues(name: string, properties: Values): Values {
  const extras: Values = Object.fromEntries(entriesOf(properties).filter(([key]) => EXTRA_KEYS.has(key)));
  const title = asString(properties.WPD_OBJECT_NAME);
  if (title !== undefined && title !== splitExtension(name)[0]) extras.WPD_OBJECT_NAME = title;
  const abstract = [ABSTRACT_PLAYLIST, ABSTRACT_ALBUM].find(({ format }) => format === properties.WPD_OBJECT_FORMAT);
  return abstract
    ? { ...extras, WPD_OBJECT_CONTENT_TYPE: abstract.contentType, WPD_OBJECT_FORMAT: abstract.format }
    : extras;
}

export function fileAttributes(key: Key): Values {
  return propertyAttributes(WRITABLE_KEYS.includes(key) || EXTRA_KEYS.has(key), EXTRA_KEYS.has(key));
}

export function formatProperties(format: Guid): Key[] {
  const types = [...FILE_TYPES.values()].filter((type) => type.format === format).map((type) => type.contentType);
  return [
    ...FIXED_KEYS,
    ...WRITABLE_KEYS,
    'WPD_OBJECT_KEYWORDS',
    ...(types.includes('WPD_CONTENT_TYPE_AUDIO') || format === ABSTRACT_ALBUM.format ? MUSIC_KEYS : []),
    ...(types.includes('WPD_CONTENT_TYPE_CONTACT') ? CONTACT_KEYS : []),
  ];
}
