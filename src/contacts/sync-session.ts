import type { Service } from '../api/service';
import type { Cancellable } from '../protocol/driver';
import { hasKind, quietly } from '../protocol/errors';

const END_TIMEOUT_MS = 10_000;

/**
 * EndSync is sent whatever happens in between, Ctrl-C included. A read-only connection is denied BeginSync, so work that
 * only reads then goes ahead without it.
 */
export async function inSyncSession<Result>(
  service: Service,
  { signal, writes }: Cancellable & { writes: boolean },
  work: () => Promise<Result>,
): Promise<Result> {
  const names = (await service.methods({ signal })).map(({ id }) => id);
  if (!names.includes('METHOD_SyncSvc_BeginSync')) return work();
  const end = (): Promise<unknown> => service.invoke('METHOD_SyncSvc_EndSync', {}, { timeout: END_TIMEOUT_MS });
  let result: Result;
  let hasBegun = false;
  try {
    await service.invoke('METHOD_SyncSvc_BeginSync', {}, { signal });
    hasBegun = true;
    result = await work();
  } catch (error) {
    if (!hasBegun && !writes && hasKind(error, 'access-denied')) return work();
    await quietly(end());
    throw error;
  }
  await end();
  return result;
}
