import { abortError, WpdError } from '../protocol/errors';
import { drained, note, setOverlay } from './output';
import { loadPickPrompt, type PickConfig } from './pick-prompt';

export function canPrompt(): boolean {
  return process.stdin.isTTY === true && process.stderr.isTTY === true;
}

/** Gives undefined if `redraw` was aborted first. */
async function askOnce(
  config: PickConfig,
  signal: AbortSignal,
  redraw: AbortSignal,
): Promise<string | null | undefined> {
  const [{ createPromptModule }, pick] = await Promise.all([import('inquirer'), loadPickPrompt()]);
  const prompt = createPromptModule({
    output: process.stderr,
    clearPromptOnDone: true,
    signal: AbortSignal.any([signal, redraw]),
  });
  prompt.registerPrompt('pick', pick);
  try {
    return ((await prompt([{ ...config, type: 'pick', name: 'answer' } as never])) as { answer: string | null }).answer;
  } catch (error) {
    if (signal.aborted) throw abortError(signal);
    if (redraw.aborted) return undefined;
    throw (error as Error).name === 'ExitPromptError' ? new WpdError('cancelled', 'Interrupted') : error;
  }
}

/** Null is the end of input. A line printed meanwhile, such as an event, goes above the prompt. */
export async function askOnTerminal(question: Omit<PickConfig, 'draft'>, signal: AbortSignal): Promise<string | null> {
  const config: PickConfig = { ...question, draft: { typed: '', row: -1 } };
  let answer: string | null | undefined;
  while (answer === undefined) {
    await drained();
    const redraw = new AbortController();
    const held: (() => void)[] = [];
    setOverlay((write) => {
      held.push(write);
      redraw.abort();
    });
    try {
      answer = await askOnce(config, signal, redraw.signal);
    } finally {
      setOverlay(undefined);
      for (const write of held) write();
    }
  }
  return answer;
}

export async function confirm(question: string, signal: AbortSignal): Promise<boolean> {
  const answer = await askOnTerminal({ message: `${question} (y/N)`, suggest: () => [] }, signal);
  const agreed = /^y(es)?$/i.test(answer?.trim() ?? '');
  note(`${question} ${agreed ? 'Yes' : 'No'}`, 'dim');
  return agreed;
}
