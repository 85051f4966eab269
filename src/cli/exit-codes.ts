import type { ErrorKind } from '../protocol/error-kinds';
import { EXIT_INTERRUPTED } from '../terminal/interrupts';

export const EXIT_FAILED = 1;

const EXIT_CODES: Partial<Record<ErrorKind, number>> = {
  usage: 2,
  'no-device': 3,
  locked: 3,
  busy: 3,
  disconnected: 3,
  'not-responding': 3,
  'not-found': 4,
  cancelled: EXIT_INTERRUPTED,
};

export function exitCodeOf(kind: ErrorKind): number {
  return EXIT_CODES[kind] ?? EXIT_FAILED;
}
