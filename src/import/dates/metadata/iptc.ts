// Reads IPTC's dates, and finds them among Photoshop's image resources.
import { parseWallTime, type WallTime } from '../../../helpers/wall-clock';
import type { Findings } from '../capture';
import type { FileWindow } from '../file-window';

const MARKER = 0x1c;
/** The numbers of the record and data set for the date and the time: first of the picture, then of its digital copy. */
const DATES: [date: number, time: number][] = [
  [0x0237, 0x023c],
  [0x023e, 0x023f],
];
const IPTC_RESOURCE = 0x0404;

export function readIptc(block: FileWindow): Findings {
  const values = new Map<number, FileWindow>();
  for (let at = 0; block.uint(at, 1) === MARKER;) {
    const size = block.uint(at + 3, 2);
    values.set(block.uint(at + 1, 2), block.part(at + 5, size));
    at += 5 + size;
  }
  const dateOf = ([date, time]: [number, number]): WallTime | undefined => {
    const day = values
      .get(date)
      ?.text()
      ?.replace(/^(\d{4})(\d\d)/, '$1-$2-');
    const hour = values
      .get(time)
      ?.text()
      ?.replace(/^(\d\d)(\d\d)/, '$1:$2:');
    return parseWallTime(`${day} ${hour}`) ?? parseWallTime(day);
  };
  return { noted: DATES.map(dateOf).find(Boolean) };
}

export function* photoshopResources(block: FileWindow): Generator<[id: number, body: FileWindow]> {
  for (let at = 0; block.latin1(at, 4) === '8BIM';) {
    // The name and the body are each padded to an even length.
    const sizeAt = at + 6 + ((block.uint(at + 6, 1) + 2) & ~1);
    const size = block.uint(sizeAt, 4);
    yield [block.uint(at + 4, 2), block.part(sizeAt + 4, size)];
    at = sizeAt + 4 + size + (size % 2);
  }
}

export function readPhotoshopResources(block: FileWindow): Findings {
  for (const [id, body] of photoshopResources(block)) if (id === IPTC_RESOURCE) return readIptc(body);
  return {};
}
