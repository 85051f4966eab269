import type { Service } from '../../api/service';
import type { InvokeOptions } from '../../api/services/invoke';
import { parseTimeout } from '../../helpers/option-values';
import { toWpdError, WpdError } from '../../protocol/errors';
import { formatHresult } from '../../protocol/hresults';
import { formatValue, valuesToJson } from '../../protocol/value-printing';
import { noteError, print } from '../../terminal/output';
import { withSpinner } from '../../terminal/spinner';
import type { CommandSpec } from '../command';
import { exitCodeOf } from '../exit-codes';
import type { Runtime } from '../runtime';
import { collect, SERVICE, splitPair } from '../shared-options';

interface Call {
  name: string;
  args: Record<string, string>;
}

/** A word with no `=` begins the next call. */
function callsIn(words: string[]): Call[] {
  const calls: Call[] = [];
  for (const word of words) {
    const latest = calls.at(-1);
    if (!word.includes('=')) calls.push({ name: word, args: {} });
    else if (latest) Object.assign(latest.args, Object.fromEntries([splitPair(word)]));
    else throw new WpdError('usage', '--then names no method', { advice: 'Write it as --then METHOD NAME=VALUE.' });
  }
  return calls;
}

/** Gives the call's JSON. Text is printed at once, so that it stands before a later failure. */
async function call(runtime: Runtime, service: Service, { name, args }: Call, options: InvokeOptions): Promise<object> {
  const { method, hresult, results } = await withSpinner(
    () => [`Waiting for ${name}`],
    () => service.invoke(name, args, options),
  );
  if (!runtime.json) {
    print(`${method} ${options.async ? 'completed' : 'called'}, hr = ${formatHresult(hresult)}`);
    for (const [parameter, value] of Object.entries(results)) print(`${parameter}: ${formatValue(value)}`);
  }
  return { method, hresult: formatHresult(hresult), results: valuesToJson(results) };
}

async function callAll(runtime: Runtime, service: Service, all: Call[], options: InvokeOptions): Promise<object> {
  // A typo in the last call must not leave a sync begun.
  for (const { name, args } of all) await service.checkCall(name, args, options);
  const calls: object[] = [];
  try {
    for (const each of all) calls.push(await call(runtime, service, each, options));
    return { calls };
  } catch (failure) {
    const error = toWpdError(failure);
    noteError(error);
    runtime.exitCode = exitCodeOf(error.kind);
    return { calls, error };
  }
}

export const invoke: CommandSpec<{ service?: string; async?: boolean; timeout?: number; then?: string[] }> = {
  name: 'invoke',
  arguments: '<method> [name=value...]',
  summary: 'call a service method, by name or GUID',
  details:
    'Values are typed from the parameter attributes. Ctrl-C cancels the method. With --then, all calls are checked first, and the first failure ends them.',
  examples: [
    'wpd invoke BeginSync --async -d demo --trace',
    'wpd invoke FindContacts Text=example Count=2 -d demo',
    'wpd invoke BeginSync --then FindContacts Text=example --then EndSync -d demo',
  ],
  options: [
    {
      flags: '--then <call...>',
      help: 'call this method next, on the same connection; may be repeated',
      parse: collect,
    },
    { flags: '--async', help: 'start it, then wait for its completion event' },
    { flags: '--timeout <time>', help: 'cancel it after this long: seconds, or 500ms, 2m', parse: parseTimeout },
    SERVICE,
  ],
  async run(runtime, [name = '', ...pairs], { then: words, service: serviceName, ...flags }) {
    const first = { name, args: Object.fromEntries(pairs.map(splitPair)) };
    const later = words && callsIn(words);
    const service = await runtime.service(serviceName);
    const options = { ...flags, signal: runtime.signal };
    const json = await (later
      ? callAll(runtime, service, [first, ...later], options)
      : call(runtime, service, first, options));
    runtime.show(json, () => undefined);
  },
};
