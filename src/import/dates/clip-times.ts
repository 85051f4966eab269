// A movie's header holds UTC on phones and the wall clock on many cameras. The photos around it tell which.
import { addToGroup } from '../../helpers/group-by';
import type { MovieHeader } from './movie';
import { asZoneGap, DAY_MS, localZone, MINUTE_MS, parseWallTime, type WallTime } from '../../helpers/wall-clock';

/** How long a device may take to save a file. */
const SAVING_MS: number = 2 * MINUTE_MS;
const SAME_OCCASION_MS: number = 60 * MINUTE_MS;

interface Photo extends WallTime {
  /** Its file's time on the device. */
  saved: number | undefined;
}

function least<Item>(items: Item[], measure: (item: Item) => number): Item | undefined {
  return items.reduce<Item | undefined>(
    (best, item) => (best === undefined || measure(item) < measure(best) ? item : best),
    undefined,
  );
}

/** `VID_20240531_233000.mp4` is in local time, but a Pixel's names are in UTC. */
function wallInName(name: string): number | undefined {
  const digits = name.startsWith('PXL_') ? null : /(?<!\d)(\d{4})(\d\d)(\d\d)[_-]?(\d\d)(\d\d)(\d\d)/.exec(name);
  return digits ? parseWallTime(`${digits.slice(1, 4).join('-')} ${digits.slice(4).join(':')}`)?.wall : undefined;
}

/** The header's zone, if `wall` is the clip's start or end. Either may be what the header holds. */
function zoneFrom({ time, duration }: MovieHeader, wall: number | undefined): number | undefined {
  if (wall === undefined) return undefined;
  return [0, duration, -duration]
    .map((length) => asZoneGap(wall - time - length, SAVING_MS))
    .find((zone) => zone !== undefined);
}

export class ClipTimes {
  readonly #photosByDay: Map<number, Photo[]> = new Map();

  addPhoto(photo: Photo): void {
    addToGroup(this.#photosByDay, Math.floor(photo.wall / DAY_MS), photo);
  }

  /** From the best evidence to the weakest. `saved` is the file's time on the device. */
  wallOf(header: MovieHeader, name: string, saved: number | undefined): number {
    if (header.clock === 'wall') return header.time;
    const photos = [-1, 0, 1].flatMap((days) => this.#photosByDay.get(Math.floor(header.time / DAY_MS) + days) ?? []);
    const statedZone = least(
      photos.filter(({ zone }) => zone !== undefined),
      ({ wall, zone = 0 }) => Math.abs(wall - zone - header.time),
    )?.zone;
    const zone =
      zoneFrom(header, wallInName(name)) ??
      zoneFrom(header, this.#wallOfSaving(photos, saved)) ??
      this.#zoneBesidePhoto(header, photos) ??
      (header.clock === 'utc' ? statedZone : undefined) ??
      zoneFrom(header, saved && saved + localZone(saved)) ??
      statedZone ??
      localZone(header.time);
    return header.time + zone;
  }

  /** One clock gives all files their times, and the nearest photo shows how far that is from the wall. */
  #wallOfSaving(photos: Photo[], saved: number | undefined): number | undefined {
    if (saved === undefined) return undefined;
    const nearest = least(photos, (photo) => Math.abs((photo.saved ?? Infinity) - saved));
    const gap = nearest?.saved === undefined ? undefined : asZoneGap(nearest.wall - nearest.saved, SAVING_MS);
    return gap === undefined ? undefined : saved + gap;
  }

  /** The reading of the header that puts the clip right beside a photo. */
  #zoneBesidePhoto({ time, clock }: MovieHeader, photos: Photo[]): number | undefined {
    const readings = photos.flatMap(({ wall, zone = localZone(time) }) =>
      (clock === 'utc' ? [zone] : [zone, 0]).map((each) => ({ zone: each, distance: Math.abs(time + each - wall) })),
    );
    const best = least(readings, ({ distance }) => distance);
    return best && best.distance <= SAME_OCCASION_MS ? best.zone : undefined;
  }
}
