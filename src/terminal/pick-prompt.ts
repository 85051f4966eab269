// One prompt for every question: type an answer, or move through suggestions with the arrow keys.
import type { Interface } from 'node:readline';
import { paint } from './colour';
import { printable } from './printable';
import { loadFitter, screenColumns } from './width';

const ROWS_SHOWN = 6;

export interface Choice {
  label: string;
  /** The answer that choosing it gives. */
  value: string;
  /** Enter puts it on the line to be typed on from, as for a folder in a path. */
  completesOnly?: boolean;
}

export interface PickConfig {
  message: string;
  suggest: (typed: string) => Choice[];
  /** Shows no suggestions until a key is pressed, for a list that is on the screen already. */
  quiet?: boolean;
  /** Kept up to date, so that the prompt can be drawn again as it stood. -1 means that no row is highlighted. */
  draft: { typed: string; row: number };
}

/** Null is the end of input. */
type PickPrompt = (config: PickConfig) => Promise<string | null>;

/** Only what could have been typed. */
function completionOf(choice: Choice | undefined): string | undefined {
  return choice && printable(choice.value) === choice.value ? choice.value : undefined;
}

/** Keys that came after Enter, as in a paste, belong to the next prompt. */
let typedAhead: string = '';

export async function loadPickPrompt(): Promise<PickPrompt> {
  const { createPrompt, isEnterKey, useEffect, useKeypress, useRef, useState } = await import('@inquirer/core');
  const fit = await loadFitter();
  return createPrompt<string | null, PickConfig>(({ message, suggest, quiet, draft }, done) => {
    const [, redraw] = useState({});
    const isAnswered = useRef(false);
    const choices = suggest(draft.typed);
    const retype = (readline: { clearLine(direction: 0): void; write(text: string): void }, text: string): void => {
      readline.clearLine(0);
      readline.write(text);
    };

    useEffect((readline) => {
      readline.write(draft.typed);
      (readline as unknown as Interface).once('close', () => done(null));
      redraw({});
      const keys = typedAhead;
      typedAhead = '';
      if (keys !== '') setImmediate(() => process.stdin.emit('data', keys));
    }, []);
    useKeypress((key, readline) => {
      if (isAnswered.current) return void (typedAhead += (key as { sequence?: string }).sequence ?? '');
      const chosen = choices[draft.row];
      isAnswered.current = isEnterKey(key) && !chosen?.completesOnly;
      if (isAnswered.current) return done(chosen?.value ?? draft.typed);
      if (key.name === 'down' || key.name === 'up') {
        if (choices.length > 0)
          draft.row =
            key.name === 'down'
              ? (draft.row + 1) % choices.length
              : draft.row <= 0
                ? choices.length - 1
                : draft.row - 1;
        retype(readline, draft.typed);
      } else {
        if (key.name === 'tab' || isEnterKey(key)) retype(readline, completionOf(chosen ?? choices[0]) ?? draft.typed);
        Object.assign(draft, { typed: readline.line, row: -1 });
      }
      redraw({});
    });

    const shown = quiet && draft.row < 0 && draft.typed === '' ? [] : choices;
    const first = Math.max(0, Math.min(draft.row - ROWS_SHOWN + 2, shown.length - ROWS_SHOWN));
    const rows = shown.slice(first, first + ROWS_SHOWN).map(({ label }, index) => {
      const text = fit(printable(label), screenColumns() - 3);
      return first + index === draft.row ? paint('cyan', `> ${text}`, 'stderr') : `  ${text}`;
    });
    const below = shown.length - first - rows.length;
    if (below > 0) rows.push(paint('dim', `  and ${below} more`, 'stderr'));
    return [
      `${paint('cyan', '?', 'stderr')} ${paint('bold', printable(message), 'stderr')}: ${draft.typed}`,
      rows.join('\n'),
    ];
  });
}
