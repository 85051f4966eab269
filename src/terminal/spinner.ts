import { isFancy } from './colour';
import { setOverlay } from './output';
import { printable } from './printable';
import { loadFitter, screenColumns } from './width';

const REFRESH_MS = 100;

let current: { show(): void; hide(): void } | undefined;

/** Shows `lines()` beside a spinner while `work` runs, if standard error is a terminal. */
export async function withSpinner<Result>(lines: () => string[], work: () => Promise<Result>): Promise<Result> {
  if (!isFancy('stderr')) return work();
  const [{ default: ora }, fit] = await Promise.all([import('ora'), loadFitter()]);
  const text = (): string =>
    lines()
      .map((line) => fit(printable(line), screenColumns() - 3))
      .join('\n  ');
  // Discarding input would take Ctrl-C away from our own handler.
  const spinner = ora({ text: text(), stream: process.stderr, discardStdin: false, isEnabled: true });
  const timer = setInterval(() => (spinner.text = text()), REFRESH_MS);
  const own = (current = {
    show(): void {
      spinner.start();
      setOverlay((write) => {
        spinner.clear();
        write();
      });
    },
    hide(): void {
      setOverlay(undefined);
      spinner.stop();
    },
  });
  own.show();
  try {
    return await work();
  } finally {
    clearInterval(timer);
    own.hide();
    current = undefined;
  }
}

/** For a question in the middle of long work. */
export async function withoutSpinner<Result>(work: () => Promise<Result>): Promise<Result> {
  current?.hide();
  try {
    return await work();
  } finally {
    current?.show();
  }
}
