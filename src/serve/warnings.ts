// Clients tell their users little of why something failed, so the server does.
import { hasKind, isFatal, toWpdError } from '../protocol/errors';
import type { Exchange } from './http/exchange';
import { Refusal } from './http/refusal';

const QUIET_FOR_MS = 60_000;
const MOST_REMEMBERED = 1000;

/** Undefined where the failure is part of a client's ordinary work, or has been announced as an unplug. */
export function warningAbout({ method, signal }: Exchange, error: unknown): string | undefined {
  if (error instanceof Refusal)
    return error.isNews ? `${method} refused: ${error.message.replace(/\.$/, '')}` : undefined;
  const { message, advice = '' } = toWpdError(error);
  // The advice after a cut replacement says where the old file is.
  if (/ is (kept|whole) as | are kept /.test(advice))
    return `${method} failed: ${message}. ${advice.replace(/\.$/, '')}`;
  return isFatal(error) || hasKind(error, 'not-found') || signal.aborted ? undefined : `${method} failed: ${message}`;
}

/** Clients repeat a request that fails, and list a folder every few seconds. */
export function withoutRepeats(onWarning: ((warning: string) => void) | undefined): (warning: string) => void {
  const saidAt = new Map<string, number>();
  return (warning) => {
    if (Date.now() - (saidAt.get(warning) ?? 0) < QUIET_FOR_MS) return;
    if (saidAt.size >= MOST_REMEMBERED) saidAt.clear();
    saidAt.set(warning, Date.now());
    onWarning?.(warning);
  };
}
