/** Shorter text is as likely to be part of something else. */
const SHORTEST_SECRET = 2;

/** Takes what is the owner's out of text that is to be made public. */
export class Censor {
  readonly #standIns: Map<string, string> = new Map();

  hide(secret: string | null, standIn: string): void {
    if (secret && secret.length >= SHORTEST_SECRET) this.#standIns.set(secret, standIn);
  }

  /** In one pass, the longest first, so that a path goes whole and no stand-in is itself replaced. */
  clean(text: string): string {
    if (this.#standIns.size === 0) return text;
    const secrets = [...this.#standIns.keys()].sort((one, other) => other.length - one.length);
    const pattern = new RegExp(secrets.map((secret) => secret.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|'), 'g');
    return text.replace(pattern, (secret) => this.#standIns.get(secret) ?? '');
  }
}
