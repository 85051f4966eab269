// Finds when a shot was taken: from its files' contents, else from their names, else from their times on the device.
import { DAY_MS, isPlausibleForDevice, localZone } from '../helpers/wall-clock';
import type { Capture } from './dates/capture';
import { ClipTimes } from './dates/clip-times';
import { dateInName } from './dates/date-in-name';
import { readCapture } from './dates/read-capture';
import { isSameMoment, momentOf, type Moment } from './dates/same-moment';
import type { ShotFiling } from './record';
import { isSidecarOf, type MediaFile } from './shots';

export type ShotDate = Omit<ShotFiling, 'number'>;

interface FileToDate extends MediaFile {
  /** The path of a local copy, if this run has fetched the file. */
  data?: string;
  /** Its entry in the record, if an earlier run has imported it. */
  earlier?: { shot?: ShotFiling };
}

/** The camera writes these along with a clip. The dates in other sidecars are those of an edit. */
const CAMERA_SIDECAR: RegExp = /\.(thm|xml|moi)$/i;

function savedAt({ object }: MediaFile): number | undefined {
  const time = object.modified?.getTime();
  return time !== undefined && isPlausibleForDevice(time) ? time : undefined;
}

function dateFromOutside(files: MediaFile[]): ShotDate {
  const saved = files.map(savedAt).find((time) => time !== undefined);
  const onDevice = saved === undefined ? undefined : saved + localZone(saved);
  const named = files.map(({ object }) => dateInName(object.name)).find(Boolean);
  if (!named) return onDevice === undefined ? { dateFrom: 'none' } : { wall: onDevice, dateFrom: 'device' };
  // A name that gives only the day takes its hour from the device, if that agrees on the day.
  const agrees = onDevice !== undefined && onDevice >= named.wall && onDevice < named.wall + DAY_MS;
  return { wall: !named.hasTime && agrees ? onDevice : named.wall, dateFrom: 'name' };
}

export class Dating {
  readonly #clips: ClipTimes = new ClipTimes();
  readonly #captures: WeakMap<FileToDate, Capture> = new WeakMap();

  /** A photo with a date of its own helps to date the clips around it. */
  learnFrom(file: MediaFile, { wall, zone, dateFrom }: ShotDate): void {
    if (file.kind !== 'video' && dateFrom === 'file' && wall !== undefined)
      this.#clips.addPhoto({ wall, zone, saved: savedAt(file) });
  }

  /**
   * Splits files that share a name into shots. A file whose own date differs from that of the others, or from the date under
   * which an earlier run filed them, is a shot of its own. Each shot keeps the order of `files`.
   */
  async apart<File extends FileToDate>(files: File[]): Promise<File[][]> {
    if (files.filter(({ kind }) => kind !== 'sidecar').length < 2) return [files];
    const shots: { moment: Moment; files: File[] }[] = [];
    const undated: File[] = [];
    for (const file of files) {
      const moment = file.kind === 'sidecar' ? undefined : await this.#momentOf(file);
      const shot = moment && shots.find((each) => isSameMoment(each.moment, moment));
      if (shot) shot.files.push(file);
      else if (moment) shots.push({ moment, files: [file] });
      else undated.push(file);
    }
    if (shots.length < 2) return [files];
    for (const file of undated) {
      const owner = shots.find((shot) => shot.files.some((other) => isSidecarOf(file, other)));
      (owner ?? shots[0])?.files.push(file);
    }
    return shots.map((shot) => files.filter((file) => shot.files.includes(file)));
  }

  /** `files` are those of one shot, and the first that has a date gives it. */
  async dateOf(files: FileToDate[]): Promise<ShotDate> {
    const camera: Pick<ShotDate, 'model' | 'serial'> = {};
    let stated: Capture['taken'];
    let clip: (Capture & { file: FileToDate }) | undefined;
    for (const file of files) {
      const isSidecar = file.kind === 'sidecar';
      if (isSidecar ? !CAMERA_SIDECAR.test(file.object.name) : stated && camera.model) continue;
      const capture = await this.#captureOf(file);
      const { taken, header } = capture;
      camera.model ??= capture.model;
      camera.serial ??= capture.serial;
      if (stated) continue;
      // A sidecar settles the zone of its clip's header, but one that was left over from another clip does not count.
      const [own, ofClip] = [momentOf(capture), clip && momentOf(clip)];
      if (taken && (!ofClip || (own && isSameMoment(own, ofClip)))) stated = taken;
      if (stated && !isSidecar) this.learnFrom(file, { ...stated, dateFrom: 'file' });
      if (header) clip ??= { header, file };
    }
    const wall =
      stated?.wall ?? (clip?.header && this.#clips.wallOf(clip.header, clip.file.object.name, savedAt(clip.file)));
    return {
      ...(wall === undefined ? dateFromOutside(files) : { wall, zone: stated?.zone, dateFrom: 'file' }),
      ...camera,
    };
  }

  async #momentOf(file: FileToDate): Promise<Moment | undefined> {
    const filed = file.earlier?.shot;
    if (!filed) return momentOf(await this.#captureOf(file));
    // A shot that was filed as undated is at no moment, so a file with a date never joins it.
    return { time: filed.wall ?? -Infinity, isWallClock: true };
  }

  async #captureOf(file: FileToDate): Promise<Capture> {
    const capture = this.#captures.get(file) ?? (file.data ? await readCapture(file.data) : {});
    this.#captures.set(file, capture);
    return capture;
  }
}
