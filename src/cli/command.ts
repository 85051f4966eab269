import type { Session } from './session';

export interface OptionSpec {
  flags: string;
  help: string;
  /** Gets what the option held before, for one that may be repeated. */
  parse?: (text: string, previous: never) => unknown;
}

/** One command. Its help, its page in the manual and its shell completion all come from this. */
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
  run(session: Session, args: string[], options: Options): Promise<void> | void;
}
