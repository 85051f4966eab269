import {
  cpSync,
  lstatSync,
  lutimesSync,
  mkdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  unlinkSync,
  type Stats,
} from 'node:fs';
import { childPath, isWithin, renameFileWithoutReplacing, renameIfFree, toFileTime } from '../../../host/files';
import { escapeCardText } from '../../../protocol/card-text';
import { WpdError } from '../../../protocol/errors';
import { splitExtension } from '../../../protocol/formats';
import type { Key } from '../../../protocol/names';
import { asDate, asNumber, asString, keysOf, type Value, type Values } from '../../../protocol/values';
import { fileSink, fileSource } from '../file-data';
import { ResourceStore } from '../resource-store';
import type { DeviceState, Location } from '../state';
import {
  descendants,
  noSuchObject,
  propertyAttributes,
  refused,
  STORAGE_ID,
  type ContentTree,
  type Sink,
  type Source,
} from '../tree';
import { checkName, extraValues, fileAttributes, fileValues, nameIn } from './file-properties';
import type { FolderIndex } from './folder-index';
import { storageValues } from './storage-values';

const DATA: Key = 'WPD_RESOURCE_DEFAULT';

/** A storage whose objects are the files and folders in a real folder. */
export class FolderTree implements ContentTree {
  readonly #index: FolderIndex;
  readonly #state: DeviceState;
  readonly #resources: ResourceStore;

  constructor(index: FolderIndex, state: DeviceState) {
    this.#index = index;
    this.#state = state;
    this.#resources = new ResourceStore(state);
  }

  children(id: string): string[] {
    return this.#stat(id).isDirectory() ? this.#index.list(id) : [];
  }

  values(id: string): Values {
    if (id === STORAGE_ID) return storageValues(this.#index.pathOf(id));
    return Object.assign(
      fileValues(id, this.#index.locationOf(id), this.#stat(id)),
      this.#state.objects.get(id)?.values,
    );
  }

  attributes(id: string, key: Key): Values {
    return id === STORAGE_ID ? propertyAttributes(false) : fileAttributes(key);
  }

  write(id: string, key: Key, value: Value | undefined): void {
    const renames =
      key === 'WPD_OBJECT_ORIGINAL_FILE_NAME' || (key === 'WPD_OBJECT_NAME' && this.#stat(id).isDirectory());
    if (renames) this.#relocate(id, { ...this.#index.locationOf(id), name: checkName(asString(value) ?? '') });
    else if (key === 'WPD_OBJECT_DATE_MODIFIED')
      lutimesSync(this.#index.pathOf(id), new Date(), toFileTime(value as Date));
    else this.#state.set(id, { [key]: value });
  }

  resources(id: string): Key[] {
    return [...(this.#stat(id).isFile() ? [DATA] : []), ...this.#resources.keys(id)];
  }

  openResource(id: string, key: Key): Source {
    if (key === DATA) return fileSource(this.#index.pathOf(id));
    this.#stat(id);
    return this.#resources.open(id, key);
  }

  writeResource(id: string, key: Key, size?: number): Sink {
    this.#stat(id);
    if (key !== DATA) return this.#resources.write(id, key, size);
    return this.update(id, size === undefined ? {} : { WPD_OBJECT_SIZE: BigInt(size) });
  }

  deleteResource(id: string, key: Key): void {
    if (key === DATA) refused("A file's data cannot be deleted on its own");
    this.#resources.delete(id, key);
  }

  create(parentId: string, properties: Values): string {
    if (properties.WPD_OBJECT_CONTENT_TYPE === 'WPD_CONTENT_TYPE_CONTACT')
      return this.#createCard(parentId, properties);
    if (properties.WPD_OBJECT_CONTENT_TYPE !== 'WPD_CONTENT_TYPE_FOLDER') {
      throw new WpdError('unsupported', 'Only folders and contacts can be made without data');
    }
    const name = nameIn(properties);
    mkdirSync(childPath(this.#folder(parentId), name));
    return this.#adopt({ parentId, name }, {});
  }

  createWithData(parentId: string, properties: Values): Sink {
    const name = nameIn(properties);
    const folder = this.#folder(parentId);
    const path = childPath(folder, name);
    if (lstatSync(path, { throwIfNoEntry: false })) throw new WpdError('exists', `The name "${name}" is taken`);
    const extras = extraValues(name, properties);
    if (keysOf(extras).length > 0) this.#state.checkWritable();
    return this.#sink(folder, properties, (staged) => {
      renameFileWithoutReplacing(staged, path);
      return this.#adopt({ parentId, name }, extras);
    });
  }

  /** The file keeps its name. */
  update(id: string, properties: Values): Sink {
    if (!this.#stat(id).isFile()) throw new WpdError('invalid', 'Only a file has data to replace');
    const { parentId, name } = this.#index.locationOf(id);
    return this.#sink(this.#folder(parentId), properties, (staged) => {
      renameSync(staged, this.#index.pathOf(id));
      this.#remember(id, extraValues(name, properties));
      return id;
    });
  }

  remove(id: string, recursive: boolean): void {
    if (id === STORAGE_ID) refused('A storage cannot be deleted');
    const path = this.#index.pathOf(id);
    const isFolder = this.#stat(id).isDirectory();
    // Listing also clears away what killed uploads left.
    const inside = isFolder ? [...descendants(this, id, recursive ? Infinity : 1)] : [];
    if (!isFolder) unlinkSync(path);
    else if (recursive) rmSync(path, { recursive });
    else rmdirSync(path);
    for (const values of inside) this.#resources.drop(asString(values.WPD_OBJECT_ID) ?? '');
    this.#resources.drop(id);
  }

  move(id: string, folderId: string): void {
    this.#relocate(id, this.#locationIn(folderId, id));
  }

  copy(id: string, folderId: string): void {
    const location = this.#locationIn(folderId, id);
    const path = childPath(this.#folder(folderId), location.name);
    if (lstatSync(path, { throwIfNoEntry: false }))
      throw new WpdError('exists', `The name "${location.name}" is taken`);
    const filter = (source: string): boolean => !lstatSync(source).isSymbolicLink();
    cpSync(this.#index.pathOf(id), path, { recursive: true, preserveTimestamps: true, force: false, filter });
    this.#adopt(location, this.#state.objects.get(id)?.values ?? {});
  }

  #stat(id: string): Stats {
    const stats = lstatSync(this.#index.pathOf(id), { throwIfNoEntry: false });
    if (stats?.isFile() || stats?.isDirectory()) return stats;
    throw noSuchObject(id);
  }

  #folder(id: string): string {
    if (!this.#stat(id).isDirectory()) throw new WpdError('invalid', 'That object is not a folder');
    return this.#index.folderPath(id);
  }

  #locationIn(folderId: string, id: string): Location {
    if (isWithin(this.#index.pathOf(id), this.#folder(folderId)))
      throw new WpdError('invalid', 'A folder cannot go into itself');
    return { parentId: folderId, name: this.#index.locationOf(id).name };
  }

  #relocate(id: string, location: Location): void {
    const from = this.#index.pathOf(id);
    const to = childPath(this.#folder(location.parentId), location.name);
    // On a disk that ignores case, a name in other case is the object's own.
    const isOwnName =
      from.toLowerCase() === to.toLowerCase() && lstatSync(to, { throwIfNoEntry: false })?.ino === this.#stat(id).ino;
    this.#state.checkWritable();
    if (isOwnName) renameSync(from, to);
    else renameIfFree(from, to);
    this.#state.setLocation(id, location);
    this.#index.forgetChecks();
    // A name that only repeats the file name should follow it through later renames.
    const title = this.#state.objects.get(id)?.values.WPD_OBJECT_NAME;
    if (title === splitExtension(location.name)[0]) this.#state.set(id, { WPD_OBJECT_NAME: undefined });
  }

  #sink(folder: string, properties: Values, publish: (staged: string) => string): Sink {
    const size = asNumber(properties.WPD_OBJECT_SIZE);
    return fileSink({ folder, size, modified: asDate(properties.WPD_OBJECT_DATE_MODIFIED), publish });
  }

  /** A new object inherits nothing from one that another program deleted from its place. */
  #adopt({ parentId, name }: Location, extras: Values): string {
    this.#resources.drop(this.#index.idFor(parentId, name));
    const id = this.#index.idFor(parentId, name);
    this.#remember(id, extras);
    return id;
  }

  #remember(id: string, extras: Values): void {
    if (keysOf(extras).length > 0) this.#state.set(id, extras);
  }

  /** In a folder, a contact has to be a file. */
  #createCard(parentId: string, properties: Values): string {
    const name = asString(properties.WPD_CONTACT_DISPLAY_NAME) ?? nameIn(properties);
    const phone = asString(properties.WPD_CONTACT_PRIMARY_PHONE);
    const lines = ['BEGIN:VCARD', 'VERSION:3.0', `FN:${escapeCardText(name)}`, 'N:;;;;'];
    if (phone) lines.push(`TEL:${escapeCardText(phone)}`);
    const fileName = `${name.replace(/[<>:"/\\|?*\p{Cc}]/gu, '_')}.vcf`;
    const sink = this.createWithData(parentId, { ...properties, WPD_OBJECT_ORIGINAL_FILE_NAME: fileName });
    try {
      sink.write(Buffer.from([...lines, 'END:VCARD', ''].join('\r\n')));
      return sink.commit();
    } catch (error) {
      sink.revert();
      throw error;
    }
  }
}
