// A movie's header holds UTC on phones and the wall clock on many cameras. This works out which, and in what zone.
import { addToGroup } from '../../helpers/group-by';
import { asZone, asZoneGap, DAY_MS, HOUR_MS, localZone, MINUTE_MS, type WallTime } from '../../helpers/wall-clock';
import type { MovieHeader } from './capture';
import { dateInName } from './date-in-name';

/** How long a device may take to save a file. */
const SAVING_MS: number = 2 * MINUTE_MS;
const SAME_OCCASION_MS: number = HOUR_MS;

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

/** A name that gives only the day, or the time in UTC, does not show the zone. */
function wallInName(name: string): number | undefined {
  const date = dateInName(name);
  return date?.hasTime && !date.isFromUtc ? date.wall : undefined;
}

/** The zone of the header, if `wall` is the clip's start or end. The header may hold either. */
function zoneFrom({ time, duration }: MovieHeader, wall: number | undefined): number | undefined {
  if (wall === undefined) return undefined;
  const zones = [0, duration, -duration].flatMap((length) => asZone(wall - time - length, SAVING_MS) ?? []);
  // The length of a long clip can pass for a zone, so the likeliest reading counts.
  return zones.find((zone) => zone === 0) ?? zones.find((zone) => zone % HOUR_MS === 0) ?? zones[0];
}

export class ClipTimes {
  readonly #photosByDay: Map<number, Photo[]> = new Map();

  addPhoto(photo: Photo): void {
    addToGroup(this.#photosByDay, Math.floor(photo.wall / DAY_MS), photo);
  }

  /** The clip's time by the wall clock. It tries the best evidence first. `saved` is the file's time on the device. */
  wallOf(header: MovieHeader, name: string, saved: number | undefined): number {
    const photos = [-1, 0, 1].flatMap((days) => this.#photosByDay.get(Math.floor(header.time / DAY_MS) + days) ?? []);
    const measuredZone = zoneFrom(header, wallInName(name)) ?? zoneFrom(header, this.#wallOfSaving(photos, saved));
    const zoneOfSaving = zoneFrom(header, saved && saved + localZone(saved));
    // A maker's mark only tells what its cameras usually write.
    if (header.clock === 'wall') return header.time + (measuredZone ?? zoneOfSaving ?? 0);
    const statedZone = least(
      photos.filter(({ zone }) => zone !== undefined),
      ({ wall, zone = 0 }) => Math.abs(wall - zone - header.time),
    )?.zone;
    const zone =
      measuredZone ??
      this.#zoneBesidePhoto(header, photos) ??
      (header.clock === 'utc' ? statedZone : undefined) ??
      zoneOfSaving ??
      statedZone ??
      localZone(header.time);
    return header.time + zone;
  }

  /** When the file was saved, by the wall clock. The nearest photo shows how far the device's file times are from that. */
  #wallOfSaving(photos: Photo[], saved: number | undefined): number | undefined {
    if (saved === undefined) return undefined;
    const nearest = least(photos, (photo) => Math.abs((photo.saved ?? Infinity) - saved));
    const gap = nearest?.saved === undefined ? undefined : asZoneGap(nearest.wall - nearest.saved, SAVING_MS);
    return gap === undefined ? undefined : saved + gap;
  }

  /** The zone that puts the clip within an hour of a photo. */
  #zoneBesidePhoto({ time, clock }: MovieHeader, photos: Photo[]): number | undefined {
    const readings = photos.flatMap(({ wall, zone = localZone(time) }) =>
      (clock === 'utc' ? [zone] : [zone, 0]).map((each) => ({ zone: each, distance: Math.abs(time + each - wall) })),
    );
    const best = least(readings, ({ distance }) => distance);
    return best && best.distance <= SAME_OCCASION_MS ? best.zone : undefined;
  }
}
