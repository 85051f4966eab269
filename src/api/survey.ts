// What fills a device: totals by folder, and the objects that answer a description.
import { nameMatcher } from '../helpers/glob';
import { isContainer, type ObjectInfo, type Target } from '../operations/objects/description';
import type { ListOptions } from '../operations/objects/walk';
import type { Content } from './content';

export interface Usage {
  path: string;
  name: string;
  kind: ObjectInfo['kind'];
  /** In bytes, with all that lies below. */
  size: number;
  files: number;
  /** How many of those files have no known size. */
  unsized: number;
  /** Largest first, down to the depth that was asked for. */
  children: Usage[];
}

export interface Criteria {
  /** A glob. */
  name?: string;
  kind?: 'file' | 'folder';
  largerThan?: number;
  newerThan?: Date;
  olderThan?: Date;
}

function usageOf({ path, name, kind }: ObjectInfo): Usage {
  return { path, name, kind, size: 0, files: 0, unsized: 0, children: [] };
}

function sortBySize(usages: Usage[]): Usage[] {
  for (const { children } of usages) sortBySize(children);
  return usages.sort((a, b) => b.size - a.size);
}

async function storagesOf(content: Content, options: ListOptions): Promise<ObjectInfo[]> {
  const storages: ObjectInfo[] = [];
  for await (const storage of content.list('/', options)) storages.push(storage);
  return storages;
}

/** One total for each object that `target` names. Memory grows only with what lies within `depth`. */
export async function diskUsage(
  content: Content,
  target: Target,
  depth: number,
  options: ListOptions,
): Promise<Usage[]> {
  const totals: Usage[] = [];
  const tops = await content.expand(target, options);
  // The whole device is its storages, so that the first level is their folders.
  for (const top of tops[0]?.kind === 'device' ? await storagesOf(content, options) : tops) {
    // The folders that lead to where the walk stands.
    const trail: [id: string, usage: Usage][] = [[top.id, usageOf(top)]];
    totals.push(...trail.map(([, usage]) => usage));
    for await (const object of content.walk(top, options)) {
      while (trail.length > 1 && trail.at(-1)?.[0] !== object.parentId) trail.pop();
      const own = usageOf(object);
      if (object !== top && trail.length <= depth) trail.at(-1)?.[1].children.push(own);
      if (isContainer(object)) trail.push([object.id, own]);
      else if (object.kind === 'file') {
        for (const usage of [own, ...trail.map(([, each]) => each)]) {
          usage.size += object.size ?? 0;
          usage.files++;
          usage.unsized += Number(object.size === null);
        }
      }
    }
  }
  return sortBySize(totals);
}

export async function* findObjects(
  content: Content,
  target: Target,
  criteria: Criteria,
  options: ListOptions,
): AsyncGenerator<ObjectInfo, void> {
  const { kind, largerThan, newerThan, olderThan } = criteria;
  const isNamed = criteria.name === undefined ? undefined : nameMatcher(criteria.name);
  for await (const object of content.walk(target, options)) {
    const fits = [
      isNamed?.(object.name),
      kind && (kind === 'folder' ? isContainer(object) : object.kind === kind),
      largerThan === undefined ? undefined : (object.size ?? -1) > largerThan,
      newerThan && object.modified !== null && object.modified > newerThan,
      olderThan && object.modified !== null && object.modified < olderThan,
    ];
    if (!fits.includes(false)) yield object;
  }
}
