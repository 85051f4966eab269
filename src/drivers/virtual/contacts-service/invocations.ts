import { Contexts } from '../../../protocol/contexts';
import { readOnlyError, type Handlers } from '../../../protocol/dispatch';
import { CommandAccess } from '../../../protocol/enums';
import { WpdError } from '../../../protocol/errors';
import type { Guid } from '../../../protocol/names';
import type { Values } from '../../../protocol/values';
import type { VirtualChannel } from '../channel';
import { hresultOf } from '../handlers/properties';
import type { Method } from './methods';

interface Invocation {
  timer?: NodeJS.Timeout;
  result?: { values: Values; hresult: number };
}

/** A method runs after START_INVOKE has answered, `delayMs` later. */
export function invocationHandlers(
  channel: VirtualChannel,
  methodOf: (guid: Guid) => Method,
  delayMs: number,
): Handlers {
  const invocations = new Contexts<Invocation>('method');
  channel.onClose(() => invocations.takeAll().forEach(({ timer }) => clearTimeout(timer)));
  return {
    WPD_COMMAND_SERVICE_METHODS_START_INVOKE: ({ method: guid, values: inputs }) => {
      const method = methodOf(guid);
      if (channel.readOnly && method.access === CommandAccess.readWrite) throw readOnlyError();
      const invocation: Invocation = {};
      const context = invocations.add(invocation);
      invocation.timer = setTimeout(() => {
        let values: Values = {};
        const hresult = hresultOf(() => (values = method.run(inputs)));
        invocation.result = { values, hresult };
        channel.post({
          event: 'WPD_EVENT_SERVICE_METHOD_COMPLETE',
          parameters: { WPD_EVENT_PARAMETER_SERVICE_METHOD_CONTEXT: context },
        });
      }, delayMs);
      return { context };
    },
    WPD_COMMAND_SERVICE_METHODS_END_INVOKE: ({ context }) => {
      const { result } = invocations.get(context);
      if (!result) throw new WpdError('busy', 'The method has not completed yet');
      invocations.take(context);
      return result;
    },
    WPD_COMMAND_SERVICE_METHODS_CANCEL_INVOKE: ({ context }) => {
      clearTimeout(invocations.take(context).timer);
      return {};
    },
  };
}
