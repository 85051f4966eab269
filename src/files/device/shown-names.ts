// A device's folder as a file system would show it: every name plain and distinct, and no unfinished files.
import type { ObjectInfo } from '../../operations/objects/description';
import type { Problem } from '../../operations/objects/listing';
import { addToGroup, groupBy } from '../../helpers/group-by';
import { fold } from '../../helpers/text';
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

  constructor(objects: ObjectInfo[], problems: Problem[]) {
    this.problems = problems;
    // An old file that stands aside is shown only if nothing else has its name.
    for (const object of objects) if (!isAsideName(object.name)) this.add(object);
    for (const object of objects) if (isAsideName(object.name)) this.add(object);
  }

  add(object: ObjectInfo): void {
    const standsFor = isAsideName(object.name) ? realNameIn(object.name) : undefined;
    const isHidden = object.kind === 'file' && unfinishedFor(object.name) && (!standsFor || this.byName.has(standsFor));
    let name = isHidden ? object.name : safeName(standsFor ?? object.name, { windows: false, foldsCase: false });
    while (!isHidden && this.byName.has(name)) name = withSuffix(name, object.id);
    (isHidden ? this.unfinished : this.byName).set(name, object);
    this.#namesById.set(object.id, name);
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

  /** Gives the object, if it was there. */
  remove(id: string): ObjectInfo | undefined {
    const object = this.get(id);
    for (const names of [this.byName, this.unfinished]) names.delete(this.#namesById.get(id) ?? '');
    this.#namesById.delete(id);
    return object;
  }
}
