// A music player with the formats that Sony's Walkmans list: no M3U, and covers only for albums.
import { WpdError } from '../../../protocol/errors';
import {
  ABSTRACT_ALBUM,
  ABSTRACT_PLAYLIST,
  fileTypeOf,
  FOLDER,
  GENERIC_FILE,
  type FileType,
} from '../../../protocol/formats';
import { asList, asString, type Values } from '../../../protocol/values';
import { attempt } from '../../../helpers/attempt';
import { canonicalId, type ContentTree } from '../tree';

const LARGEST_COVER = 65_536;

export const PLAYER_FILE_TYPES: FileType[] = [
  FOLDER,
  ...['mp3', 'wma', 'wav', 'jpg', 'mp4', 'wmv'].map((extension) => fileTypeOf(`a.${extension}`)),
  ABSTRACT_PLAYLIST,
  ABSTRACT_ALBUM,
  GENERIC_FILE,
];

const isAbstract = ({ WPD_OBJECT_FORMAT: format }: Values): boolean =>
  format === ABSTRACT_PLAYLIST.format || format === ABSTRACT_ALBUM.format;

export function asPlayer(tree: ContentTree): Partial<ContentTree> {
  const exists = (id: string | undefined): boolean => attempt(() => tree.values(canonicalId(id ?? ''))) !== undefined;
  return {
    // In the folder, a playlist or an album is an empty file.
    create: (id, properties) =>
      isAbstract(properties)
        ? tree.createWithData(id, { ...properties, WPD_OBJECT_SIZE: 0n }).commit()
        : tree.create(id, properties),
    // A deleted track leaves the playlists that held it.
    values: (id) => {
      const values = tree.values(id);
      const references = asList(values.WPD_OBJECT_REFERENCES)?.filter((each) => exists(asString(each)));
      return references ? { ...values, WPD_OBJECT_REFERENCES: references } : values;
    },
    writeResource: (id, key, size) => {
      const isCover = key === 'WPD_RESOURCE_ALBUM_ART';
      if (isCover && tree.values(id).WPD_OBJECT_FORMAT !== ABSTRACT_ALBUM.format)
        throw new WpdError('unsupported', 'Only an album has a cover');
      if (isCover && (size ?? 0) > LARGEST_COVER) throw new WpdError('invalid', 'The picture is too large');
      return tree.writeResource(id, key, size);
    },
  };
}
