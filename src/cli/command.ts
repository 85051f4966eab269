import type { Runtime } from './runtime';

export interface OptionSpec {
  flags: string;
  help: string;
  /** Gets what the option held before, for one that may be repeated. */
  parse?: (text: string, previous: never) => unknown;
}

export const flagsOf = ({ flags }: OptionSpec): string[] => flags.match(/(?<![\w<-])--?[\w-]+/g) ?? [];

/** One command. Its help, its page in the manual and its shell completion all come from this. The words that stand for its
 * arguments and values, such as `<local>`, `<remote>` and `<file>`, tell shell/arguments.ts which are paths, and where. */
export interface CommandSpec<Options = never> {
  name: string;
  /** As commander writes them: `<path...>`, `[path]`. */
  arguments?: string;
  /** The arguments as the help shows them, if commander cannot say it. */
  usage?: string;
  summary: string;
  details?: string;
  /** Each is run by the tests, in order, so each must work on the demo phone. */
  examples: string[];
  options?: OptionSpec[];
  /** What the shell offers for its arguments: these words, or paths. */
  completes?: string[] | 'device' | 'local' | 'both';
  /** It changes the device, so a lone USB stick is not chosen for it. With `--move` or `--delete`, any command counts. */
  writes?: boolean | ((args: string[], options: Options) => boolean | undefined);
  run(runtime: Runtime, args: string[], options: Options): Promise<void> | void;
}
