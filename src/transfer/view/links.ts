// Shows the symbolic links in a local source as what they lead to.
import { LocalEntry, namedLocal } from '../../files/local/entries';
import { isWithin } from '../../host/files';
import { WpdError } from '../../protocol/errors';

/** Its error comes when the planner asks for its size or time, so a link that the filters leave out does no harm. */
function brokenLink({ name, path }: LocalEntry, error: unknown): LocalEntry {
  const fail = (): never => {
    throw error;
  };
  return new LocalEntry(name, path, 'file', {
    get size() {
      return fail();
    },
    get modified() {
      return fail();
    },
  });
}

export class LinkFollower {
  /** For each folder that a link has led to, and those below it: the links on the way there. */
  readonly #origins: WeakMap<LocalEntry, string[]> = new WeakMap();
  readonly #onLink: (target: LocalEntry) => void;

  /** `onLink` may reject a link that is about to be followed. */
  constructor(onLink: (target: LocalEntry) => void) {
    this.#onLink = onLink;
  }

  /** `parent` is left out at the top. */
  follow(entry: LocalEntry, parent?: LocalEntry): LocalEntry {
    const origins = (parent && this.#origins.get(parent)) ?? [];
    if (entry.kind === 'folder' && origins.length > 0) this.#origins.set(entry, origins);
    if (entry.kind !== 'link') return entry;
    try {
      const target = namedLocal(entry.path);
      const way = [...origins, entry.path];
      if (target.kind === 'folder' && way.some((link) => isWithin(target.path, link)))
        throw new WpdError('local', `${entry.path} is a link to a folder that holds it`, {
          advice: 'Remove the link, or exclude it.',
        });
      this.#onLink(target);
      if (target.kind !== 'folder') return new LocalEntry(entry.name, entry.path, target.kind, target);
      this.#origins.set(target, way);
      return target;
    } catch (error) {
      return brokenLink(entry, error);
    }
  }
}
