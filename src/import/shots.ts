// The files of one press of the shutter: RAW and JPEG, a Live Photo's movie, sidecars.
import type { ObjectInfo } from '../operations/objects/description';
import { splitExtension } from '../protocol/formats';
import { mediaKindOf, type MediaKind } from '../files/names/media-kinds';

export interface MediaFile {
  object: ObjectInfo;
  /** `other` is a file that only a filter or --from asked for. */
  kind: MediaKind | 'other';
}

/** In the order in which they are asked for the shot's date. */
export type Shot = MediaFile[];

const RANKS: Record<MediaFile['kind'], number> = { photo: 0, raw: 1, video: 2, other: 3, sidecar: 4 };

export function inOrderOfDating(shot: Shot): Shot {
  return shot.length === 1 ? shot : shot.sort((a, b) => RANKS[a.kind] - RANKS[b.kind]);
}

/** `['IMG_1', '.CR2.xmp']`: a sidecar may carry its picture's extension before its own. */
export function splitMediaName(name: string): [stem: string, extensions: string] {
  const [stem, extension] = splitExtension(name);
  if (!mediaKindOf(stem) || mediaKindOf(name) !== 'sidecar') return [stem, extension];
  const [innerStem, innerExtension] = splitExtension(stem);
  return [innerStem, innerExtension + extension];
}

/** What the names of one shot have in common, beyond the stem: Apple's edits, Sony's clip notes and a Pixel's RAW. */
export function shotKeyOf(name: string): string {
  return splitMediaName(name)[0]
    .toLowerCase()
    .replace(/^(img_)[eo](?=\d{4}$)|^(.*c\d{4})m\d\d$|\.raw-\d\d\..*/, '$1$2');
}
