import { watchDevices } from '../../api/list-devices';
import { wholeNumber } from '../../helpers/option-values';
import { valuesToJson } from '../../protocol/value-printing';
import { note, print, printRaw } from '../../terminal/output';
import { printableJson } from '../../terminal/printable';
import { eventLine } from '../../terminal/text/event';
import type { CommandSpec } from '../command';
import type { Runtime } from '../runtime';
import { IN_SERVICE } from '../shared-options';

type Reports = AsyncGenerator<[json: object, text: string]>;

async function* deviceChanges(runtime: Runtime): Reports {
  const { signal } = runtime;
  await runtime.waitForAny();
  const onReady = (): void => note('Watching for devices to arrive and leave. Ctrl-C stops.', 'dim');
  for await (const { change, device } of watchDevices({ signal, onReady }))
    yield [{ event: change, device }, `${change}  ${device.name}  ${device.id}`];
}

async function* deviceEvents(runtime: Runtime, service: string | undefined): Reports {
  const onReady = (): void => note('Watching for events. Ctrl-C stops.', 'dim');
  const content = await runtime.content(service);
  for await (const event of content.watch({ signal: runtime.signal, onReady, withPaths: !service })) {
    yield [{ event: event.event, path: event.path, parameters: valuesToJson(event.parameters) }, eventLine(event)];
  }
}

export const watch: CommandSpec<{ count?: number; service?: string }> = {
  name: 'watch',
  summary: "print a device's events as they come",
  details: 'Without --device, it prints the devices that arrive and leave. With --json, it prints one value a line.',
  examples: ['wpd watch --count 2 -d sensor'],
  options: [
    { flags: '-c, --count <count>', help: 'stop after this many', parse: wholeNumber('--count', 1) },
    IN_SERVICE,
  ],
  async run(runtime, _args, { count = Infinity, service }) {
    let seen = 0;
    for await (const [json, text] of runtime.selectors.length > 0 || service
      ? deviceEvents(runtime, service)
      : deviceChanges(runtime)) {
      if (runtime.json) printRaw(`${printableJson({ time: new Date(), ...json })}\n`);
      else print(text);
      if (++seen >= count) return;
    }
  },
};
