// Reads a list of the source's files and folders, as rsync's --files-from does.
import type { Entry } from '../../../files/tree';
import { phrase } from '../../../helpers/phrases';
import { isContainer } from '../../../operations/objects/description';
import { ListDecoder, readLines } from '../../lists/list-file';
import { NameFinder } from '../../lists/name-finder';
import type { Sides } from '../sides';
import { ListedPaths } from './listed-paths';

/** A name may hold a backslash or end in a blank, so the line is first taken as it stands. */
function readingsOf(text: string): string[][] {
  const tidied = text.trim().replace(/^"(.*)"$/s, '$1');
  const paths = [...new Set([text, tidied, tidied.replaceAll('\\', '/')])].filter((path) => path !== '');
  return paths.map((path) => path.split('/').filter((name) => name !== '' && name !== '.'));
}

/** `top` is the contents of the source. A line that names nothing in it is reported as failed. */
export async function readFilesFrom<S extends Entry>(
  sides: Pick<Sides<S>, 'job' | 'listSource'>,
  list: string,
  top: S[],
): Promise<ListedPaths> {
  const folders = new Map<string, Map<string, S>>();
  let linksMet = 0;
  const finder = new NameFinder(async (path) => {
    const folder = folders.get(path.slice(0, -1).join('\0'))?.get(path.at(-1) ?? '');
    if (folder?.kind === 'link') linksMet++;
    const entries = folder ? (isContainer(folder) ? (await sides.listSource(folder)).entries : []) : top;
    folders.set(path.join('\0'), new Map(entries.map((entry) => [entry.standsFor ?? entry.name, entry])));
    return entries.map(({ name, standsFor }) => standsFor ?? name);
  });
  const find = async (text: string): Promise<string[][] | undefined> => {
    for (const names of readingsOf(text)) {
      const paths = await finder.find(names);
      if (paths.length > 0) return paths;
    }
    return undefined;
  };

  const decoder = new ListDecoder();
  const listed = new ListedPaths();
  const lines = readLines(list).filter(({ bytes }) => !/^([#;]|[ \t]*$)/.test(bytes));
  if (lines.length === 0) sides.job.warn(`${list} lists no files`);
  for (const line of lines) {
    const linksBefore = linksMet;
    const [path, rival] = (await decoder.find(line.bytes, find)) ?? [];
    const fail = (problem: string, advice: string): void =>
      sides.job.fail(list, decoder.errorAt(list, line, problem, advice));
    if (rival) fail('fits several names', 'Spell it as the source does.');
    else if (path) listed.add(path);
    else if (linksMet > linksBefore) fail('lies behind a symbolic link', phrase('followLinks'));
    else fail('is not in the source', 'Give each path from the top of the source.');
  }
  return listed;
}
