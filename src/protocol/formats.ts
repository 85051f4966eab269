// Content types and formats, by file extension.
import type { Guid } from './names';

export interface FileType {
  contentType: Guid;
  format: Guid;
}

// MTP has these format codes, but the Windows SDK has no names for them.
const HEIF: Guid = '{38120000-AE6C-4804-98BA-C57B46965FE7}';
const DNG: Guid = '{38110000-AE6C-4804-98BA-C57B46965FE7}';
const UNSPECIFIED: Guid = 'WPD_OBJECT_FORMAT_UNSPECIFIED';

const TABLE: [contentType: Guid, formats: [format: Guid, extensions: string][]][] = [
  [
    'WPD_CONTENT_TYPE_IMAGE',
    [
      ['WPD_OBJECT_FORMAT_EXIF', 'jpg jpeg jpe'],
      ['WPD_OBJECT_FORMAT_JFIF', 'jfif'],
      ['WPD_OBJECT_FORMAT_PNG', 'png'],
      ['WPD_OBJECT_FORMAT_GIF', 'gif'],
      ['WPD_OBJECT_FORMAT_BMP', 'bmp'],
      ['WPD_OBJECT_FORMAT_TIFF', 'tif tiff'],
      ['WPD_OBJECT_FORMAT_JP2', 'jp2'],
      [HEIF, 'heic heif'],
      [DNG, 'dng'],
      [UNSPECIFIED, 'webp avif svg cr2 cr3 nef arw orf rw2 raf'],
    ],
  ],
  [
    'WPD_CONTENT_TYPE_AUDIO',
    [
      ['WPD_OBJECT_FORMAT_MP3', 'mp3'],
      ['WPD_OBJECT_FORMAT_WMA', 'wma'],
      ['WPD_OBJECT_FORMAT_WAVE', 'wav'],
      ['WPD_OBJECT_FORMAT_FLAC', 'flac'],
      ['WPD_OBJECT_FORMAT_OGG', 'ogg oga opus'],
      ['WPD_OBJECT_FORMAT_AAC', 'aac'],
      ['WPD_OBJECT_FORMAT_M4A', 'm4a m4b'],
      ['WPD_OBJECT_FORMAT_AIFF', 'aif aiff'],
      ['WPD_OBJECT_FORMAT_AMR', 'amr'],
      ['WPD_OBJECT_FORMAT_AUDIBLE', 'aa aax'],
    ],
  ],
  [
    'WPD_CONTENT_TYPE_VIDEO',
    [
      ['WPD_OBJECT_FORMAT_MP4', 'mp4 m4v'],
      ['WPD_OBJECT_FORMAT_AVI', 'avi'],
      ['WPD_OBJECT_FORMAT_MPEG', 'mpg mpeg'],
      ['WPD_OBJECT_FORMAT_WMV', 'wmv'],
      ['WPD_OBJECT_FORMAT_ASF', 'asf'],
      ['WPD_OBJECT_FORMAT_3GP', '3gp'],
      ['WPD_OBJECT_FORMAT_3G2', '3g2'],
      ['WPD_OBJECT_FORMAT_MKV', 'mkv'],
      ['WPD_OBJECT_FORMAT_AVCHD', 'm2ts'],
      [UNSPECIFIED, 'mov webm'],
    ],
  ],
  [
    'WPD_CONTENT_TYPE_DOCUMENT',
    [
      ['WPD_OBJECT_FORMAT_TEXT', 'txt'],
      ['WPD_OBJECT_FORMAT_HTML', 'htm html'],
      ['WPD_OBJECT_FORMAT_XML', 'xml'],
      ['WPD_OBJECT_FORMAT_MICROSOFT_WORD', 'doc docx'],
      ['WPD_OBJECT_FORMAT_MICROSOFT_EXCEL', 'xls xlsx'],
      ['WPD_OBJECT_FORMAT_MICROSOFT_POWERPOINT', 'ppt pptx'],
      [UNSPECIFIED, 'pdf epub mobi azw3 rtf odt ods odp csv md'],
    ],
  ],
  [
    'WPD_CONTENT_TYPE_PLAYLIST',
    [
      ['WPD_OBJECT_FORMAT_M3UPLAYLIST', 'm3u m3u8'],
      ['WPD_OBJECT_FORMAT_WPLPLAYLIST', 'wpl'],
      ['WPD_OBJECT_FORMAT_PLSPLAYLIST', 'pls'],
      ['WPD_OBJECT_FORMAT_ASXPLAYLIST', 'asx'],
    ],
  ],
  ['WPD_CONTENT_TYPE_CONTACT', [['WPD_OBJECT_FORMAT_VCARD2', 'vcf vcard']]],
  ['WPD_CONTENT_TYPE_CALENDAR', [['WPD_OBJECT_FORMAT_ICALENDAR', 'ics']]],
];

export const GENERIC_FILE: FileType = { contentType: 'WPD_CONTENT_TYPE_GENERIC_FILE', format: UNSPECIFIED };
export const FOLDER: FileType = { contentType: 'WPD_CONTENT_TYPE_FOLDER', format: 'WPD_OBJECT_FORMAT_PROPERTIES_ONLY' };

/** MTP's format 0xBA05, which the Windows SDK calls an album. Like the next, it has references in place of data. */
export const ABSTRACT_PLAYLIST: FileType = {
  contentType: 'WPD_CONTENT_TYPE_PLAYLIST',
  format: 'FORMAT_AbstractAudioVideoAlbum',
};
export const ABSTRACT_ALBUM: FileType = {
  contentType: 'WPD_CONTENT_TYPE_AUDIO_ALBUM',
  format: 'FORMAT_AbstractAudioAlbum',
};

/** By lower-case extension, without its dot. */
export const FILE_TYPES: ReadonlyMap<string, FileType> = new Map(
  TABLE.flatMap(([contentType, formats]) =>
    formats.flatMap(([format, extensions]) =>
      extensions.split(' ').map((extension): [string, FileType] => [extension, { contentType, format }]),
    ),
  ),
);

/** `['a.tar', '.gz']`. A leading dot begins no extension. */
export function splitExtension(name: string): [stem: string, extension: string] {
  const dot = name.lastIndexOf('.');
  return dot > 0 ? [name.slice(0, dot), name.slice(dot)] : [name, ''];
}

export function fileTypeOf(name: string): FileType {
  return FILE_TYPES.get(splitExtension(name)[1].slice(1).toLowerCase()) ?? GENERIC_FILE;
}

/** WPD has no name for it, and so makes a GUID of MTP's code. */
export const DNG_FORMAT: Guid = '{38110000-AE6C-4804-98BA-C57B46965FE7}';
