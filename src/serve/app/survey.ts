// A search, and what fills a folder. Both answer with a line of JSON for each folder, as they come to it.
import { once } from 'node:events';
import { isContainer, type ObjectInfo } from '../../operations/objects/description';
import { existing, type Context } from '../dav/resource';
import { Refusal } from '../http/refusal';
import { entryViewsOf, listedViewOf, walkFolders } from './folders';
import { matcherFor } from './matching';
import type { FolderReport } from './messages';

const MOST_RESULTS = 10_000;
const LARGEST_FILES_SHOWN = 40;

type Entries = [string, ObjectInfo][];
type Describe = (entries: Entries) => Promise<Pick<FolderReport, 'entries' | 'rest'> | undefined>;

/** It stops when `describe` gives nothing. */
async function report({ exchange, drive, resource }: Context, describe: Describe): Promise<void> {
  const { response, signal } = exchange;
  const top = existing(resource);
  if (!isContainer(top)) throw new Refusal(400, 'That is no folder.');
  for await (const { names, contents, problem } of walkFolders(drive, resource.names, top, signal)) {
    const described = await describe([...(contents?.byName ?? [])]);
    const full = `There are more than ${MOST_RESULTS} results`;
    const line: FolderReport = {
      names: [...names],
      entries: [],
      ...described,
      problem: described ? problem?.message : full,
    };
    if (!response.headersSent)
      response.writeHead(200, { 'Content-Type': 'application/x-ndjson', 'Cache-Control': 'no-store' });
    if (!response.write(`${JSON.stringify(line)}\n`)) await once(response, 'drain', { signal });
    if (!described) break;
  }
  response.end();
}

export function search(context: Context): Promise<void> {
  const matches = matcherFor(context.exchange.query.get('search') ?? '');
  let room = MOST_RESULTS;
  return report(context, async (entries) => {
    if (room < 0) return undefined;
    const found = entries.filter(([name, { modified }]) => matches({ name, modified: modified?.getTime() ?? null }));
    const taken = found.slice(0, room);
    room -= found.length;
    return { entries: await entryViewsOf(context.drive, taken) };
  });
}

export function usage(context: Context): Promise<void> {
  return report(context, async (entries) => {
    const [files, folders] = [
      entries.filter(([, each]) => !isContainer(each)),
      entries.filter(([, each]) => isContainer(each)),
    ];
    const views = (await entryViewsOf(context.drive, files)).sort((a, b) => (b.size ?? 0) - (a.size ?? 0));
    const small = views.splice(LARGEST_FILES_SHOWN);
    return {
      entries: [...views, ...folders.map(([name, folder]) => listedViewOf(name, folder))],
      rest: { files: small.length, folders: 0, bytes: small.reduce((sum, { size }) => sum + (size ?? 0), 0) },
    };
  });
}
