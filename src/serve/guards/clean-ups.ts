// Clients send DELETEs that nobody typed: rclone after each upload that fails, and `mv` after it has read a file.
import { keyOf, type Names } from '../http/address';
import { Refusal } from '../http/refusal';

/** rclone waits a second. Other clients may first show their user an error. */
const EXPECTED_FOR_MS: number = 5 * 60_000;
const MOST_PATHS = 10_000;

export class CleanUpRefusal extends Refusal {}

/** Refuses the one DELETE that may be a client's own clean-up. A user who means it can send another. */
export class CleanUps {
  readonly #expected: Map<string, { reason: string; until: number }> = new Map();

  expect(names: Names, reason: string): void {
    this.forget(names);
    this.#expected.set(keyOf(names), { reason, until: Date.now() + EXPECTED_FOR_MS });
    const [oldest = ''] = this.#expected.keys();
    if (this.#expected.size > MOST_PATHS) this.#expected.delete(oldest);
  }

  forget(names: Names): void {
    this.#expected.delete(keyOf(names));
  }

  /** It asks the device nothing: an error from there would make rclone try again, and the second try would pass. */
  refuseIfExpected(names: Names): void {
    const expected = this.#expected.get(keyOf(names));
    this.forget(names);
    if (expected && expected.until > Date.now())
      throw new CleanUpRefusal(403, `${keyOf(names)} was not deleted: ${expected.reason}. To delete it, try again.`, {
        isNews: true,
      });
  }
}
