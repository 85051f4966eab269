import { Contexts } from '../../../protocol/contexts';
import type { Cancellable, EventListener } from '../../../protocol/driver';
import { errorFromHresult, isFatal, WpdError } from '../../../protocol/errors';
import { HR } from '../../../protocol/hresults';
import { asValues, keysOf } from '../../../protocol/values';
import { arg, OUT, type Argument, type ComObject } from '../shim/com-object';
import type { Message } from '../shim/mailbox';
import type { CommandGroup, Target } from './target';

interface Invocation {
  /** While it runs. The callback is also what WPD cancels it by. */
  running?: { methods: ComObject; callback: ComObject };
  outcome?: Message;
}

export function methodCommands(target: Target, emit: EventListener): CommandGroup {
  const open = new Contexts<Invocation>('method');
  const running = new Set<Invocation>();

  function complete(context: string, invocation: Invocation, outcome: Message): void {
    if (invocation.outcome) return;
    invocation.outcome = outcome;
    running.delete(invocation);
    invocation.running?.callback.release();
    const event = 'WPD_EVENT_SERVICE_METHOD_COMPLETE';
    emit({
      event,
      parameters: { WPD_EVENT_PARAMETER_EVENT_ID: event, WPD_EVENT_PARAMETER_SERVICE_METHOD_CONTEXT: context },
    });
  }

  async function cancel(invocation: Invocation): Promise<void> {
    if (!running.delete(invocation) || !invocation.running) return;
    const { methods, callback } = invocation.running;
    invocation.outcome = { hresult: HR.ERROR_CANCELLED, values: [] };
    await methods.tidy('Cancel', [callback]);
    callback.release();
  }

  async function invoke(methods: ComObject, args: Argument[], options: Cancellable): Promise<Message> {
    const outcome = await methods.attempt('Invoke', [...args, OUT], options);
    if (isFatal(errorFromHresult(outcome.hresult, ''))) methods.check('Invoke', outcome.hresult);
    return outcome;
  }

  return {
    handlers: {
      async WPD_COMMAND_SERVICE_COMMON_GET_SERVICE_OBJECT_ID(_, options) {
        const [objectId] = await target.root.call<[string]>('GetServiceObjectID', [OUT], options);
        return { objectId };
      },
      async WPD_COMMAND_SERVICE_METHODS_START_INVOKE({ method, values }, options) {
        const methods = await target.methods(options);
        const args = [arg.guid(method), keysOf(values).length > 0 ? arg.values(values) : null];
        const invocation: Invocation = {};
        const context = open.add(invocation);
        const receive = (outcome: Message): void => complete(context, invocation, outcome);
        try {
          // Invoke can be stopped only by cancelling every method of the service, so it never runs beside another.
          if (options.blocking && running.size === 0) {
            receive(await invoke(methods, args, options));
            return { context };
          }
          const [callback] = await methods.withCallback('InvokeAsync', (made) => [...args, made], receive, options);
          if (invocation.outcome) callback.release();
          else running.add(Object.assign(invocation, { running: { methods, callback } }));
          return { context };
        } catch (error) {
          open.take(context);
          throw error;
        }
      },
      async WPD_COMMAND_SERVICE_METHODS_CANCEL_INVOKE({ context }) {
        await cancel(open.take(context));
        return {};
      },
      WPD_COMMAND_SERVICE_METHODS_END_INVOKE({ context }) {
        const { outcome } = open.get(context);
        if (!outcome) throw new WpdError('busy', 'The method has not completed yet', { advice: 'Wait for its event.' });
        open.take(context);
        return { hresult: outcome.hresult, values: asValues(outcome.values[0]) ?? {} };
      },
    },
    close: () => Promise.all(open.takeAll().map(cancel)),
  };
}
