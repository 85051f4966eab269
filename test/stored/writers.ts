// Real processes that change one virtual device's state at once.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { DeviceState } from '../../src/drivers/virtual/state';
import { scratchFolder } from '../support/files';

const KEYS = '{00000000-0000-0000-0000-000000000001}';

// A round writes the process's own contact, its own property of a shared one, and a move that leaves nothing behind.
const PROGRAM = `
import { writeSync } from 'node:fs';
import { DeviceState } from '../../src/drivers/virtual/state';

const [folder, name, rounds, system] = process.argv.slice(2);
// Wine finds a file's end and then writes there, so two appends can overwrite each other. Only that step takes turns.
if (system === 'wine') {
  const fs = require('node:fs');
  const [write, lock] = [fs.writeFileSync, folder + '.lock'];
  const takeLock = () => {
    try {
      fs.mkdirSync(lock);
      return true;
    } catch {
      return false;
    }
  };
  fs.writeFileSync = (...words) => {
    while (!takeLock()) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    try {
      write(...words);
    } finally {
      fs.rmdirSync(lock);
    }
  };
}
const state = new DeviceState(folder);
for (let round = 1; round <= Number(rounds); round++) {
  state.set('c' + name, { WPD_CONTACT_ROLE: String(round) });
  state.set('cshared', { ['${KEYS}.' + name.charCodeAt(0)]: round });
  state.setLocation('o' + name, { parentId: 's10001', name: name + round });
  state.drop('o' + name);
  writeSync(1, '.');
}`;

/** Gives a script that takes `FOLDER NAME ROUNDS [wine]`, and prints a dot for each round that it has finished. */
export function buildWriter() {
  const outfile = join(scratchFolder(), 'writer.cjs');
  buildSync({ stdin: { contents: PROGRAM, resolveDir: __dirname }, bundle: true, platform: 'node', outfile });
  return outfile;
}

export const isCompacted = (folder: string) =>
  readFileSync(join(folder, 'state.jsonl'), 'utf8').startsWith('{"v":1,"op":"begin"');

/** Each finished round counts exactly once. A writer that was killed may have begun one more. */
export function expectNothingLost(folder: string, writers: { name: string; rounds: number; wasKilled?: boolean }[]) {
  expect(isCompacted(folder)).toBe(true);
  const { objects } = new DeviceState(folder);
  const shared = objects.get('cshared');
  let writes = 0;
  for (const { name, rounds, wasKilled } of writers) {
    const { changes, values } = objects.get(`c${name}`);
    const sharedRounds = shared.values[`${KEYS}.${name.charCodeAt(0)}`];
    for (const count of [changes, sharedRounds]) expect(wasKilled ? [rounds, rounds + 1] : [rounds]).toContain(count);
    expect(values.WPD_CONTACT_ROLE).toBe(String(changes));
    writes += sharedRounds as number;
  }
  expect(shared.changes).toBe(writes);
}
