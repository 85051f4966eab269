// Chooses a new shot's suffix from the files of the same stem that its folder in the library holds already. A RAW then
// joins the JPEG that came from another card, and no file lies beside another picture's RAW as if they were a pair.
import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { mediaKindOf } from '../../files/names/media-kinds';
import { attempt } from '../../helpers/attempt';
import { addToGroup } from '../../helpers/group-by';
import type { Capture } from '../dates/capture';
import { readCapture } from '../dates/read-capture';
import { isSameMoment, momentOf } from '../dates/same-moment';
import type { ShotDate } from '../dating';
import { shotKeyOf, splitMediaName } from '../shots';

/** The files of a picture carry the same second, or nearly. Another camera may use the same name within the hour. */
const SAME_PICTURE_MS = 2000;

interface Namesake {
  name: string;
  /** 1 is no suffix. */
  number: number;
  capture?: Capture;
}

const extensionOf = (name: string): string => splitMediaName(name)[1].toLowerCase();
const isShotFile = (name: string): boolean => (mediaKindOf(name) ?? 'sidecar') !== 'sidecar';

function belongsTo({ wall = NaN, serial }: ShotDate, capture: Capture, involvesClip: boolean): boolean {
  const moment = momentOf(capture);
  if (!moment || (serial && capture.serial && serial !== capture.serial)) return false;
  if (involvesClip) return isSameMoment({ time: wall, isWallClock: true }, moment);
  return Math.abs(moment.time - wall) <= SAME_PICTURE_MS;
}

export class ShotSuffixes {
  /** For each folder that was looked at, its pictures and clips by the key of their shot. */
  readonly #folders: Map<string, Map<string, Namesake[]>> = new Map();
  /** The extensions in the lists that a shot has met, so that a thousand files of one name are looked through only once. */
  readonly #extensions: WeakMap<Namesake[], { found: Set<string>; noted: number }> = new WeakMap();

  /** `paths` are where the shot's files would go with no suffix. Undefined if any free suffix will do. */
  async numberFor(shot: ShotDate, paths: string[]): Promise<number | undefined> {
    const [lead, ...others] = paths.filter(isShotFile);
    if (!lead || shot.dateFrom !== 'file') return undefined;
    const folder = dirname(lead);
    const namesakes = this.#filesIn(folder).get(shotKeyOf(basename(lead))) ?? [];
    const extensions = [lead, ...others].map(extensionOf);
    if (this.#extensionsIn(namesakes).every((each) => extensions.includes(each))) return undefined;
    const isClip = (name: string): boolean => mediaKindOf(name) === 'video';
    for (const namesake of namesakes) {
      // A file that cannot be read counts as another shot's.
      namesake.capture ??= await readCapture(join(folder, namesake.name)).catch(() => ({}));
      if (belongsTo(shot, namesake.capture, isClip(lead) || isClip(namesake.name))) return namesake.number;
    }
    const taken = new Set(namesakes.map(({ number }) => number));
    let number = 1;
    while (taken.has(number)) number++;
    return number;
  }

  /** Notes a file that this run has added to the library. */
  add(path: string): void {
    const files = this.#folders.get(dirname(path));
    if (files) this.#note(files, basename(path));
  }

  #filesIn(folder: string): Map<string, Namesake[]> {
    let files = this.#folders.get(folder);
    if (files) return files;
    this.#folders.set(folder, (files = new Map<string, Namesake[]>()));
    for (const entry of attempt(() => readdirSync(folder, { withFileTypes: true })) ?? [])
      if (entry.isFile()) this.#note(files, entry.name);
    return files;
  }

  #extensionsIn(namesakes: Namesake[]): string[] {
    const { found, noted } = this.#extensions.get(namesakes) ?? { found: new Set<string>(), noted: 0 };
    for (const { name } of namesakes.slice(noted)) found.add(extensionOf(name));
    this.#extensions.set(namesakes, { found, noted: namesakes.length });
    return [...found];
  }

  #note(files: Map<string, Namesake[]>, name: string): void {
    if (!isShotFile(name)) return;
    addToGroup(files, shotKeyOf(name), { name, number: 1 });
    const [stem, extension] = splitMediaName(name);
    const [, bare, number] = /^(.*)-([2-9]|[1-9]\d{1,5})$/s.exec(stem) ?? [];
    if (number) addToGroup(files, shotKeyOf(bare + extension), { name, number: Number(number) });
  }
}
