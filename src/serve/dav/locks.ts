import { randomUUID } from 'node:crypto';
import { isWithin, type Names } from '../http/address';
import { Refusal } from '../http/refusal';

const MOST_LOCKS = 1000;
export const LONGEST_LOCK_SECONDS = 3600;

export interface Lock {
  token: string;
  names: Names;
  isFolder: boolean;
  isExclusive: boolean;
  isDeep: boolean;
  /** As XML. */
  owner: string;
  expires: number;
}

function locked(): Refusal {
  return new Refusal(423, 'It is locked.', { condition: 'lock-token-submitted' });
}

/** They live in memory, and bind only the clients of this server. */
export class Locks {
  #locks: Lock[] = [];

  /** Its own, and those of the folders above it that reach down. */
  on(names: Names): Lock[] {
    return this.#live().filter(
      (lock) => isWithin(lock.names, names) && (lock.isDeep || lock.names.length === names.length),
    );
  }

  add(wanted: Omit<Lock, 'token'>): Lock {
    const rivals = [...this.on(wanted.names), ...(wanted.isDeep ? this.#below(wanted.names) : [])];
    if (rivals.some(({ isExclusive }) => isExclusive || wanted.isExclusive))
      throw new Refusal(423, 'It is locked.', { condition: 'no-conflicting-lock' });
    if (this.#locks.length >= MOST_LOCKS) throw new Refusal(507, `At most ${MOST_LOCKS} locks are held at once.`);
    const lock = { ...wanted, token: `opaquelocktoken:${randomUUID()}` };
    this.#locks.push(lock);
    return lock;
  }

  remove(lock: Lock): void {
    this.#locks = this.#locks.filter((other) => other !== lock);
  }

  removeWithin(names: Names): void {
    this.#locks = this.#locks.filter((lock) => !isWithin(names, lock.names));
  }

  /** A change of `membership` adds or removes the name, and so touches its folder and all that lies below it. */
  requireTokens(names: Names, tokens: string[], change: 'contents' | 'membership'): void {
    const groups =
      change === 'contents' ? [names] : [names, names.slice(0, -1), ...this.#below(names).map((lock) => lock.names)];
    for (const locks of groups.map((each) => this.on(each)))
      if (locks.length > 0 && !locks.some(({ token }) => tokens.includes(token))) throw locked();
  }

  #below(names: Names): Lock[] {
    return this.#live().filter((lock) => lock.names.length > names.length && isWithin(names, lock.names));
  }

  #live(): Lock[] {
    return this.#locks.length === 0
      ? this.#locks
      : (this.#locks = this.#locks.filter(({ expires }) => expires > Date.now()));
  }
}
