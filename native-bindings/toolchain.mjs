// The cross-compiler, and the header of WPD's interfaces that mingw-w64 lacks.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const COMPILER = 'x86_64-w64-mingw32-g++-win32';
const FLAGS = ['-std=c++17', '-Wall', '-Wextra', '-Werror', '-static', '-s', '-Wl,--no-insert-timestamp'];
const LIBRARIES = ['-lole32', '-loleaut32', '-luuid'];

export const SHIM_SOURCE = fileURLToPath(new URL('src', import.meta.url));

/** Installs the Debian packages of those programs that are missing. `wanted` maps a program to its packages. */
export function requirePrograms(wanted) {
  const missing = Object.keys(wanted).filter((program) => spawnSync(program, ['--version']).error);
  if (missing.length === 0) return;
  const install = `apt-get install -y -qq --no-install-recommends ${missing.map((name) => wanted[name]).join(' ')}`;
  const sudo = process.getuid?.() === 0 ? '' : 'sudo ';
  console.error(`Installing ${missing.join(', ')}...`);
  const { status } = spawnSync(`${sudo}apt-get update -qq && ${sudo}${install}`, {
    shell: true,
    stdio: ['ignore', 'ignore', 'inherit'],
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
  });
  if (status !== 0) throw new Error(`${missing.join(', ')} could not be installed. On Debian, run: ${install}`);
}

export const COMPILER_PACKAGE = { [COMPILER]: 'g++-mingw-w64-x86-64-win32' };

/** The eleven numbers of a GUID, as C writes them. */
export function guidNumbers(guid) {
  const [first, second, third, ...rest] = guid.split('-');
  return [first, second, third, ...rest.join('').match(/../g)].map((digits) => `0x${digits}`).join(', ');
}

/** Generated from the table of the SDK's vtables, since no test on our own stand-in would notice a wrong order. */
export function writeInterfaceHeader(folder) {
  const { classes, interfaces } = JSON.parse(readFileSync(new URL('interfaces.json', import.meta.url), 'utf8'));
  const lines = [
    '#pragma once',
    '#include <portabledevicetypes.h>',
    ...Object.entries(classes).map(([name, id]) => `inline constexpr CLSID CLSID_${name}{${guidNumbers(id)}};`),
    ...Object.keys(interfaces).map((name) => `struct ${name};`),
    ...Object.entries(interfaces).flatMap(([name, { iid, extends: base, methods }]) => [
      `struct ${name} : ${base} {`,
      ...methods.map((method) => `  virtual HRESULT STDMETHODCALLTYPE ${method} = 0;`),
      '};',
      `__CRT_UUID_DECL(${name}, ${guidNumbers(iid)})`,
    ]),
  ];
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'portabledeviceapi.h'), `${lines.join('\n')}\n`);
}

export function filesIn(folder, pattern) {
  return readdirSync(folder, { recursive: true })
    .filter((name) => pattern.test(name))
    .sort()
    .map((name) => join(folder, name));
}

/** Compiles the sources as one unit: reading <windows.h> once is several times faster than once for each. */
export function compile({ sources, output, includes, flags = [], libraries = [] }) {
  const folders = includes.map((folder) => `-I${folder}`);
  execFileSync(COMPILER, [...FLAGS, ...flags, ...folders, '-xc++', '-', '-o', output, ...LIBRARIES, ...libraries], {
    input: sources.map((source) => `#include "${source}"\n`).join(''),
    stdio: ['pipe', 'inherit', 'inherit'],
  });
}
