// Which names a storage takes for the same. MTP does not say, and a wrong guess overwrites a file.

type Blur = (name: string) => string;

/** What a file system may disregard: how an accent is composed, letter case, and spaces or dots at the ends. */
const BLURS: Blur[] = [
  (name) => name.normalize('NFC'),
  (name) => name.toLowerCase(),
  (name) => name.trim().replace(/[.\s]+$/, ''),
];

const blurredBy = (blurs: Blur[], name: string): string => blurs.reduce((text, blur) => blur(text), name);

/** The same for all names that any storage may confuse. */
export const nameKey = (name: string): string => blurredBy(BLURS, name);

/** A storage is taken to disregard each difference, until two of its names are seen to differ in that alone. */
export class NameRules {
  readonly #byStorage: Map<number, Blur[]> = new Map();

  areSame(storage: number, one: string, other: string): boolean {
    const blurs = this.#byStorage.get(storage) ?? BLURS;
    return blurredBy(blurs, one) === blurredBy(blurs, other);
  }

  /** The storage holds both in one folder. */
  noteTwins(storage: number, one: string, other: string): void {
    if (one === other) return;
    const isOnlyDifference = (blur: Blur): boolean => blur(one) === blur(other);
    const blurs = this.#byStorage.get(storage) ?? BLURS;
    this.#byStorage.set(
      storage,
      blurs.filter((blur) => !isOnlyDifference(blur)),
    );
  }
}
