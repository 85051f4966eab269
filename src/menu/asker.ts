import { decodeLines } from '../helpers/decode-text';
import { unlessAborted } from '../helpers/timing';
import { WpdError } from '../protocol/errors';
import { note } from '../terminal/output';
import type { Choice } from '../terminal/pick-prompt';
import { askOnTerminal, canPrompt } from '../terminal/prompts';

const LONGEST_LINE: number = 64 << 10;

/** Begins the value of a choice that opens a folder, as opposed to one that answers. No typed text does. */
export const BROWSE = '\0';

export const END_OF_INPUT: WpdError = new WpdError('usage', 'The input ended before the answer');

/** Gets answers from the person at the terminal, or one a line from a pipe. */
export class Asker {
  readonly interactive: boolean = canPrompt();
  #lines: AsyncGenerator<string, void> | undefined;

  /** Throws END_OF_INPUT when there are no more. */
  async ask(
    question: string,
    signal: AbortSignal,
    suggest: (typed: string) => Choice[] = () => [],
    { quiet = false } = {},
  ): Promise<string> {
    const answer = this.interactive
      ? await askOnTerminal({ message: question, suggest, quiet }, signal)
      : (await unlessAborted((this.#lines ??= decodeLines(process.stdin, LONGEST_LINE)).next(), signal)).value;
    if (typeof answer !== 'string') throw END_OF_INPUT;
    const chosen = this.interactive ? suggest('').find(({ value }) => value === answer) : undefined;
    if (!answer.startsWith(BROWSE)) note(`${question.replace(/ \(.*/, '')}: ${chosen?.label.trim() ?? answer}`, 'cyan');
    return answer;
  }

  close(): void {
    if (this.#lines) process.stdin.destroy();
  }
}
