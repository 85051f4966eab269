// MTP's abstract playlists and albums: objects that hold no data, only references to tracks.
import { createWithoutData } from '../../../operations/changes';
import { nameIsTaken, type ObjectInfo } from '../../../operations/objects/description';
import { getProperties, setProperties } from '../../../operations/objects/properties';
import { quietly, unlessRefused } from '../../../protocol/errors';
import type { Guid } from '../../../protocol/names';
import { asList, asString, type Values } from '../../../protocol/values';
import type { Picture } from '../../music/pictures';
import type { Slot } from '../../tree';
import type { DeviceSteps } from '../device-steps';

interface Collection {
  format: Guid;
  /** For a new one: its content type, its title and the like. */
  properties: Values;
  tracks: readonly ObjectInfo[];
}

export class Collections {
  readonly #steps: DeviceSteps;

  constructor(steps: DeviceSteps) {
    this.#steps = steps;
  }

  /** Whether it refers to just these tracks. Rejects if it is anything but a collection of that format. */
  async isUpToDate(existing: ObjectInfo, { format, tracks }: Omit<Collection, 'properties'>): Promise<boolean> {
    const { channel, options } = this.#steps;
    const values = await this.#steps.withFreshId(existing, (fresh) =>
      getProperties(channel, fresh, ['WPD_OBJECT_FORMAT', 'WPD_OBJECT_REFERENCES'], options),
    );
    if (values.WPD_OBJECT_FORMAT !== format) throw nameIsTaken(existing);
    const ids = asList(values.WPD_OBJECT_REFERENCES)?.map((id) => asString(id)?.toLowerCase()) ?? [];
    return ids.length === tracks.length && tracks.every(({ id }, index) => id.toLowerCase() === ids[index]);
  }

  /** One that exists keeps its id, and gets its references in one step. Check it with `isUpToDate` first. */
  async put({ folder, name, existing }: Slot<ObjectInfo>, collection: Collection): Promise<ObjectInfo> {
    const { channel, state } = this.#steps;
    const object = existing ?? (await this.#create(folder, name, collection));
    try {
      // Ctrl-C must not leave a new one empty.
      await setProperties(channel, object, { WPD_OBJECT_REFERENCES: collection.tracks.map(({ id }) => id) }, {});
    } catch (error) {
      if (!existing) await quietly(this.#steps.discard(object));
      throw error;
    }
    state.listings.noteOwn(object);
    return object;
  }

  /** Gives whether the device took it. */
  setCover(album: ObjectInfo, cover: Picture): Promise<boolean> {
    return this.#steps.state.covers.send(album, cover, this.#steps);
  }

  async #create(folder: ObjectInfo, name: string, { format, properties }: Collection): Promise<ObjectInfo> {
    const { channel, options } = this.#steps;
    const answer = await unlessRefused(
      channel.send('WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_FORMAT_PROPERTIES', { format }, options),
    );
    // A property that the device does not know would cost the whole object.
    const taken = Object.entries(properties).filter(
      ([key]) => key.startsWith('WPD_OBJECT_') || answer?.keys.some((each) => each === key),
    );
    const values = { ...Object.fromEntries(taken), WPD_OBJECT_FORMAT: format };
    return this.#steps.withFreshId(folder, (fresh) => createWithoutData(channel, fresh, name, values, options));
  }
}
