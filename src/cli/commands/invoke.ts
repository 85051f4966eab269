import { parseTimeout } from '../../helpers/option-values';
import { formatHresult } from '../../protocol/hresults';
import { formatValue, valuesToJson } from '../../protocol/value-printing';
import { print } from '../../terminal/output';
import { withSpinner } from '../../terminal/spinner';
import type { CommandSpec } from '../command';
import { SERVICE, splitPair } from '../shared-options';

export const invoke: CommandSpec<{ service?: string; async?: boolean; timeout?: number }> = {
  name: 'invoke',
  arguments: '<method> [name=value...]',
  summary: 'call a service method, by name or GUID',
  details: 'Values are typed from the parameter attributes. Ctrl-C cancels the method.',
  examples: ['wpd invoke BeginSync --async -d demo --trace', 'wpd invoke FindContacts Text=example Count=2 -d demo'],
  options: [
    { flags: '--async', help: 'start it, then wait for its completion event' },
    { flags: '--timeout <time>', help: 'cancel it after this long: seconds, or 500ms, 2m', parse: parseTimeout },
    SERVICE,
  ],
  async run(runtime, [name = '', ...pairs], options) {
    const args = Object.fromEntries(pairs.map(splitPair));
    const service = await runtime.service(options.service);
    const { method, hresult, results } = await withSpinner(
      () => [`Waiting for ${name}`],
      () => service.invoke(name, args, { ...options, signal: runtime.signal }),
    );
    runtime.show({ method, hresult: formatHresult(hresult), results: valuesToJson(results) }, () => {
      print(`${method} ${options.async ? 'completed' : 'called'}, hr = ${formatHresult(hresult)}`);
      for (const [parameter, value] of Object.entries(results)) print(`${parameter}: ${formatValue(value)}`);
    });
  },
};
