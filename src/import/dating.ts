// When a shot was taken: by its files' own word, else by the device's.
import { ClipTimes } from './dates/clip-times';
import { readCapture } from './dates/read-capture';
import { DAY_MS, isPlausibleForDevice, localZone } from '../helpers/wall-clock';
import type { ShotFiling } from './record';
import type { MediaFile } from './shots';

export type ShotDate = Omit<ShotFiling, 'number'>;

function savedAt({ object }: MediaFile): number | undefined {
  const time = object.modified?.getTime();
  return time !== undefined && isPlausibleForDevice(time) ? time : undefined;
}

export class Dating {
  readonly #clips: ClipTimes = new ClipTimes();

  /** A photo with a date of its own helps to date the clips around it. */
  learnFrom(file: MediaFile, { wall, zone, dateFrom }: ShotDate): void {
    if (file.kind !== 'video' && dateFrom === 'file' && wall !== undefined)
      this.#clips.addPhoto({ wall, zone, saved: savedAt(file) });
  }

  /** Two pictures may share a name and have been taken years apart. Each such stranger is a shot of its own. */
  async apart<File extends MediaFile & { data?: string }>(files: File[]): Promise<File[][]> {
    const pictures = files.filter(({ kind, data }) => data && (kind === 'photo' || kind === 'raw'));
    const strangers: File[] = [];
    let first: number | undefined;
    for (const file of pictures.length > 1 ? pictures : []) {
      const wall = (await readCapture(file.data ?? '')).taken?.wall;
      first ??= wall;
      if (wall !== undefined && Math.abs(wall - (first ?? wall)) > 2 * DAY_MS) strangers.push(file);
    }
    return [files.filter((file) => !strangers.includes(file)), ...strangers.map((file) => [file])];
  }

  /** `data` is a local copy of the file. A sidecar's dates are those of an edit. */
  async dateOf(files: (MediaFile & { data?: string })[]): Promise<ShotDate> {
    let model: string | undefined;
    for (const file of files) {
      if (!file.data || (file.kind === 'sidecar' && !/\.thm$/i.test(file.object.name))) continue;
      const { taken, header, ...facts } = await readCapture(file.data);
      model ??= facts.model;
      const wall = taken?.wall ?? (header && this.#clips.wallOf(header, file.object.name, savedAt(file)));
      if (wall === undefined) continue;
      const date: ShotDate = { wall, zone: taken?.zone, dateFrom: 'file', model };
      this.learnFrom(file, date);
      return date;
    }
    const saved = files.map(savedAt).find((time) => time !== undefined);
    return saved === undefined
      ? { dateFrom: 'none', model }
      : { wall: saved + localZone(saved), dateFrom: 'device', model };
  }
}
