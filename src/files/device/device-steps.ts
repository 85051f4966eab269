// The single steps of one operation on a device. Each finds its object again if that has a new id.
import { retrying } from '../../helpers/retry';
import { fold } from '../../helpers/text';
import { BufferRing } from '../../host/file-buffer';
import { createFolder, deleteObject, renameObject, sendToFolder } from '../../operations/changes';
import type { SharedChannel } from '../../operations/connection/shared-channel';
import { joinPath, type ObjectInfo } from '../../operations/objects/description';
import { childIds, listFolder, type Listing } from '../../operations/objects/listing';
import { lookAgain, requireUnchanged } from '../../operations/objects/look-again';
import { canWrite } from '../../operations/objects/properties';
import type { Cancellable, SendOptions } from '../../protocol/driver';
import { hasKind, withAdvice, WpdError } from '../../protocol/errors';
import { detourName } from '../names/temporary-names';
import type { DeviceState } from './device-state';
import { Rescues } from './recovery/rescues';
import { dropNote } from './recovery/upload-notes';

export function underName(object: ObjectInfo, name: string): ObjectInfo {
  return { ...object, name, path: object.path.slice(0, -object.name.length) + name };
}

/** The steps that change something take no signal, since a swap must be finished or undone after Ctrl-C too. */
export class DeviceSteps {
  readonly state: DeviceState;
  readonly channel: SharedChannel;
  readonly options: Cancellable;
  readonly buffers: BufferRing = new BufferRing();
  #rescues: Rescues | undefined;

  constructor(state: DeviceState, { signal }: Cancellable) {
    this.state = state;
    this.channel = state.channel;
    this.options = { signal };
  }

  get rescues(): Rescues {
    return (this.#rescues ??= new Rescues(this.state.home, this.state.key));
  }

  /** Runs `work`, and once more if the object has a new id, as all have when a phone rescans its media. */
  async withFreshId<Result>(object: ObjectInfo, work: (object: ObjectInfo) => Promise<Result>): Promise<Result> {
    try {
      return await work(object);
    } catch (error) {
      const fresh = hasKind(error, 'not-found', 'invalid') ? await this.state.listings.findAgain(object) : undefined;
      // Another file may have taken the name, and must not be deleted in this one's place.
      if (fresh?.kind !== object.kind || fresh.size !== (object.size ?? fresh.size)) throw error;
      Object.assign(object, { id: fresh.id, parentId: fresh.parentId });
      return work(object);
    }
  }

  list(folder: ObjectInfo): Promise<Listing> {
    const { channel, options } = this;
    return retrying(options.signal, () => this.withFreshId(folder, (fresh) => listFolder(channel, fresh, options)));
  }

  lookAgain(object: ObjectInfo, options: SendOptions = this.options): Promise<ObjectInfo> {
    return this.withFreshId(object, (fresh) => lookAgain(this.channel, fresh, options));
  }

  requireUnchanged(object: ObjectInfo, options: Cancellable = {}): Promise<void> {
    return this.withFreshId(object, (fresh) => requireUnchanged(this.channel, fresh, options));
  }

  async canRename({ id, name, kind }: ObjectInfo): Promise<boolean> {
    if (kind === 'file') return this.state.renames(name, this.options);
    const { channel, options } = this;
    return (
      (await canWrite(channel, id, 'WPD_OBJECT_ORIGINAL_FILE_NAME', options)) ||
      canWrite(channel, id, 'WPD_OBJECT_NAME', options)
    );
  }

  makeFolder(parent: ObjectInfo, name: string): Promise<ObjectInfo> {
    return this.withFreshId(parent, (fresh) => createFolder(this.channel, fresh, name, this.options));
  }

  /** Asked to change only a name's case, Android reports success and changes nothing. So that goes by another name. */
  async rename(object: ObjectInfo, name: string): Promise<ObjectInfo> {
    if (name === object.name || fold(name) !== fold(object.name)) return this.#setName(object, name);
    const halfway = await this.#setName(object, detourName(object.path, name));
    return this.#setName(halfway, name).catch(async (error: unknown) => {
      const isBack = await this.#setName(halfway, object.name).catch(() => undefined);
      throw isBack ? error : withAdvice(error, `It is whole as ${halfway.path}.`);
    });
  }

  async #setName(object: ObjectInfo, name: string): Promise<ObjectInfo> {
    await this.withFreshId(object, (fresh) => renameObject(this.channel, fresh, name, {}));
    const renamed = underName(object, name);
    // What has that name now is no cut upload.
    dropNote(this.state, renamed.path);
    return renamed;
  }

  async sendToFolder(verb: 'move' | 'copy', object: ObjectInfo, folder: ObjectInfo): Promise<ObjectInfo> {
    const options = verb === 'copy' ? this.options : {};
    await this.withFreshId(folder, (target) =>
      this.withFreshId(object, (fresh) => sendToFolder(this.channel, verb, fresh, target, options)),
    );
    return { ...object, parentId: folder.id, path: joinPath(folder.path, object.name) };
  }

  /** Refuses a file that has changed, and a folder that is not empty. */
  remove(object: ObjectInfo): Promise<void> {
    return this.withFreshId(object, async (fresh) => {
      await requireUnchanged(this.channel, fresh, {});
      // Android would delete the contents without being asked to.
      if (fresh.kind === 'folder' && (await childIds(this.channel, fresh.id, {})).length > 0)
        throw new WpdError('not-empty', `Cannot delete ${fresh.path}: the folder is not empty`);
      await deleteObject(this.channel, fresh, {});
    });
  }

  /** Deletes, with all that it holds, what this operation has made or has just checked. */
  async discard(object: ObjectInfo): Promise<void> {
    const inside = object.kind === 'folder' ? await new DeviceSteps(this.state, {}).list(object) : undefined;
    for (const inner of inside?.entries ?? []) await this.discard(inner);
    await this.withFreshId(object, (fresh) => deleteObject(this.channel, fresh, {}));
  }
}
