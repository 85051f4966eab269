import type { ObjectInfo } from '../../operations/objects/description';
import { changedMeanwhile, isSameVersion } from '../../operations/objects/look-again';
import { statedLengths } from '../../operations/streams/lengths';
import { openReader } from '../../operations/streams/open-streams';
import { WpdError } from '../../protocol/errors';
import { HR } from '../../protocol/hresults';
import type { Key } from '../../protocol/names';
import { shortHash } from '../../stored/short-hash';
import { mayBeGhost } from '../names/temporary-names';
import type { Reader, Source } from '../tree';
import type { DeviceSteps } from './device-steps';
import { blamingGhost } from './recovery/ghosts';

export class DeviceSource implements Source {
  readonly holdsDevice = true;
  readonly #steps: DeviceSteps;
  readonly #object: ObjectInfo;
  readonly #resource: Key | undefined;
  readonly #nextId: string | undefined;

  /** With `resource`, such as a thumbnail, it reads that in place of the file. */
  constructor(steps: DeviceSteps, object: ObjectInfo, resource?: Key, nextId?: string) {
    this.#steps = steps;
    this.#object = object;
    this.#resource = resource;
    this.#nextId = nextId;
  }

  get size(): number | null {
    return this.#object.size;
  }

  get modified(): Date | null {
    return this.#object.modified;
  }

  get fingerprint(): string {
    const { path, size, modified } = this.#object;
    return shortHash(`${this.#steps.state.info.serial}\0${path}\0${size}\0${modified?.getTime()}`);
  }

  async open({ readsParts }: { readsParts?: boolean } = {}): Promise<Reader> {
    const { channel, options } = this.#steps;
    const opening = { signal: options.signal, resource: this.#resource, nextObjectId: this.#nextId, readsParts };
    try {
      const reader = await this.#steps.withFreshId(this.#object, ({ id }) => openReader(channel, id, opening));
      return mayBeGhost(this.#object) ? blamingGhost(reader, this.#object) : reader;
    } catch (error) {
      const lacksThumbnail = this.#resource && (error as WpdError).code === HR.ERROR_RESOURCE_NOT_AVAILABLE;
      throw lacksThumbnail ? new WpdError('not-found', 'It has no thumbnail') : error;
    }
  }

  canSeek(): Promise<boolean> {
    return this.#steps.channel.supports('WPD_COMMAND_OBJECT_RESOURCES_SEEK', this.#steps.options);
  }

  /** The object takes on the new size and time too, so that a move deletes only the version that it copied. */
  async requireSameVersion(): Promise<void> {
    const options = { signal: this.#steps.options.signal, nextObjectId: this.#nextId };
    const now = this.#resource ? this.#object : await this.#steps.lookAgain(this.#object, options);
    if (isSameVersion(this.#object, now)) return;
    Object.assign(this.#object, { size: now.size, modified: now.modified });
    throw changedMeanwhile();
  }

  async statedLengths(received?: number): Promise<number[]> {
    return this.#resource ? [] : statedLengths(this.#steps.channel, this.#object, received, this.#steps.options);
  }
}
