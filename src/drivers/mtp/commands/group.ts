import type { Handlers } from '../../../protocol/dispatch';
import { isFatal, toWpdError } from '../../../protocol/errors';
import { HR } from '../../../protocol/hresults';

/** The handlers of one category of commands. */
export interface Group {
  handlers: Handlers;
  /** Ends its open streams. */
  close?: () => Promise<unknown>;
}

/** For the commands that report on each object or key. What concerns the whole device is still thrown. */
export async function hresultOf(work: () => Promise<unknown>): Promise<number> {
  try {
    await work();
    return HR.S_OK;
  } catch (error) {
    if (isFatal(error)) throw error;
    return toWpdError(error).code;
  }
}
