// The search of the whole device, and what fills it.
import type { FolderReport } from '../../serve/app/messages';
import { isFolder, itemsIn } from './items';
import { messageOf, reportsFrom, urlOf } from './requests';
import { keyOf, state, update, type Item, type Names, type Survey, type Usage } from './store';

/** Stands for a folder's smaller files. No name holds a slash. */
export const SMALL_FILES = '/';
const DRAW_EVERY_MS = 150;

let running: AbortController | undefined;

export function stopSurvey(): void {
  running?.abort();
  running = undefined;
}

async function run(url: string, survey: Survey, take: (report: FolderReport) => void, show: () => void): Promise<void> {
  stopSurvey();
  const { signal } = (running = new AbortController());
  let timer: number | undefined;
  try {
    for await (const reports of reportsFrom(url, signal)) {
      for (const report of reports) {
        survey.folders++;
        if (report.problem) survey.problems.push(report.problem);
        take(report);
      }
      timer ??= setTimeout(() => {
        timer = undefined;
        if (!signal.aborted) show();
      }, DRAW_EVERY_MS);
    }
  } catch (error) {
    survey.problems.unshift(`It stopped early: ${messageOf(error)}`);
  }
  if (signal.aborted) return;
  survey.isDone = true;
  show();
}

/** With `isRefresh`, the old results stay until the new ones are complete. */
export function startSearch(isRefresh: boolean = false): void {
  const search: Survey = { top: [], folders: 0, isDone: false, problems: [] };
  const found: Item[] = [];
  if (!isRefresh) update({ search, items: [] });
  void run(
    urlOf([], { search: state.route.query.trim() }),
    search,
    ({ names, entries }) => found.push(...itemsIn(names, entries)),
    () => (!isRefresh || search.isDone) && update({ search, items: [...found] }),
  );
}

function newUsage(name: string, type: string): Usage {
  return { name, type, bytes: 0, files: 0, folders: 0, children: new Map() };
}

/** The totals on the way from the survey's top to this folder. */
export function usagesOnWayTo(names: Names): Usage[] | undefined {
  const { space } = state;
  if (!space || keyOf(names.slice(0, space.top.length)) !== keyOf(space.top)) return undefined;
  const way = [space.usage];
  for (const name of names.slice(space.top.length)) {
    const next = way.at(-1)?.children.get(name);
    if (!next) return [];
    way.push(next);
  }
  return way;
}

function addUsage({ names, entries, rest }: FolderReport): void {
  const way = usagesOnWayTo(names) ?? [];
  const parts = entries.map((entry) => ({
    ...newUsage(entry.name, entry.type),
    bytes: entry.size ?? 0,
    files: Number(!isFolder(entry)),
  }));
  if (rest?.files) parts.push({ ...newUsage(SMALL_FILES, ''), ...rest });
  for (const part of parts) {
    way.at(-1)?.children.set(part.name, part);
    for (const usage of way) Object.assign(usage, { bytes: usage.bytes + part.bytes, files: usage.files + part.files });
  }
}

export function startSpaceSurvey(): void {
  const { names } = state.route;
  const space = { top: names, folders: 0, isDone: false, problems: [], usage: newUsage(names.at(-1) ?? '', 'folder') };
  update({ space });
  void run(urlOf(names, { usage: '' }, true), space, addUsage, () => update());
}
