import { commandNamed, parseParameters } from '../../api/typed-names';
import { formatHresult, HR } from '../../protocol/hresults';
import { formatValue, valuesToJson } from '../../protocol/value-printing';
import { entriesOf, type Values } from '../../protocol/values';
import { print, printJson } from '../../terminal/output';
import type { CommandSpec } from '../command';
import { DRY_RUN, IN_SERVICE, splitPair } from '../shared-options';

function splitAtThen(args: string[]): string[][] {
  const groups: string[][] = [[]];
  for (const arg of args) {
    if (arg === 'then') groups.push([]);
    else groups.at(-1)?.push(arg);
  }
  return groups;
}

export const send: CommandSpec<{ service?: string; dryRun?: boolean }> = {
  name: 'send',
  arguments: '<command> [key=value...]',
  summary: 'send one raw WPD command',
  details:
    'A key is its WPD name, or the end of it. Join several commands with "then": each is given the context that an earlier one opened.',
  examples: [
    'wpd send WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_EVENTS -d sensor',
    'wpd send WPD_COMMAND_OBJECT_PROPERTIES_GET_ALL OBJECT_ID=DEVICE -d demo',
  ],
  options: [DRY_RUN, IN_SERVICE],
  writes: true,
  async run(runtime, args, { service, dryRun }) {
    const steps = splitAtThen(args).map(([name = '', ...pairs]) => ({
      command: commandNamed(name),
      pairs: pairs.map(splitPair),
    }));
    // A mistake in the last step must be found before the first is sent.
    for (const { command, pairs } of steps) parseParameters(command, pairs, {});
    const content = await runtime.content(service);
    const earlier: Values = {};
    const answers: object[] = [];
    for (const { command, pairs } of steps) {
      const parameters = parseParameters(command, pairs, earlier);
      const results = dryRun ? parameters : await content.sendValues(command, parameters, { signal: runtime.signal });
      Object.assign(earlier, results);
      const hresult = formatHresult(HR.S_OK);
      answers.push(
        dryRun
          ? { command, parameters: valuesToJson(parameters) }
          : { command, hresult, results: valuesToJson(results) },
      );
      if (runtime.json) continue;
      print(dryRun ? `Would send ${command}` : `${command}, hr = ${hresult}`, 'bold');
      for (const [key, value] of entriesOf(results)) print(`  ${key}: ${formatValue(value, Infinity)}`);
    }
    if (runtime.json) printJson(answers.length === 1 ? answers[0] : answers);
  },
};
