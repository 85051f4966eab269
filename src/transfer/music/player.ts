// What a device says that it can play, and which kinds of playlist it takes.
import { extensionOf } from '../../files/names/music-names';
import type { SharedChannel } from '../../operations/connection/shared-channel';
import type { Cancellable } from '../../protocol/driver';
import { unlessRefused } from '../../protocol/errors';
import { ABSTRACT_ALBUM, ABSTRACT_PLAYLIST, fileTypeOf, GENERIC_FILE } from '../../protocol/formats';
import type { Guid } from '../../protocol/names';

/** Devices list AAC in an MP4 container under any of these. */
const M4A_FORMATS: Guid[] = ['WPD_OBJECT_FORMAT_M4A', 'WPD_OBJECT_FORMAT_MP4', 'WPD_OBJECT_FORMAT_AAC'];

export class Player {
  readonly #formats: Set<Guid>;

  private constructor(formats: Set<Guid>) {
    this.#formats = formats;
  }

  static async of(channel: SharedChannel, { signal }: Cancellable): Promise<Player> {
    const formatsOf = async (contentType: Guid): Promise<Guid[]> => {
      const request = channel.send('WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_FORMATS', { contentType }, { signal });
      return (await unlessRefused(request))?.formats.filter((format) => format !== GENERIC_FILE.format) ?? [];
    };
    const audio = await formatsOf('WPD_CONTENT_TYPE_AUDIO');
    // MP4 counts as video. A camera lists it too, and plays no music.
    const video = audio.length > 0 ? await formatsOf('WPD_CONTENT_TYPE_VIDEO') : [];
    const lists = [await formatsOf(ABSTRACT_PLAYLIST.contentType), await formatsOf(ABSTRACT_ALBUM.contentType)];
    return new Player(new Set([audio, video, ...lists].flat()));
  }

  plays(name: string): boolean {
    const formats = ['m4a', 'm4b'].includes(extensionOf(name)) ? M4A_FORMATS : [fileTypeOf(name).format];
    return formats.some((format) => this.#formats.has(format));
  }

  /**
   * The format of its playlists, if they must be abstract. M3U comes first: Android lists both, and reads the file.
   * A device that lists neither gets M3U too, which is what a car reads from a stick.
   */
  get abstractPlaylist(): Guid | undefined {
    if (this.#formats.has('WPD_OBJECT_FORMAT_M3UPLAYLIST')) return undefined;
    return [ABSTRACT_PLAYLIST.format, 'FORMAT_AbstractAudioPlaylist' as const].find((each) => this.#formats.has(each));
  }

  get takesAlbums(): boolean {
    return this.#formats.has(ABSTRACT_ALBUM.format);
  }
}
