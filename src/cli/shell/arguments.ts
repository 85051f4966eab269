// Makes a command's arguments what bash would have given it, whichever shell they came through.
import type { Device } from '../../api/device';
import { expandTilde } from '../../host/tilde';
import type { Cancellable } from '../../protocol/driver';
import type { CommandSpec, OptionSpec } from '../command';
import type { Invocation } from '../program';
import { GLOBAL_OPTIONS } from '../shared-options';
import { isInDoubt, refuseIfInDoubt, rewritesPaths, settleDoubt, undoRewriting } from './git-bash';
import { expandWildcards } from './wildcards';

type Role = 'device' | 'local' | 'locals' | 'glob' | 'text';

/** By the word that the help shows for an argument or an option's value. */
const ROLES: Record<string, Role> = {
  remote: 'device',
  path: 'device',
  local: 'local',
  file: 'local',
  folder: 'local',
  dir: 'local',
  'local...': 'locals',
  'remote...': 'device',
  glob: 'glob',
};

interface Shell {
  isWindows: boolean;
  env: NodeJS.ProcessEnv;
}

function roleOfArgument(spec: CommandSpec, args: string[], index: number): Role {
  if (spec.completes === 'device' || /^device[:;]/.test(args[index] ?? '')) return 'device';
  if (spec.name === 'camera') return index > 0 && /^(capture|tether|preview)$/.test(args[0] ?? '') ? 'local' : 'text';
  const words = (spec.usage ?? spec.arguments ?? '').match(/(?<=[<[])[\w.]+/g) ?? [];
  const word = (index === args.length - 1 ? words.at(-1) : words[0]) ?? '';
  return ROLES[word] ?? (spec.completes === 'both' || spec.completes === 'local' ? 'local' : 'text');
}

/** Also gives a check for each device, where only it can tell a path from a rewritten one. */
export function asInBash(
  spec: CommandSpec,
  invocation: Invocation,
  { isWindows, env }: Shell,
): Invocation & { check(device: Device, options: Cancellable): Promise<void> } {
  const inDoubt: string[] = [];
  const mend = (role: Role, text: string): string[] => {
    if (role === 'local' || role === 'locals') {
      if (!isWindows) return [text];
      return role === 'locals' ? expandWildcards(expandTilde(text)) : [expandTilde(text)];
    }
    // cmd keeps single quotes, and a filter that has them would match nothing, without a word.
    if (role === 'glob' && isWindows && /^'.+'$/s.test(text)) return mend(role, text.slice(1, -1));
    if (role === 'text' || !rewritesPaths(env)) return [text];
    const typed = undoRewriting(text, env);
    if (role === 'glob') return [refuseIfInDoubt(typed)];
    if (isInDoubt(typed)) inDoubt.push(typed);
    return [typed];
  };
  const mendOptions = <Options extends object>(specs: OptionSpec[], given: Options): Options => {
    const options = { ...given } as Record<string, unknown>;
    for (const { flags } of specs) {
      const [, flag = '', word = ''] = /--([\w-]+) [<[](\w+)/.exec(flags) ?? [];
      const name = flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
      const each = (value: unknown): unknown =>
        typeof value === 'string' ? mend(ROLES[word] ?? 'text', value)[0] : value;
      const value = options[name];
      if (value !== undefined) options[name] = Array.isArray(value) ? value.map(each) : each(value);
    }
    return options as Options;
  };
  const { name, args, options, globals } = invocation;
  return {
    name,
    args: args.flatMap((text, index) => mend(roleOfArgument(spec, args, index), text)),
    options: mendOptions(spec.options ?? [], options),
    globals: mendOptions(GLOBAL_OPTIONS, globals),
    async check(device, cancellable) {
      for (const text of inDoubt) await settleDoubt(text, device, cancellable);
    },
  };
}
