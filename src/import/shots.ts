// A shot is the files of one press of the shutter: RAW and JPEG, a Live Photo's movie, and their sidecars.
import { mediaKindOf, type MediaKind } from '../files/names/media-kinds';
import { groupBy } from '../helpers/group-by';
import { MINUTE_MS } from '../helpers/wall-clock';
import type { ObjectInfo } from '../operations/objects/description';
import { splitExtension } from '../protocol/formats';

export interface MediaFile {
  object: ObjectInfo;
  /** `other` is a file that only a filter or --from asked for. */
  kind: MediaKind | 'other';
}

/** Its files are in the order in which they are asked for the shot's date. */
export type Shot = MediaFile[];

const RANKS: Record<MediaFile['kind'], number> = { photo: 0, raw: 1, video: 2, other: 3, sidecar: 4 };
const CLIP_SIDECAR: RegExp = /\.(thm|xml|srt|lrf|aac|moi)$/i;
/** After a burst, a camera may need this long to write its buffer to the slower card. */
const WRITING_MS: number = 2 * MINUTE_MS;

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

/**
 * The part of a name or path that the files of one shot have in common. It leaves out the letter of Apple's edits
 * (`IMG_E0001`, `ABCDE1234`), the ending of Sony's XML (`C0001M01`) and that of a Pixel's RAW pair (`.RAW-01.COVER`).
 */
export function shotKeyOf(name: string): string {
  return splitMediaName(name)[0]
    .toLowerCase()
    .replace(/((?:^|\/)(?:img_|[a-z]{4}))[eo](?=\d{4}$)|(c\d{4}|_\d{4})m\d\d$|\.raw-\d\d\..*/, '$1$2');
}

/** Tells by their names whether `sidecar` belongs to `file` rather than to another file of the same stem. */
export function isSidecarOf(sidecar: MediaFile, file: MediaFile): boolean {
  const name = sidecar.object.name.toLowerCase();
  if (sidecar.kind !== 'sidecar') return false;
  return name.startsWith(`${file.object.name.toLowerCase()}.`) || (file.kind === 'video' && CLIP_SIDECAR.test(name));
}

const storageOf = ([lead]: Shot): string | undefined => lead?.object.path.split('/', 2)[1];
const timeOf = ([lead]: Shot): number => lead?.object.modified?.getTime() ?? 0;

/** A second card that holds copies of the first has the same names, and those are not halves of one shot. */
function areHalves(a: Shot, b: Shot): boolean {
  const names = new Set(a.map(({ object }) => object.name.toLowerCase()));
  return (
    storageOf(a) !== storageOf(b) &&
    Math.abs(timeOf(a) - timeOf(b)) <= WRITING_MS &&
    !b.some(({ object }) => names.has(object.name.toLowerCase()))
  );
}

/** A camera with two cards may write the RAW to one and the JPEG to the other. Their names and times show that they are one shot. */
export function joinAcrossCards(shots: Shot[]): Shot[] {
  const firstStorage = `/${storageOf(shots[0] ?? [])}/`;
  if (shots.every(([lead]) => lead?.object.path.startsWith(firstStorage))) return shots;
  const joined = new Set<Shot>();
  for (const namesakes of groupBy(shots, ([lead]) => shotKeyOf(lead?.object.name ?? '')).values()) {
    let previous: Shot | undefined;
    for (const shot of namesakes.sort((a, b) => timeOf(a) - timeOf(b))) {
      if (previous && areHalves(previous, shot)) {
        previous.push(...shot);
        inOrderOfDating(previous);
        joined.add(shot);
        previous = undefined;
      } else previous = shot;
    }
  }
  return shots.filter((shot) => !joined.has(shot));
}
