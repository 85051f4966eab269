// A device's folder as a file system would show it: every name plain and distinct, and no unfinished files.
import { addToGroup, groupBy } from '../../helpers/group-by';
import { fold } from '../../helpers/text';
import type { ObjectInfo } from '../../operations/objects/description';
import type { Listing, Problem } from '../../operations/objects/listing';
import { safeName, withSuffix } from '../names/safe-names';
import { isAsideName, realNameIn, unfinishedFor } from '../names/temporary-names';

export class ShownNames {
  readonly byName: Map<string, ObjectInfo> = new Map();
  /** Those that are not shown, by their names on the device. */
  readonly unfinished: Map<string, ObjectInfo> = new Map();
  /** What the device could not describe. */
  readonly problems: Problem[];
  readonly #namesById: Map<string, string> = new Map();
  #byFold: Map<string, string[]> | undefined;

  #listing: Listing | undefined;

  constructor(listing: Listing) {
    const objects = listing.entries.filter(({ kind }) => kind !== 'object');
    this.problems = listing.problems;
    // An old file that stands aside is shown only if nothing else has its name.
    for (const object of objects) if (!isAsideName(object.name)) this.add(object);
    for (const object of objects) if (isAsideName(object.name)) this.add(object);
    this.#listing = listing;
  }

  /** The objects under their own names. */
  get listing(): Listing {
    return (this.#listing ??= {
      entries: [...this.byName.values(), ...this.unfinished.values()],
      problems: this.problems,
    });
  }

  add(object: ObjectInfo): void {
    const standsFor = isAsideName(object.name) ? realNameIn(object.name) : undefined;
    // An old folder that stands aside is never hidden, since nothing clears it away.
    const mayHide = object.kind === 'file' || !isAsideName(object.name);
    const isHidden = mayHide && unfinishedFor(object.name) && (!standsFor || this.byName.has(standsFor));
    let name = isHidden ? object.name : safeName(standsFor ?? object.name, { windows: false, foldsCase: false });
    while (!isHidden && this.byName.has(name)) name = withSuffix(name, object.id);
    (isHidden ? this.unfinished : this.byName).set(name, object);
    this.#namesById.set(object.id, name);
    this.#listing = undefined;
    if (this.#byFold && !this.#byFold.get(fold(name))?.includes(name)) addToGroup(this.#byFold, fold(name), name);
  }

  get(id: string): ObjectInfo | undefined {
    const name = this.#namesById.get(id) ?? '';
    return this.byName.get(name) ?? this.unfinished.get(name);
  }

  /** The shown names that differ from this one at most in case and Unicode normalization. */
  alike(name: string): string[] {
    this.#byFold ??= groupBy(this.byName.keys(), fold);
    return (this.#byFold.get(fold(name)) ?? []).filter((each) => this.byName.has(each));
  }

  /** Whether any object might answer to this name. */
  mayHold(name: string): boolean {
    const isAltered = safeName(name, { windows: false, foldsCase: false }) !== name;
    return isAltered || this.problems.length > 0 || this.alike(name).length > 0;
  }

  /** Gives the object, if it was there. */
  remove(id: string): ObjectInfo | undefined {
    const object = this.get(id);
    for (const names of [this.byName, this.unfinished]) names.delete(this.#namesById.get(id) ?? '');
    this.#namesById.delete(id);
    this.#listing = undefined;
    return object;
  }
}
