import { existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { makeFolders } from '../../host/files';
import { WpdError } from '../../protocol/errors';
import { HR } from '../../protocol/hresults';
import type { Key } from '../../protocol/names';
import { fileSink, fileSource } from './file-data';
import type { DeviceState } from './state';
import type { Sink, Source } from './tree';

const KEYS: Key[] = [
  'WPD_RESOURCE_DEFAULT',
  'WPD_RESOURCE_THUMBNAIL',
  'WPD_RESOURCE_CONTACT_PHOTO',
  'WPD_RESOURCE_ALBUM_ART',
];

/** Photos, thumbnails and other data that belongs to an object but has no place in the storage's folder. */
export class ResourceStore {
  readonly #state: DeviceState;
  readonly #folder: string;

  constructor(state: DeviceState) {
    this.#state = state;
    this.#folder = join(state.folder, 'resources');
  }

  keys(id: string): Key[] {
    return this.#state.objects.has(id) ? KEYS.filter((key) => existsSync(this.#path(id, key))) : [];
  }

  open(id: string, key: Key): Source {
    return fileSource(this.#existing(id, key));
  }

  /** `values` are stored with the object at the commit. */
  write(id: string, key: Key, size?: number, values: Parameters<DeviceState['set']>[1] = {}): Sink {
    if (!KEYS.includes(key)) throw new WpdError('unsupported', `This device cannot hold a ${key}`);
    makeFolders(this.#folder);
    return fileSink({
      folder: this.#folder,
      size,
      publish: (staged) => {
        renameSync(staged, this.#path(id, key));
        this.#state.set(id, values);
        return id;
      },
    });
  }

  delete(id: string, key: Key): void {
    rmSync(this.#existing(id, key));
    this.#state.set(id, {});
  }

  /** Forgets all that is stored about an object. */
  drop(id: string): void {
    for (const key of this.keys(id)) rmSync(this.#path(id, key), { force: true });
    this.#state.drop(id);
  }

  #existing(id: string, key: Key): string {
    if (this.keys(id).includes(key)) return this.#path(id, key);
    throw new WpdError('not-found', `The object has no ${key}`, { code: HR.ERROR_RESOURCE_NOT_AVAILABLE });
  }

  #path(id: string, key: Key): string {
    return join(this.#folder, `${id}.${key}`);
  }
}
