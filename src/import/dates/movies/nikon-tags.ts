import { parseWallTime } from '../../../helpers/wall-clock';
import type { Findings } from '../capture';
import type { FileWindow } from '../file-window';

const SEARCHED_BYTES = 1024;

/** The list of tags that Nikon puts into MOV and AVI files. It begins with the make, the model and the dates, as text. */
export function readNikonTags(tags: FileWindow): Findings {
  const texts = tags.latin1(0, SEARCHED_BYTES);
  return {
    taken: parseWallTime(/\d{4}:\d\d:\d\d \d\d:\d\d:\d\d/.exec(texts)?.[0]),
    model: /(?:NIKON (?!CORPORATION)|COOLPIX )[ -~]+/.exec(texts)?.[0].trim(),
  };
}
