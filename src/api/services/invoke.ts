import { EventInbox } from '../../operations/connection/events';
import type { SharedChannel } from '../../operations/connection/shared-channel';
import type { Cancellable } from '../../protocol/driver';
import { quietly, throwIfFailed, WpdError } from '../../protocol/errors';
import { asString, entriesOf, plain, type Value, type Values } from '../../protocol/values';
import type { MethodInfo } from './capabilities';

export interface InvokeOptions extends Cancellable {
  /** Uses WPD's InvokeAsync, which leaves the device free for other calls while the method runs. */
  async?: boolean;
  /** Cancels the method after this many milliseconds, or a time such as `2m`. */
  timeout?: number | string;
  /** Hears the method's own HRESULT, be it a success or a failure. */
  onCompleted?: (hresult: number) => void;
}

export interface InvokeResult {
  method: string;
  /** The method's own HRESULT, which is a success code: a failure is thrown. */
  hresult: number;
  /** By parameter name. */
  results: Record<string, Value>;
}

async function awaitCompletion(inbox: EventInbox, context: string, signal: AbortSignal): Promise<void> {
  for (;;) {
    const { event, parameters } = await inbox.next(signal);
    if (
      event === 'WPD_EVENT_SERVICE_METHOD_COMPLETE' &&
      asString(parameters.WPD_EVENT_PARAMETER_SERVICE_METHOD_CONTEXT) === context
    )
      return;
  }
}

async function run(
  channel: SharedChannel,
  method: MethodInfo,
  values: Values,
  blocking: boolean,
  signal: AbortSignal,
): Promise<{ hresult: number; values: Values }> {
  // Opened first: the completion may come before START_INVOKE has answered.
  const inbox = await EventInbox.open(channel);
  try {
    const { context } = await channel.send(
      'WPD_COMMAND_SERVICE_METHODS_START_INVOKE',
      { method: method.id, values },
      { signal, blocking },
    );
    try {
      await awaitCompletion(inbox, context, signal);
    } catch (error) {
      await quietly(channel.direct.send('WPD_COMMAND_SERVICE_METHODS_CANCEL_INVOKE', { context }));
      throw error;
    }
    return await channel.send('WPD_COMMAND_SERVICE_METHODS_END_INVOKE', { context });
  } finally {
    await inbox.close();
  }
}

export async function invoke(
  channel: SharedChannel,
  method: MethodInfo,
  values: Values,
  options: InvokeOptions,
): Promise<InvokeResult> {
  const { timeout, signal } = options;
  const deadline = new AbortController();
  const late = new WpdError('timeout', `${method.name} did not complete in time, and was cancelled`, {
    advice: 'Allow it more time.',
  });
  const timer =
    timeout === undefined ? undefined : setTimeout(() => deadline.abort(late), Math.min(Number(timeout), 2 ** 31 - 1));
  try {
    const outcome = await run(
      channel,
      method,
      values,
      !options.async,
      signal ? AbortSignal.any([signal, deadline.signal]) : deadline.signal,
    );
    options.onCompleted?.(outcome.hresult);
    throwIfFailed(outcome.hresult, `${method.name} failed`);
    const nameOf = (key: string): string => method.parameters?.find((parameter) => parameter.key === key)?.name ?? key;
    const results = Object.fromEntries(
      entriesOf(outcome.values).map(([key, value]) => [nameOf(key), plain(value) ?? value]),
    );
    return { method: method.name, hresult: outcome.hresult, results };
  } finally {
    clearTimeout(timer);
  }
}
