import { homedir } from 'node:os';

/** For paths that no shell has expanded: an answer to a prompt, or the DIR of `folder:~/DIR`. */
export function expandTilde(path: string): string {
  return /^~($|[/\\])/.test(path) ? homedir() + path.slice(1) : path;
}
