import { homedir } from 'node:os';
import { join } from 'node:path';

/** For paths that no shell has expanded: an answer to a prompt, or the DIR of `folder:~/DIR`. */
export function expandTilde(path: string): string {
  return /^~($|[/\\])/.test(path) ? join(homedir(), path.slice(1)) : path;
}
