import { Readable } from 'node:stream';
import type { IAudioMetadata } from 'music-metadata';
import type { SharedChannel } from '../../../operations/connection/shared-channel';
import type { Cancellable } from '../../../protocol/driver';
import { unlessRefused } from '../../../protocol/errors';
import { fileTypeOf, splitExtension } from '../../../protocol/formats';
import type { Guid, Key } from '../../../protocol/names';
import { entriesOf, type Values } from '../../../protocol/values';
import type { Picture } from '../../music/pictures';
import { coverIn } from '../../music/track-facts';
import { StreamSource } from '../../plain-sources';
import { chunksOf } from '../../reading';
import type { Source } from '../../tree';
import type { CoverArt } from './cover-art';

async function parse(source: Source, name: string, skipCovers: boolean): Promise<IAudioMetadata> {
  const { parseFile, parseStream } = await import('music-metadata');
  const options = { duration: true, skipCovers };
  // The parser goes by the extension, which a temporary file lacks.
  if (source.localPath?.endsWith(splitExtension(name)[1])) return parseFile(source.localPath, options);
  const stream = Readable.from(chunksOf(source, false), { objectMode: false });
  return parseStream(stream, { path: name, size: source.size ?? undefined }, options).finally(() => stream.destroy());
}

function tagsIn(metadata: IAudioMetadata | undefined): Values {
  const { common, format } = metadata ?? {};
  const track = common?.track.no ?? 0;
  return {
    WPD_MEDIA_TITLE: common?.title || undefined,
    WPD_MEDIA_ARTIST: common?.artist || undefined,
    WPD_MEDIA_ALBUM_ARTIST: common?.albumartist || undefined,
    WPD_MEDIA_GENRE: common?.genre?.[0] || undefined,
    WPD_MUSIC_ALBUM: common?.album || undefined,
    WPD_MUSIC_TRACK: Number.isInteger(track) && track > 0 && track <= 0xffff ? track : undefined,
    WPD_MEDIA_DURATION: Number.isFinite(format?.duration)
      ? BigInt(Math.round(1000 * (format?.duration ?? 0)))
      : undefined,
  };
}

/** Players show "Unknown" for a track that comes without its tags as properties. */
export class MusicTags {
  readonly #channel: SharedChannel;
  readonly #covers: CoverArt;
  readonly #keysByFormat: Map<Guid, readonly Key[]> = new Map();

  constructor(channel: SharedChannel, covers: CoverArt) {
    this.#channel = channel;
    this.#covers = covers;
  }

  /** Those that the device takes, and the cover if it may take that. `name` decides whether the file is music. */
  async of(source: Source, name: string, options: Cancellable): Promise<{ tags?: Values; cover?: Picture }> {
    const { contentType, format } = fileTypeOf(name);
    const keys = contentType === 'WPD_CONTENT_TYPE_AUDIO' ? await this.#keysOf(format, options) : [];
    if (!keys.some((key) => /^WPD_(MEDIA|MUSIC)_/.test(key))) return {};
    if (source instanceof StreamSource) await source.collect();
    const skipCovers = !(await this.#covers.mayBeTakenFor(name, options));
    // A track whose tags cannot be read is still worth copying.
    const metadata = await parse(source, name, skipCovers).catch(() => undefined);
    const tags = tagsIn(metadata);
    // MTP has no property for the title: players show the object's name.
    if (!keys.includes('WPD_MEDIA_TITLE')) tags.WPD_OBJECT_NAME = tags.WPD_MEDIA_TITLE;
    return {
      tags: Object.fromEntries(entriesOf(tags).filter(([key]) => keys.includes(key))),
      cover: coverIn(metadata),
    };
  }

  async #keysOf(format: Guid, options: Cancellable): Promise<readonly Key[]> {
    let keys = this.#keysByFormat.get(format);
    if (!keys) {
      const answer = await unlessRefused(
        this.#channel.send('WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_FORMAT_PROPERTIES', { format }, options),
      );
      this.#keysByFormat.set(format, (keys = answer?.keys ?? []));
    }
    return keys;
  }
}
