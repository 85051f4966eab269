import type { EventListener } from '../../protocol/driver';
import { hasKind } from '../../protocol/errors';
import type { Guid, Key } from '../../protocol/names';
import { formatValue } from '../../protocol/value-printing';
import { asString, type Values } from '../../protocol/values';
import type { EventSource } from './channel';
import { descendants, type ObjectTree } from './tree';

export const OBJECT_EVENTS: Guid[] = ['WPD_EVENT_OBJECT_ADDED', 'WPD_EVENT_OBJECT_REMOVED', 'WPD_EVENT_OBJECT_UPDATED'];
export const EVENT_PARAMETERS: Key[] = [
  'WPD_OBJECT_ID',
  'WPD_OBJECT_PARENT_ID',
  'WPD_OBJECT_PERSISTENT_UNIQUE_ID',
  'WPD_OBJECT_NAME',
  'WPD_OBJECT_CONTENT_TYPE',
  'WPD_OBJECT_FORMAT',
];

const INTERVAL_MS = 250;
/** A large tree is scanned less often, so that watching takes at most this share of the time. */
const SHARE_OF_TIME = 0.1;

/** In a tree up to this size, a command's events come before its answer, however slow the disk. */
const MOST_OBJECTS_AT_ONCE = 1000;

/** What counts as a change. A folder's time and the free space move with every file. */
function signature(values: Values): string {
  if (values.WPD_FUNCTIONAL_OBJECT_CATEGORY) return '';
  const isFolder = values.WPD_OBJECT_CONTENT_TYPE === 'WPD_CONTENT_TYPE_FOLDER';
  return formatValue(isFolder ? { ...values, WPD_OBJECT_DATE_MODIFIED: undefined } : values);
}

/** Finds changes by comparing scans: that sees other programs' work too, on every platform and file system. */
export class TreeWatcher implements EventSource {
  readonly #tree: ObjectTree;
  readonly #rootId: string;
  readonly #refresh: () => void;
  #known: Map<string, Values> = new Map();
  #post: EventListener | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(tree: ObjectTree, rootId: string, refresh: () => void) {
    this.#tree = tree;
    this.#rootId = rootId;
    this.#refresh = refresh;
  }

  start(post: EventListener): void {
    this.#post = post;
    this.#isPlugged();
    this.#known = this.#scan();
  }

  changed(): void {
    if (this.#known.size <= MOST_OBJECTS_AT_ONCE) this.#compare();
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#post = undefined;
    this.#known = new Map();
  }

  /** Also takes in what other processes have changed. */
  #isPlugged(): boolean {
    try {
      this.#refresh();
      return true;
    } catch (error) {
      return !hasKind(error, 'disconnected');
    }
  }

  #scan(): Map<string, Values> {
    const start = Date.now();
    const objects = new Map<string, Values>();
    for (const values of descendants(this.#tree, this.#rootId))
      objects.set(asString(values.WPD_OBJECT_ID) ?? '', values);
    const restMs = (Date.now() - start) / SHARE_OF_TIME;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#compare(), Math.max(INTERVAL_MS, restMs));
    return objects;
  }

  #compare(): void {
    if (!this.#post) return;
    const before = this.#known;
    const wasPlugged = this.#isPlugged();
    const now = (this.#known = this.#scan());
    // An unplugged device has not lost its files.
    if (!wasPlugged || !this.#isPlugged()) {
      const post = this.#post;
      this.stop();
      return post?.({ event: 'WPD_EVENT_DEVICE_REMOVED', parameters: {} });
    }
    for (const [id, values] of before) if (!now.has(id)) this.#raise('WPD_EVENT_OBJECT_REMOVED', values);
    for (const [id, values] of now) {
      const old = before.get(id);
      if (!old) this.#raise('WPD_EVENT_OBJECT_ADDED', values);
      else if (signature(old) !== signature(values)) this.#raise('WPD_EVENT_OBJECT_UPDATED', values);
    }
  }

  #raise(event: Guid, values: Values): void {
    const parameters: Values = {};
    for (const key of [...EVENT_PARAMETERS, 'WPD_OBJECT_ORIGINAL_FILE_NAME' as const]) {
      if (values[key] !== undefined) parameters[key] = values[key];
    }
    this.#post?.({ event, parameters });
  }
}
