// WPD's GUIDs and keys for the C++ of the tests, from the table that the program itself uses.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { guidNumbers } from '../../../native-bindings/toolchain.mjs';

export async function writeConstantsHeader(table, folder) {
  const { code } = transformSync(readFileSync(table, 'utf8'), { loader: 'ts', format: 'esm' });
  const { ALIASES, GUIDS, KEYS } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  const keys = Object.entries(KEYS).flatMap(([guid, group]) =>
    Object.entries(group).map(([name, [pid]]) => [name, `{${guidNumbers(guid)}}, ${pid}`]),
  );
  const commands = keys.map(([name]) => name).filter((name) => name.startsWith('WPD_COMMAND_'));
  const lines = [
    '#pragma once',
    '#include <portabledevicetypes.h>',
    ...Object.entries(GUIDS).map(([name, guid]) => `inline constexpr GUID ${name}{${guidNumbers(guid)}};`),
    ...keys.map(([name, value]) => `inline constexpr PROPERTYKEY ${name}{${value}};`),
    ...Object.entries(ALIASES).map(([alias, name]) => `inline constexpr auto ${alias} = ${name};`),
    `inline constexpr PROPERTYKEY kAllCommands[] = {${commands.join(', ')}};`,
  ];
  writeFileSync(join(folder, 'wpd-constants.h'), `${lines.join('\n')}\n`);
}
