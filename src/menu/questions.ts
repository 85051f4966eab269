// The kinds of question that the options ask.
import { readdirSync, statSync, type Dirent } from 'node:fs';
import type { Content } from '../api/content';
import { attempt } from '../helpers/attempt';
import { fold } from '../helpers/text';
import { locally } from '../host/file-errors';
import { expandTilde } from '../host/tilde';
import { isContainer, ROOT, type ObjectInfo } from '../operations/objects/description';
import { hasKind, toWpdError, unlessRefused, WpdError } from '../protocol/errors';
import { FILE_TYPES, fileTypeOf } from '../protocol/formats';
import type { Guid } from '../protocol/names';
import { note, noteProse } from '../terminal/output';
import type { Choice } from '../terminal/pick-prompt';
import { confirm } from '../terminal/prompts';
import { reword } from '../terminal/reword';
import { BROWSE } from './asker';
import type { MenuState } from './state';

export interface Question<Answer> {
  read(menu: MenuState): Promise<string>;
  parse(text: string, menu: MenuState): Answer | Promise<Answer>;
}

async function askUntilValid<Answer>(menu: MenuState, question: Question<Answer>): Promise<Answer> {
  for (;;) {
    const text = await question.read(menu);
    try {
      return await question.parse(text, menu);
    } catch (error) {
      if (!hasKind(error, 'not-found', 'invalid', 'usage', 'local')) throw error;
      const { message, advice } = toWpdError(error);
      noteProse(`${reword(message)}. ${reword(advice ?? '')}`, 'yellow');
    }
  }
}

/** From a pipe, all answers are read before any is judged, so that a bad one leaves no others to be taken for options. */
export async function ask<Answers extends unknown[]>(
  menu: MenuState,
  ...questions: { [Index in keyof Answers]: Question<Answers[Index]> }
): Promise<Answers> {
  const answers: unknown[] = [];
  const texts: string[] = [];
  for (const question of questions) {
    if (menu.asker.interactive) answers.push(await askUntilValid(menu, question));
    else texts.push(await question.read(menu));
  }
  for (const [index, text] of texts.entries()) answers.push(await questions[index]?.parse(text, menu));
  return answers as Answers;
}

/** A pipe is never asked. */
export async function agrees(menu: MenuState, question: string): Promise<boolean> {
  return !menu.asker.interactive || confirm(question, menu.signal);
}

export function text(label: string, { mayBeEmpty = false } = {}): Question<string> {
  return {
    read: (menu) => menu.asker.ask(label, menu.signal),
    parse: (answer) => {
      if (mayBeEmpty || answer.trim() !== '') return answer.trim();
      throw new WpdError('usage', `${label} is empty`);
    },
  };
}

/** For a list that has just been printed. A wrong index is asked again, from a pipe too. */
export async function askIndex<Item>(
  menu: MenuState,
  label: string,
  items: Item[],
  labelOf: (item: Item, index: number) => string,
): Promise<Item> {
  const choices = items.map((item, index) => ({ label: labelOf(item, index), value: String(index) }));
  const suggest = (typed: string): Choice[] => choices.filter(({ value }) => value.startsWith(typed.trim()));
  for (;;) {
    const answer = (await menu.asker.ask(label, menu.signal, suggest, { quiet: true })).trim();
    const item = /^\d+$/.test(answer) ? items[Number(answer)] : undefined;
    if (item !== undefined) return item;
    note(`"${answer}" is not in the list. Give an index from 0 to ${items.length - 1}.`, 'yellow');
  }
}

async function browse(menu: MenuState, content: Content, label: string): Promise<string> {
  const trail: ObjectInfo[] = [ROOT];
  for (;;) {
    const folder = trail.at(-1) ?? ROOT;
    const entries = (await unlessRefused(content.children(folder, menu.options)))?.entries ?? [];
    const opens = (entry: ObjectInfo): boolean => isContainer(entry) || folder === ROOT;
    const choices: Choice[] = [
      { label: `Choose ${folder.path}`, value: `id:${folder.id}` },
      ...(folder === ROOT ? [] : [{ label: '../', value: `${BROWSE}..` }]),
      ...entries.map((entry, index) =>
        opens(entry)
          ? { label: `${entry.name}/`, value: BROWSE + index }
          : { label: entry.name, value: `id:${entry.id}` },
      ),
    ];
    const suggest = (typed: string): Choice[] => choices.filter((choice) => fold(choice.label).includes(fold(typed)));
    const answer = await menu.asker.ask(`${label} (id, path or arrow keys)`, menu.signal, suggest);
    if (!answer.startsWith(BROWSE)) return answer;
    const entered = entries[Number(answer.slice(1))];
    if (entered) trail.push(entered);
    else trail.pop();
  }
}

/** Takes an id as the samples do, or a path. */
export function object(content: Content, label: string): Question<ObjectInfo> {
  return {
    read: (menu) => (menu.asker.interactive ? browse(menu, content, label) : menu.asker.ask(label, menu.signal)),
    parse: async (answer, menu) => {
      const typed = answer.trim();
      if (typed === '') throw new WpdError('usage', 'No object was named');
      const byId = /^(\/|id:)/.test(typed) ? undefined : await unlessRefused(content.stat(`id:${typed}`, menu.options));
      return byId ?? content.stat(typed, menu.options);
    },
  };
}

/** `/` means the one storage. */
export function parentFolder(content: Content, label: string = 'Parent folder'): Question<ObjectInfo> {
  const question = object(content, label);
  return {
    ...question,
    parse: async (answer, menu) => {
      const { found } = await content.resolveDestination(await question.parse(answer, menu), menu.options);
      if (found.kind !== 'file') return found;
      throw new WpdError('invalid', `${found.path} is a file, not a folder`);
    },
  };
}

function localChoices(typed: string, contentType: Guid): Choice[] {
  const folder = /^.*[/\\]/s.exec(typed)?.[0] ?? '';
  const start = fold(typed.slice(folder.length));
  // A link may lead to a folder, and on Windows readdir calls OneDrive's folders links.
  const isFolder = (entry: Dirent): boolean =>
    (entry.isSymbolicLink() ? attempt(() => statSync(expandTilde(folder + entry.name))) : entry)?.isDirectory() ===
    true;
  try {
    return readdirSync(expandTilde(folder || '.'), { withFileTypes: true })
      .filter(({ name }) => fold(name).startsWith(start) && (start !== '' || !name.startsWith('.')))
      .map((entry) => folder + entry.name + (isFolder(entry) ? '/' : ''))
      .filter((path) => path.endsWith('/') || fileTypeOf(path).contentType === contentType)
      .map((value) => ({ label: value, value, completesOnly: value.endsWith('/') }));
  } catch {
    return [];
  }
}

/** `kind` reads like "an image". */
export function localFile(kind: string, contentType: Guid): Question<string> {
  return {
    read: (menu) =>
      menu.asker.ask(`Local file (${kind}${menu.asker.interactive ? '; Tab completes' : ''})`, menu.signal, (typed) =>
        localChoices(typed, contentType),
      ),
    parse: (answer) => {
      // Dragging a file into a terminal puts quotes around its path.
      const path = expandTilde(answer.trim().replace(/^(["'])(.*)\1$/s, '$2'));
      if (
        path !== '' &&
        locally(`Cannot read ${path}`, () => statSync(path)).isFile() &&
        fileTypeOf(path).contentType === contentType
      )
        return path;
      const extensions = [...FILE_TYPES]
        .filter(([, type]) => type.contentType === contentType)
        .map(([extension]) => `.${extension}`);
      throw new WpdError('invalid', `"${path}" is not ${kind}`, {
        advice: `Name a file such as ${extensions.slice(0, 6).join(', ')}.`,
      });
    },
  };
}
