// Most players take a cover not for a track, but for an album: an object that refers to its tracks.
import type { DeviceTree } from '../../files/device/device-tree';
import { Ffmpeg } from '../../files/music/ffmpeg';
import { coverInFolder } from '../../files/music/pictures';
import { readTrackFacts, type TrackFacts } from '../../files/music/track-facts';
import { WpdError } from '../../protocol/errors';
import { ABSTRACT_ALBUM } from '../../protocol/formats';
import { objectsOf, type Arrival, type Folder, type Placed } from './placements';

/** Undefined unless the tracks are all of one album. The cover is the first track's, or a picture in their folder. */
async function albumOf(folder: string, tracks: Arrival[]): Promise<TrackFacts | undefined> {
  let album: TrackFacts | undefined;
  for (const { source } of tracks) {
    const facts = await readTrackFacts(source.path, { duration: false });
    album ??= { ...facts, cover: facts.cover ?? coverInFolder(folder) };
    if (!album.cover || facts.album !== album.album) return undefined;
  }
  return album;
}

/** Makes the album of a folder that has a cover, or brings it up to date. */
export async function writeAlbum(
  device: DeviceTree,
  [{ source, target }, { name, existing }]: [Folder, Placed],
  arrivals: Arrival[],
): Promise<void> {
  const { format, contentType } = ABSTRACT_ALBUM;
  const tracks = objectsOf(arrivals);
  if (!source || !target || !tracks?.length) return;
  const isUpToDate = existing && (await device.collections.isUpToDate(existing, { format, tracks }));
  if (isUpToDate && !arrivals.some(({ isNew }) => isNew)) return;

  const { covers } = device.state;
  if (!existing && !(await covers.mayBeTakenFor(name, device))) return;
  const { album, artist, cover } = (await albumOf(source.path, arrivals)) ?? {};
  if (!cover && !existing) return;
  const properties = {
    WPD_OBJECT_CONTENT_TYPE: contentType,
    WPD_OBJECT_NAME: album ?? source.name,
    ...(artist && { WPD_MEDIA_ARTIST: artist, WPD_MEDIA_ALBUM_ARTIST: artist }),
  };
  const object = await device.collections.put({ folder: target, name, existing }, { format, properties, tracks });
  if (!cover || (await device.collections.setCover(object, cover))) return;
  // Without the album, the next run tries again.
  if (!existing) await device.remove(await device.lookAgain(object));
  if (!(await covers.mayBeTakenFor(name, device))) return;
  const hint = Ffmpeg.find() ? '' : '; with ffmpeg installed, a smaller copy is offered';
  throw new WpdError('invalid', `The device refused the picture${hint}`);
}
