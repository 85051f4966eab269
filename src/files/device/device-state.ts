import type { SharedChannel } from '../../operations/connection/shared-channel';
import type { Cancellable, Connection, DeviceInfo } from '../../protocol/driver';
import { unlessRefused } from '../../protocol/errors';
import { fileTypeOf } from '../../protocol/formats';
import type { Guid } from '../../protocol/names';
import { asBoolean } from '../../protocol/values';
import { shortHash } from '../../stored/short-hash';
import { Listings } from './listings';
import { CoverArt } from './tracks/cover-art';
import { MusicTags } from './tracks/music-tags';

/** What all operations on one open device share. */
export class DeviceState {
  readonly channel: SharedChannel;
  readonly info: DeviceInfo;
  /** wpd's data folder. */
  readonly home: string;
  /** Tells one device from another in the names of stored files. */
  readonly key: string;
  /** The folder on this computer that holds a virtual device's files. */
  readonly hostFolder: string | undefined;
  readonly listings: Listings;
  readonly tags: MusicTags;
  readonly covers: CoverArt;
  readonly #connection: Connection;
  readonly #renames: Map<Guid, boolean> = new Map();

  constructor(channel: SharedChannel, connection: Connection, info: DeviceInfo, home: string) {
    this.channel = channel;
    this.info = info;
    this.home = home;
    this.key = shortHash(info.serial ?? info.id);
    this.hostFolder = connection.hostFolder;
    this.listings = new Listings(channel);
    this.covers = new CoverArt(channel);
    this.tags = new MusicTags(channel, this.covers);
    this.#connection = connection;
  }

  /** Whether the device says that it can rename a file of this kind. */
  async renames(name: string, options: Cancellable): Promise<boolean> {
    const { format } = fileTypeOf(name);
    if (!this.#renames.has(format)) {
      const parameters = { format, key: 'WPD_OBJECT_ORIGINAL_FILE_NAME' } as const;
      const answer = await unlessRefused(
        this.channel.send('WPD_COMMAND_CAPABILITIES_GET_FIXED_PROPERTY_ATTRIBUTES', parameters, options),
      );
      this.#renames.set(format, asBoolean(answer?.attributes.WPD_PROPERTY_ATTRIBUTE_CAN_WRITE) === true);
    }
    return this.#renames.get(format) === true;
  }

  noteRefusedRename(name: string): void {
    this.#renames.set(fileTypeOf(name).format, false);
  }

  /** Whether the device itself removes an upload of this size that breaks off, as Android does. */
  async dropsBrokenUpload(size: number, options: Cancellable): Promise<boolean> {
    const ask = async (): Promise<number> => (await this.#connection.wholeUploadLimit?.(options)) ?? 0;
    return size < ((await unlessRefused(this.channel.inTurn(ask, options.signal))) ?? 0);
  }
}
