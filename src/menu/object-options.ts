// What the two menus do alike, on a device or on a service.
import type { Content } from '../api/content';
import type { Key } from '../protocol/names';
import { formatValue } from '../protocol/value-printing';
import { plain, type Values } from '../protocol/values';
import { print } from '../terminal/output';
import { ask, object, text } from './questions';
import type { MenuState } from './state';

export const SERVICE_KEYS: Key[] = [
  'WPD_OBJECT_PARENT_ID',
  'WPD_OBJECT_NAME',
  'WPD_OBJECT_PERSISTENT_UNIQUE_ID',
  'WPD_OBJECT_FORMAT',
];
export const DEVICE_KEYS: Key[] = [...SERVICE_KEYS, 'WPD_OBJECT_CONTENT_TYPE'];

export function printProperties(values: Values, keys: Key[]): void {
  for (const key of keys) print(`${key}: ${formatValue(plain(values[key]) ?? '<Not Found>')}`);
}

export async function enumerateContent(menu: MenuState, content: Content): Promise<void> {
  for await (const { id, name } of content.enumerate('/', {
    ...menu.options,
    onProblem: ({ error }) => menu.fail(error),
  })) {
    print(menu.asker.interactive && process.stdout.isTTY ? `${id.padEnd(21)} ${name}` : id);
  }
}

export async function readProperties(menu: MenuState, content: Content, keys: Key[]): Promise<void> {
  const [target] = await ask(menu, object(content, 'Object'));
  printProperties(await content.getProperties(target, { ...menu.options, keys }), keys);
}

export async function writeName(menu: MenuState, content: Content): Promise<void> {
  const [target] = await ask(menu, object(content, 'Object'));
  if (!(await content.canWrite(target, 'WPD_OBJECT_NAME', menu.options)))
    return print(`WPD_OBJECT_NAME of ${target.id} cannot be written.`);
  const [name] = await ask(menu, text('New name'));
  await content.setProperties(target, { WPD_OBJECT_NAME: name }, menu.options);
  print(`WPD_OBJECT_NAME of ${target.id} is now ${name}`);
}
