// What a local track's own tags say of it.
import type { IAudioMetadata } from 'music-metadata';
import { pictureOf, type Picture } from './pictures';

export interface TrackFacts {
  seconds?: number;
  album?: string;
  /** The album's, or else the track's. */
  artist?: string;
  cover?: Picture;
}

/** The front cover, or else the first picture. */
export function coverIn(metadata: IAudioMetadata | undefined): Picture | undefined {
  const pictures = metadata?.common.picture ?? [];
  const chosen = pictures.find(({ type }) => type === 'Cover (front)') ?? pictures[0];
  return chosen && pictureOf(chosen.data);
}

/** Gives nothing for a file whose tags cannot be read. Finding the duration may mean reading all of the file. */
export async function readTrackFacts(path: string, { duration }: { duration: boolean }): Promise<TrackFacts> {
  const metadata = await import('music-metadata')
    .then(({ parseFile }) => parseFile(path, { duration }))
    .catch(() => undefined);
  const { common, format } = metadata ?? {};
  return {
    seconds: Number.isFinite(format?.duration) ? format?.duration : undefined,
    album: common?.album || undefined,
    artist: common?.albumartist || common?.artist || undefined,
    cover: coverIn(metadata),
  };
}
