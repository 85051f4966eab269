import type { Content } from '../../api/content';
import { keyNamed } from '../../api/typed-names';
import type { ObjectInfo } from '../../operations/objects/description';
import type { ResourceInfo } from '../../operations/objects/resources';
import { unlessRefused, WpdError } from '../../protocol/errors';
import type { Key } from '../../protocol/names';
import { formatValue, valuesToJson, valueToJson } from '../../protocol/value-printing';
import { entriesOf, keysOf, type Values } from '../../protocol/values';
import { note, print, printIndented } from '../../terminal/output';
import type { CommandSpec } from '../command';
import type { Runtime } from '../runtime';
import { collect, DRY_RUN, IN_SERVICE, splitPair } from '../shared-options';

interface Options {
  long?: boolean;
  resources?: boolean;
  set?: string[];
  dryRun?: boolean;
  service?: string;
}

/** Checks all of them before it writes any. */
async function change(
  content: Content,
  object: ObjectInfo,
  pairs: [Key, string][],
  options: { dryRun?: boolean; signal: AbortSignal },
): Promise<void> {
  const values: Values = {};
  for (const [key, text] of pairs) values[key] = await content.parseProperty(object, key, text, options);
  for (const key of keysOf(values)) {
    if (!(await content.canWrite(object, key, options)))
      throw new WpdError('access-denied', `${key} of ${object.path} is read-only`, {
        advice: 'See what can be written with: wpd props -l',
      });
  }
  if (!options.dryRun) return content.setProperties(object, values, options);
  for (const [key, value] of entriesOf(values)) note(`Would set ${key} to ${formatValue(value)}`);
}

function printAttributes(attributes: Values): void {
  for (const [name, value] of entriesOf(attributes)) printIndented(1, `${name}: ${formatValue(value)}`);
}

function showResources(runtime: Runtime, resources: ResourceInfo[]): void {
  runtime.show(Object.fromEntries(resources.map(({ key, attributes }) => [key, valuesToJson(attributes)])), () => {
    if (resources.length === 0) note('It has no resources.');
    for (const { key, attributes } of resources) {
      print(key);
      printAttributes(attributes);
    }
  });
}

export const props: CommandSpec<Options> = {
  name: 'props',
  arguments: '<path> [key...]',
  summary: "show or set an object's properties",
  details: 'A key is a WPD name, with or without WPD_ or WPD_OBJECT_, or {GUID}.pid.',
  examples: [
    'wpd props "/Music/01 Silence.mp3" -d demo',
    'wpd props -l /DCIM name -d demo',
    'wpd props "/Music/01 Silence.mp3" --resources -d demo',
    'wpd props Sensor --set SENSOR_UPDATE_INTERVAL=200 -d sensor',
  ],
  options: [
    { flags: '-l, --long', help: "add each property's attributes" },
    { flags: '--resources', help: 'list its resources, such as a thumbnail, in place of its properties' },
    { flags: '--set <key=value>', help: 'write a property; may be repeated', parse: collect },
    DRY_RUN,
    IN_SERVICE,
  ],
  completes: 'device',
  writes: (_args, { set }) => set !== undefined,
  async run(runtime, [path = '', ...names], { long, resources, set = [], dryRun, service }) {
    const { signal } = runtime;
    if (resources && names.length + set.length > 0)
      throw new WpdError('usage', '--resources shows no properties', { advice: 'Leave out the keys and --set.' });
    if (resources) return showResources(runtime, await (await runtime.content(service)).resources(path, { signal }));
    const pairs = set.map(splitPair).map(([name, text]): [Key, string] => [keyNamed(name), text]);
    const asked = [...new Set([...names.map(keyNamed), ...pairs.map(([key]) => key)])];
    const content = await runtime.content(service);
    const object = await content.stat(path, { signal });
    if (pairs.length > 0) await change(content, object, pairs, { dryRun, signal });

    const values = await content.getProperties(object, { signal, keys: asked.length > 0 ? asked : undefined });
    const rows: { key: Key; attributes: Values }[] = [];
    for (const key of asked.length > 0 ? asked : keysOf(values)) {
      rows.push({
        key,
        attributes: (long && (await unlessRefused(content.getAttributes(object, key, { signal })))) || {},
      });
    }
    const json = rows.map(({ key, attributes }) => {
      const value = valueToJson(values[key] ?? null);
      return [key, long ? { value, attributes: valuesToJson(attributes) } : value] as const;
    });
    runtime.show(Object.fromEntries(json), () => {
      for (const { key, attributes } of rows) {
        print(`${key}: ${formatValue(values[key] ?? '<Not Found>')}`);
        printAttributes(attributes);
      }
    });
  },
};
