// An object's MTP properties under WPD's keys.
import type { Key } from '../../../../protocol/names';
import type { Value } from '../../../../protocol/values';
import { ObjectProperty as Property } from '../../wire/codes';
import { contentTypeOfObject, formatGuid } from '../formats';
import { folderId, objectId, storageId } from '../ids';
import type { MtpObject } from '../mtp-object';
import { toWpdValue } from './conversions';

type Table<Entry> = { [K in Key]?: Entry };

/** These need a transaction of their own for each object, so they are fetched only when asked for. */
export const MEDIA_CODES: Record<string, number> = {
  WPD_OBJECT_DATE_AUTHORED: Property.DateAuthored,
  WPD_MEDIA_ARTIST: Property.Artist,
  WPD_MEDIA_ALBUM_ARTIST: Property.AlbumArtist,
  WPD_MEDIA_COMPOSER: Property.Composer,
  WPD_MEDIA_GENRE: Property.Genre,
  WPD_MEDIA_DURATION: Property.Duration,
  WPD_MEDIA_RELEASE_DATE: Property.OriginalReleaseDate,
  WPD_MEDIA_DESCRIPTION: Property.Description,
  WPD_MEDIA_WIDTH: Property.Width,
  WPD_MEDIA_HEIGHT: Property.Height,
  WPD_MEDIA_SAMPLE_RATE: Property.SampleRate,
  WPD_MUSIC_ALBUM: Property.AlbumName,
  WPD_MUSIC_TRACK: Property.Track,
  WPD_AUDIO_BITRATE: Property.AudioBitRate,
} satisfies Table<number>;

/** The keys that stand for one MTP property each, and may be written where the device allows. */
export const PROPERTY_CODES: Record<string, number> = {
  WPD_OBJECT_NAME: Property.Name,
  WPD_OBJECT_ORIGINAL_FILE_NAME: Property.ObjectFileName,
  WPD_OBJECT_DATE_CREATED: Property.DateCreated,
  WPD_OBJECT_DATE_MODIFIED: Property.DateModified,
  WPD_OBJECT_KEYWORDS: Property.Keywords,
  WPD_OBJECT_ISHIDDEN: Property.Hidden,
  WPD_OBJECT_ISSYSTEM: Property.SystemObject,
  ...MEDIA_CODES,
} satisfies Table<number>;

const WRITE_PROTECTED: unknown[] = [1, 0x8002];

/** PTP has no persistent ids, so there the object's id stands in. */
export function persistentIdOf({ handle, properties }: MtpObject): string {
  const number = properties.get(Property.PersistentUID);
  if (typeof number !== 'bigint' || number === 0n) return objectId(handle);
  const digits = number.toString(16).toUpperCase().padStart(32, '0');
  return `{${digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')}}`;
}

const DERIVED: Table<(object: MtpObject) => Value | undefined> = {
  WPD_OBJECT_ID: ({ handle }) => objectId(handle),
  WPD_OBJECT_PARENT_ID: ({ parent }) => folderId(parent),
  WPD_OBJECT_PERSISTENT_UNIQUE_ID: persistentIdOf,
  WPD_OBJECT_CONTAINER_FUNCTIONAL_OBJECT_ID: ({ parent }) => storageId(parent.storage),
  WPD_OBJECT_NAME: ({ properties, name }) => toWpdValue('WPD_OBJECT_NAME', properties.get(Property.Name)) ?? name,
  WPD_OBJECT_ORIGINAL_FILE_NAME: ({ name }) => name,
  WPD_OBJECT_CONTENT_TYPE: ({ format, name }) => contentTypeOfObject(format, name),
  WPD_OBJECT_FORMAT: ({ format }) => formatGuid(format),
  WPD_OBJECT_SIZE: ({ isFolder, size }) => (isFolder ? undefined : toWpdValue('WPD_OBJECT_SIZE', size)),
  WPD_OBJECT_CAN_DELETE: ({ properties }) => !WRITE_PROTECTED.includes(properties.get(Property.ProtectionStatus)),
};

/** What the objects of every device have. */
export const COMMON_KEYS: Key[] = [...(Object.keys(DERIVED) as Key[]), 'WPD_OBJECT_DATE_MODIFIED'];
export const OBJECT_KEYS: Key[] = Object.keys({ ...DERIVED, ...PROPERTY_CODES }) as Key[];

export function objectValue(object: MtpObject, key: Key): Value | undefined {
  const derive = DERIVED[key];
  const code = PROPERTY_CODES[key];
  return derive ? derive(object) : code === undefined ? undefined : toWpdValue(key, object.properties.get(code));
}
