// Answers the shell's question: what can stand where the cursor is?
import { listDevices } from '../../api/list-devices';
import { openDevice } from '../../api/open-device';
import { selectorOf } from '../../drivers/choose';
import { isContainer, type ObjectInfo } from '../../operations/objects/description';
import { printable } from '../../terminal/printable';
import { flagsOf, type CommandSpec } from '../command';
import { COMMAND_NAMES, loadCommands } from '../commands';
import { GLOBAL_OPTIONS } from '../shared-options';
import { splitWords } from './words';

const PATIENCE_MS = 3000;

interface Offer {
  words: string[];
  localFiles?: boolean;
}

async function devicePaths(selector: string | undefined, typed: string): Promise<string[]> {
  const [, prefix = '', folder = ''] = /^(device:)?(.*\/)?/s.exec(typed) ?? [];
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const device = await openDevice(selector, { readOnly: true, signal });
  try {
    const list = async (target: ObjectInfo): Promise<ObjectInfo[]> => {
      const objects: ObjectInfo[] = [];
      for await (const object of device.list(target, { signal, onProblem: () => undefined })) objects.push(object);
      return objects;
    };
    const found = await device.stat(folder, { signal });
    const entries = await list(found);
    const inside = found.kind === 'device' && entries[0] && entries.length === 1 ? await list(entries[0]) : [];
    const start = typed === prefix ? `${prefix}/` : prefix + folder;
    return [...entries, ...inside].map((entry) => start + entry.name + (isContainer(entry) ? '/' : ''));
  } finally {
    await device.close();
  }
}

/** `get` begins on the device and `put` here; after that a leading slash could be either, and the device is tried first. */
function wantsDevice({ name, completes }: CommandSpec, typed: string, position: number): boolean {
  if (completes !== 'both') return completes === 'device';
  if (name === 'sync') return typed.startsWith('device:');
  return position === 0 ? name === 'get' : name === 'put' || typed.startsWith('/');
}

async function offerFor(before: string[], typed: string): Promise<Offer> {
  const [spec] = await loadCommands(before.filter((word) => COMMAND_NAMES.includes(word)).slice(0, 1));
  const options = [...(spec?.options ?? []), ...GLOBAL_OPTIONS];
  const takesValue = (word: string | undefined): boolean =>
    options.some((option) => option.flags.includes('<') && flagsOf(option).includes(word ?? ''));
  const isDeviceFlag = (word: string | undefined): boolean => word === '-d' || word === '--device';

  if (isDeviceFlag(before.at(-1))) return { words: (await listDevices({ all: true })).map(selectorOf) };
  if (takesValue(before.at(-1))) return { words: [], localFiles: true };
  if (typed.startsWith('-')) return { words: [...options.flatMap(flagsOf), '--help'] };
  if (!spec || before.includes('help')) return { words: COMMAND_NAMES };

  const after = before.slice(before.indexOf(spec.name) + 1);
  const position = after.filter((word, index) => !word.startsWith('-') && !takesValue(after[index - 1])).length;
  if (Array.isArray(spec.completes))
    return position === 0 ? { words: spec.completes } : { words: [], localFiles: true };
  const selector =
    before.findLast((_, index) => isDeviceFlag(before[index - 1])) ??
    before.findLast((word) => word.startsWith('--device='))?.slice('--device='.length) ??
    process.env.WPD_DEVICE;
  const words = wantsDevice(spec, typed, position) ? await devicePaths(selector, typed).catch(() => []) : [];
  return {
    words: spec.name === 'sync' && typed !== '' ? [...words, ...(words.length > 0 ? [] : ['device:/'])] : words,
    localFiles: spec.completes === 'both',
  };
}

/** `replaced` is the end of the word that the shell will replace, if not all of it: bash breaks words at a colon. */
export async function complete(line: string, replaced: string | undefined): Promise<string[]> {
  const { words, openQuote } = splitWords(line);
  const typed = words.pop() ?? '';
  const offer = await offerFor(words.slice(1), typed);
  const kept =
    replaced === undefined
      ? 0
      : Math.max(0, typed.length - (splitWords(openQuote + replaced).words.at(-1)?.length ?? 0));
  // A name with a line end or an escape code in it cannot be offered safely.
  const offers = offer.words
    .filter((word) => word.startsWith(typed) && printable(word) === word)
    .map((word) => word.slice(kept));
  return [(offer.localFiles ? 'files' : 'words') + openQuote, ...new Set(offers)];
}
