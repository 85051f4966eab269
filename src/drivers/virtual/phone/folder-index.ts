import { lstatSync, readdirSync, realpathSync } from 'node:fs';
import { attempt } from '../../../helpers/attempt';
import { compareText } from '../../../helpers/text';
import { childPath } from '../../../host/files';
import { shortHash } from '../../../stored/short-hash';
import { isStagingName, removeIfAbandoned } from '../file-data';
import type { DeviceState, Location } from '../state';
import { noSuchObject, STORAGE_ID } from '../tree';

const ID_PATTERN: RegExp = /^o[0-9a-f]{16}$/;

/**
 * Maps ids to paths. An id is a hash of the parent's id and the name, so it needs no storing until the object is
 * renamed or moved.
 */
export class FolderIndex {
  readonly #root: string;
  readonly #state: DeviceState;
  readonly #tidies: boolean;
  readonly #seen: Map<string, Location> = new Map();
  readonly #checkedFolders: Map<string, string> = new Map();

  /** `root` is a real path. With `tidies`, listing a folder removes what killed uploads left in it. */
  constructor(root: string, state: DeviceState, tidies: boolean) {
    this.#root = root;
    this.#state = state;
    this.#tidies = tidies;
  }

  /** Other programs may have changed the folders since the last command. */
  forgetChecks(): void {
    if (this.#checkedFolders.size > 0) this.#checkedFolders.clear();
  }

  idFor(parentId: string, name: string): string {
    const kept = this.#state.idAt(parentId, name);
    if (kept) return kept;
    let id = `o${shortHash(`${parentId}/${name}`)}`;
    // An object that left this place took the id with it.
    while (this.#state.locations.has(id)) id = `o${shortHash(id)}`;
    this.#seen.set(id, { parentId, name });
    return id;
  }

  locationOf(id: string): Location {
    const location = this.#state.locations.get(id) ?? this.#seen.get(id) ?? this.#search(id);
    // An object that was renamed into a deleted one's place must not answer to that one's id too.
    if (!location || (this.#state.idAt(location.parentId, location.name) ?? id) !== id) throw noSuchObject(id);
    return location;
  }

  /** Its folders are real ones inside the root. The last part may still be a link, so callers never follow it. */
  pathOf(id: string): string {
    if (id === STORAGE_ID) return this.#root;
    const { parentId, name } = this.locationOf(id);
    return childPath(this.folderPath(parentId), name);
  }

  folderPath(id: string): string {
    let path = this.#checkedFolders.get(id);
    if (path === undefined) {
      path = this.#uncheckedPath(id);
      if (realpathSync.native(path) !== path) throw noSuchObject(id);
      this.#checkedFolders.set(id, path);
    }
    return path;
  }

  /** Links, pipes and the like are no objects. */
  list(folderId: string, folders?: string[]): string[] {
    const path = this.folderPath(folderId);
    const ids: string[] = [];
    for (const entry of readdirSync(path, { withFileTypes: true }).sort((a, b) => compareText(a.name, b.name))) {
      if (isStagingName(entry.name)) {
        if (this.#tidies) removeIfAbandoned(path, entry.name);
        continue;
      }
      // On Windows, readdir calls every reparse point a link, OneDrive's files and folders too.
      const kind = entry.isSymbolicLink() ? attempt(() => lstatSync(childPath(path, entry.name))) : entry;
      if (!kind?.isFile() && !kind?.isDirectory()) continue;
      const id = this.idFor(folderId, entry.name);
      ids.push(id);
      if (kind.isDirectory()) folders?.push(id);
    }
    return ids;
  }

  #uncheckedPath(id: string): string {
    const names: string[] = [];
    const visited = new Set<string>();
    for (let at = id; at !== STORAGE_ID;) {
      // Moves by other programs can leave our records running in a circle.
      if (visited.has(at)) throw noSuchObject(id);
      visited.add(at);
      const { parentId, name } = this.locationOf(at);
      names.unshift(name);
      at = parentId;
    }
    return names.reduce(childPath, this.#root);
  }

  /** For an id from an earlier run. */
  #search(id: string): Location | undefined {
    const folders = ID_PATTERN.test(id) ? [STORAGE_ID] : [];
    for (const folderId of folders) {
      attempt(() => this.list(folderId, folders));
      if (this.#seen.has(id)) break;
    }
    return this.#seen.get(id);
  }
}
