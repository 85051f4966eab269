// Globs in a device's paths.
import { ANY_FOLDERS, isGlob, nameMatcher, pathChoices } from '../../helpers/glob';
import { phrase } from '../../helpers/phrases';
import { hasKind, WpdError } from '../../protocol/errors';
import { isContainer, ROOT, type ObjectInfo, type Target } from './description';
import { findByName } from './find-by-name';
import { ID_PREFIX, saysFolder, type Paths } from './paths';
import { DepthGuard } from './walk';

interface Expansion {
  objects: ObjectInfo[];
  /** A wildcard chose the last name. */
  byGlob: boolean;
}

async function withFoldersBelow(
  paths: Paths,
  top: ObjectInfo,
  guard: DepthGuard,
  depth: number,
): Promise<ObjectInfo[]> {
  guard.enter(top, depth);
  let folders = [top];
  for (const entry of (await paths.list(top)).entries.filter(isContainer))
    folders = folders.concat(await withFoldersBelow(paths, entry, guard, depth + 1));
  return folders;
}

/** A name that is spelled like the pattern wins over all that the pattern would match. */
async function matchesIn(paths: Paths, folder: ObjectInfo, part: string, onlyFolders: boolean): Promise<Expansion> {
  if (part === '..') return { objects: [await paths.byId(folder.parentId, 1)], byGlob: false };
  const candidates = await paths.candidates(folder);
  const wanted = (entry: ObjectInfo): boolean => !onlyFolders || isContainer(entry);
  const spelled = candidates.map((entries) => findByName(entries, part)).find((entries) => entries.length > 0);
  if (spelled) return { objects: spelled.filter(wanted), byGlob: false };
  const isMatch = nameMatcher(part);
  const matches = candidates
    .slice(0, 2)
    .map((entries) => entries.filter((entry) => wanted(entry) && isMatch(entry.name)));
  return { objects: matches.find((entries) => entries.length > 0) ?? [], byGlob: true };
}

async function search(paths: Paths, pattern: string): Promise<Expansion> {
  const parts = pattern.split(/[/\\]/).filter((part) => part !== '' && part !== '.');
  let found: Expansion = { objects: [ROOT], byGlob: false };
  for (const [index, part] of parts.entries()) {
    const isLast = index === parts.length - 1;
    const next = new Map<string, ObjectInfo>();
    let byGlob = false;
    for (const folder of found.objects) {
      const step =
        part === ANY_FOLDERS && !isLast
          ? { objects: await withFoldersBelow(paths, folder, new DepthGuard(), 0), byGlob: true }
          : await matchesIn(paths, folder, part, !isLast || saysFolder(pattern));
      for (const object of step.objects) next.set(object.id, object);
      byGlob ||= step.byGlob;
    }
    found = { objects: [...next.values()], byGlob };
  }
  return found;
}

/** Objects in one folder that have the very name which the path ends in. */
async function twinsAt(paths: Paths, path: string): Promise<ObjectInfo[]> {
  const [, parent = '', name = ''] = /^(.*[/\\])?([^/\\]+)[/\\]*$/s.exec(path) ?? [];
  const lists = await paths.candidates(await paths.resolve(parent));
  return lists.map((entries) => entries.filter((entry) => entry.name === name)).find((twins) => twins.length > 1) ?? [];
}

/** Every object that a path names. */
export async function expand(paths: Paths, pattern: Target): Promise<Expansion> {
  if (typeof pattern !== 'string' || pattern.startsWith(ID_PREFIX))
    return { objects: [await paths.resolve(pattern)], byGlob: false };
  const trail = await paths.follow(pattern).catch(async (error: unknown) => {
    const twins = hasKind(error, 'invalid') ? await twinsAt(paths, pattern) : [];
    if (twins.length === 0) throw error;
    return twins;
  });
  if (Array.isArray(trail)) return { objects: trail, byGlob: false };
  if (trail.missing.length === 0) return { objects: [trail.found], byGlob: false };
  if (!isGlob(trail.missing[0] ?? '')) throw await paths.notFound(trail);

  const found: Expansion[] = [];
  for (const choice of pathChoices(pattern)) found.push(await search(paths, choice));
  const objects = [...new Map(found.flatMap((each) => each.objects).map((object) => [object.id, object])).values()];
  if (objects.length > 0) return { objects, byGlob: objects.length > 1 || found.some(({ byGlob }) => byGlob) };
  throw new WpdError('not-found', `Nothing matches ${pattern}`, {
    advice: phrase('listFolder', trail.found.path),
  });
}

/** An unset variable in a script must not stand for the whole device. */
export function refuseEmptyPath(path: Target): void {
  if (path !== '') return;
  throw new WpdError('usage', 'The path on the device is empty', { advice: 'If you mean all of it, write "/".' });
}
