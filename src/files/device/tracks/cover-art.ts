// Gives a track or an album its cover, on a device that takes it as a resource.
import type { SharedChannel } from '../../../operations/connection/shared-channel';
import type { ObjectInfo } from '../../../operations/objects/description';
import { createResource } from '../../../operations/streams/open-streams';
import type { Cancellable } from '../../../protocol/driver';
import { hasKind, isFatal } from '../../../protocol/errors';
import { shrink, type Picture } from '../../music/pictures';
import { extensionOf } from '../../names/music-names';
import type { DeviceSteps } from '../device-steps';

export class CoverArt {
  readonly #channel: SharedChannel;
  /** The extensions of the objects for which the device has said that it takes no cover. */
  readonly #refused: Set<string> = new Set();
  /** The tracks of an album mostly share one cover, which is then made small once. */
  #lastShrunk: [large: Picture, small: Picture | undefined] | undefined;

  constructor(channel: SharedChannel) {
    this.#channel = channel;
  }

  async mayBeTakenFor(name: string, options: Cancellable): Promise<boolean> {
    if (this.#refused.has(extensionOf(name))) return false;
    return this.#channel.supports('WPD_COMMAND_OBJECT_RESOURCES_CREATE_RESOURCE', options);
  }

  /** A picture that the device refuses is offered again as a small JPEG. Gives whether it took either. */
  async send(object: ObjectInfo, cover: Picture, steps: DeviceSteps): Promise<boolean> {
    if (await this.#write(object, cover, steps)) return true;
    if (this.#refused.has(extensionOf(object.name))) return false;
    if (!this.#lastShrunk?.[0].bytes.equals(cover.bytes))
      this.#lastShrunk = [cover, await shrink(cover, steps.options.signal)];
    const [, small] = this.#lastShrunk;
    return small !== undefined && this.#write(object, small, steps);
  }

  async #write(object: ObjectInfo, picture: Picture, steps: DeviceSteps): Promise<boolean> {
    const { kind, bytes, width, height } = picture;
    const attributes = {
      WPD_RESOURCE_ATTRIBUTE_RESOURCE_KEY: ['WPD_RESOURCE_ALBUM_ART'],
      WPD_RESOURCE_ATTRIBUTE_TOTAL_SIZE: BigInt(bytes.length),
      WPD_RESOURCE_ATTRIBUTE_FORMAT: kind === 'png' ? 'WPD_OBJECT_FORMAT_PNG' : 'WPD_OBJECT_FORMAT_EXIF',
      WPD_MEDIA_WIDTH: width,
      WPD_MEDIA_HEIGHT: height,
    };
    try {
      const writer = await steps.withFreshId(object, ({ id }) =>
        createResource(this.#channel, { WPD_OBJECT_ID: id, ...attributes }, steps.options),
      );
      await writer.fill(() => writer.write(bytes));
      return true;
    } catch (error) {
      if (isFatal(error)) throw error;
      if (hasKind(error, 'unsupported')) this.#refused.add(extensionOf(object.name));
      return false;
    }
  }
}
