import { phrase } from '../../helpers/phrases';
import type { Cancellable } from '../../protocol/driver';
import { isFatal, toWpdError, WpdError } from '../../protocol/errors';
import type { SharedChannel } from '../connection/shared-channel';
import type { ObjectInfo } from './description';
import { listFolder, type Listing, type Problem } from './listing';

export const MAX_DEPTH = 100;

export interface ListOptions extends Cancellable {
  /** Hears of each object that cannot be read. Without it, the first such error is thrown after the last object. */
  onProblem?: (problem: Problem) => void;
}

/** Refuses a tree that has no end. */
export class DepthGuard {
  readonly #entered: Set<string> = new Set();

  enter({ id, path }: { id?: string; path: string }, depth: number): void {
    const advice = phrase('skipFolder');
    if (depth > MAX_DEPTH) throw new WpdError('limit', `${path} lies more than ${MAX_DEPTH} folders deep`, { advice });
    if (id === undefined) return;
    if (this.#entered.has(id)) throw new WpdError('limit', `The device's tree has a cycle at ${path}`, { advice });
    this.#entered.add(id);
  }
}

/** Yields `top` and, if recursive, all below it, depth first. Only the folders on the way are held in memory. */
export async function* walk(
  channel: SharedChannel,
  top: Listing,
  recursive: boolean,
  options: ListOptions,
): AsyncGenerator<ObjectInfo, void> {
  let firstProblem: Problem | undefined;
  const report = options.onProblem ?? ((problem: Problem): unknown => (firstProblem ??= problem));
  const guard = new DepthGuard();
  top.problems.forEach((problem) => report(problem));
  const stack = [top.entries.toReversed()];
  while (stack.length > 0) {
    const object = stack.at(-1)?.pop();
    if (!object) {
      stack.pop();
      continue;
    }
    yield object;
    if (!recursive || object.kind === 'file') continue;
    guard.enter(object, stack.length - 1);
    try {
      const { entries, problems } = await listFolder(channel, object, options, stack.at(-1)?.at(-1));
      problems.forEach((problem) => report(problem));
      stack.push(entries.toReversed());
    } catch (error) {
      if (isFatal(error)) throw error;
      // Some devices refuse to enumerate what is not a folder.
      if (object.kind !== 'object') report({ path: object.path, error: toWpdError(error) });
    }
  }
  if (firstProblem) throw firstProblem.error;
}
