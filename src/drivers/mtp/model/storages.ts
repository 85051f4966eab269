import { pause } from '../../../helpers/timing';
import { DEVICE_ID, StorageAccess } from '../../../protocol/enums';
import { hasKind, WpdError } from '../../../protocol/errors';
import type { Values } from '../../../protocol/values';
import { ignoreRefusal } from '../session/faults';
import type { Session } from '../session/session';
import { ALL_ONES, Operation } from '../wire/codes';
import { parseHandles, parseStorageInfo, type StorageInfo } from '../../../ptp/device-datasets';
import { notFound, storageId } from './ids';
import type { Responder } from './responder';

const FILE_SYSTEMS: string[] = ['Undefined', 'Generic flat', 'Generic hierarchical', 'DCF'];
const UNKNOWN_SIZE: bigint = 2n ** 64n - 1n;
/** What an iPhone lists until its owner trusts this computer. */
const UNTRUSTED = 0xfeedface;

/** How long, in milliseconds, what the device said may answer a property read. */
export const FRESH_FOR = 2000;

function unlessUnavailable(error: unknown): undefined {
  return hasKind(error, 'locked') ? undefined : ignoreRefusal(error);
}

export class Storages {
  readonly #session: Session;
  readonly #awaitsTrust: boolean;
  #known: Map<number, StorageInfo> = new Map();
  #freshUntil = 0;
  #trustedBy: number | undefined;

  constructor({ session, quirks }: Responder) {
    this.#session = session;
    this.#awaitsTrust = quirks.awaitsTrust ?? false;
  }

  /** Asks the device. An iPhone is waited for, once in a connection. */
  async list(signal?: AbortSignal): Promise<number[]> {
    const { trust, quiet } = this.#session.timing;
    for (;;) {
      const storages = await this.#ask(signal);
      if (storages.length > 0 || !this.#awaitsTrust) return storages;
      if (performance.now() > (this.#trustedBy ??= performance.now() + trust)) return storages;
      await pause(quiet, signal);
    }
  }

  /** A locked phone lists none, refuses to list them, or refuses to describe them. */
  async #ask(signal: AbortSignal | undefined): Promise<number[]> {
    const ids = await this.#session.get(Operation.GetStorageIDs, [], signal).then(parseHandles, unlessUnavailable);
    const known = new Map<number, StorageInfo>();
    // A camera lists an empty card slot, with zero in the id's low half.
    for (const id of ids?.filter((listed) => listed & 0xffff && listed !== UNTRUSTED) ?? []) {
      const info = await this.#session
        .get(Operation.GetStorageInfo, [id], signal)
        .then(parseStorageInfo, unlessUnavailable);
      if (info) known.set(id, info);
    }
    this.#known = known;
    this.#freshUntil = performance.now() + FRESH_FOR;
    return [...known.keys()];
  }

  /** As last described. uMTP-Responder hangs if asked about a storage that it lacks, so every id is checked here. */
  async get(storage: number, signal?: AbortSignal): Promise<StorageInfo> {
    if (!this.#known.has(storage)) await this.list(signal);
    const info = this.#known.get(storage);
    if (!info) throw notFound(storageId(storage));
    return info;
  }

  async requireWritable(storage: number, signal?: AbortSignal): Promise<void> {
    if ((await this.get(storage, signal)).access === StorageAccess.readWrite) return;
    throw new WpdError('access-denied', 'The storage is read-only');
  }

  /** The free space has changed. */
  expire(): void {
    this.#freshUntil = 0;
  }

  async values(storage: number, signal?: AbortSignal): Promise<Values> {
    if (performance.now() > this.#freshUntil) await this.list(signal);
    const info = await this.get(storage, signal);
    const id = storageId(storage);
    const name = info.description.trim() || info.label.trim() || `Storage ${id.slice(1)}`;
    return {
      WPD_OBJECT_ID: id,
      WPD_OBJECT_PARENT_ID: DEVICE_ID,
      WPD_OBJECT_PERSISTENT_UNIQUE_ID: id,
      WPD_OBJECT_NAME: name,
      WPD_OBJECT_CONTENT_TYPE: 'WPD_CONTENT_TYPE_FUNCTIONAL_OBJECT',
      WPD_OBJECT_FORMAT: 'WPD_OBJECT_FORMAT_PROPERTIES_ONLY',
      WPD_OBJECT_CAN_DELETE: false,
      WPD_FUNCTIONAL_OBJECT_CATEGORY: 'WPD_FUNCTIONAL_CATEGORY_STORAGE',
      WPD_STORAGE_TYPE: info.type,
      WPD_STORAGE_FILE_SYSTEM_TYPE: FILE_SYSTEMS[info.fileSystem],
      WPD_STORAGE_ACCESS_CAPABILITY: info.access,
      WPD_STORAGE_CAPACITY: info.capacity === UNKNOWN_SIZE ? undefined : info.capacity,
      WPD_STORAGE_FREE_SPACE_IN_BYTES: info.freeBytes === UNKNOWN_SIZE ? undefined : info.freeBytes,
      WPD_STORAGE_FREE_SPACE_IN_OBJECTS: info.freeObjects === ALL_ONES ? undefined : BigInt(info.freeObjects),
      WPD_STORAGE_DESCRIPTION: name,
      WPD_STORAGE_SERIAL_NUMBER: info.label || undefined,
    };
  }
}
