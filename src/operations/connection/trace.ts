import { fieldsToValues } from '../../protocol/command-values';
import { COMMANDS } from '../../protocol/commands';
import type { Channel } from '../../protocol/driver';
import { toWpdError } from '../../protocol/errors';
import { formatHresult, HR } from '../../protocol/hresults';
import { valuesToJson, type Json } from '../../protocol/value-printing';
import type { Values } from '../../protocol/values';

/** One step at the driver's door. `wire` is a step below it, such as an MTP transaction. */
export interface TraceRecord {
  time: string;
  type: 'command' | 'result' | 'event' | 'wire';
  name: string;
  /** By WPD name. File data shows as its length. */
  values: Record<string, Json>;
  /** For a result, such as `0x0`. */
  hresult?: string;
  milliseconds?: number;
  error?: string;
}

export type Tracer = (record: TraceRecord) => void;

export function traceRecord(type: TraceRecord['type'], name: string, values: Values = {}): TraceRecord {
  return {
    time: new Date().toISOString(),
    type,
    name,
    values: valuesToJson(values, (bytes) => `<${bytes.length} bytes>`),
  };
}

async function traced<Result>(
  trace: Tracer,
  name: string,
  parameters: Values,
  run: () => Promise<Result>,
  toValues: (result: Result) => Values,
): Promise<Result> {
  trace(traceRecord('command', name, parameters));
  const start = performance.now();
  const finish = (hresult: number, values?: Values, error?: string): void => {
    const milliseconds = Number((performance.now() - start).toFixed(2));
    trace({ ...traceRecord('result', name, values), hresult: formatHresult(hresult), milliseconds, error });
  };
  let result: Result;
  try {
    result = await run();
  } catch (error) {
    finish(toWpdError(error).code, {}, toWpdError(error).message);
    throw error;
  }
  finish(HR.S_OK, toValues(result));
  return result;
}

export function tracedChannel(channel: Channel, trace: Tracer): Channel {
  const sendRaw = channel.sendRaw?.bind(channel);
  return {
    send: (command, parameters, options) => {
      const shape = COMMANDS[command];
      const run = (): ReturnType<typeof channel.send<typeof command>> => channel.send(command, parameters, options);
      return traced(trace, command, fieldsToValues(shape.parameters, parameters), run, (results) =>
        fieldsToValues(shape.results, results),
      );
    },
    sendRaw:
      sendRaw &&
      ((command, values, options) =>
        traced(
          trace,
          command,
          values,
          () => sendRaw(command, values, options),
          (results) => results,
        )),
    subscribe: (listener, options) =>
      channel.subscribe((event) => {
        trace(traceRecord('event', event.event, event.parameters));
        listener(event);
      }, options),
    close: () => channel.close(),
  };
}
