import type { ErrorKind } from '../../protocol/error-kinds';
import { isFatal, toWpdError, type WpdError } from '../../protocol/errors';

interface Details {
  headers?: Record<string, string>;
  condition?: string;
  isNews?: boolean;
}

/** Ends a request with this status. `condition` is the name of a WebDAV precondition. */
export class Refusal extends Error {
  readonly status: number;
  readonly headers: Record<string, string>;
  readonly condition: string | undefined;
  /** The user should hear of it, since clients show only that something failed. */
  readonly isNews: boolean;

  constructor(status: number, message: string, { headers = {}, condition, isNews = false }: Details = {}) {
    super(message);
    this.status = status;
    this.headers = headers;
    this.condition = condition;
    this.isNews = isNews;
  }
}

const STATUSES: Partial<Record<ErrorKind, number>> = {
  'not-found': 404,
  exists: 409,
  'not-empty': 409,
  'access-denied': 403,
  unsupported: 403,
  invalid: 400,
  usage: 400,
  full: 507,
  limit: 507,
};

/** Whoever uses a page or a drive has typed no command that they could repeat. */
export function sentencesOf({ message, advice = '' }: WpdError): string {
  return `${message}. ${advice.replace('Repeat the command', 'Try again').replace('repeat the command', 'try again')}`.trim();
}

export function refusalFor(failure: unknown): Refusal {
  if (failure instanceof Refusal) return failure;
  const error = toWpdError(failure);
  const message = sentencesOf(error);
  if (isFatal(error) || error.kind === 'busy') return new Refusal(503, message, { headers: { 'Retry-After': '2' } });
  return new Refusal(STATUSES[error.kind] ?? 500, message);
}
