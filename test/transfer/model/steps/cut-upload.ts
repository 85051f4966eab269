// Some phones keep an upload that breaks off. The next connection may remove it only if this computer has all of it.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { upload, WpdError } from '../../../../src';
import { withProfile } from '../../../support/phone-profiles';
import type { ValueOf } from '../names';
import { contentsOf } from '../world';
import type { Kind } from './step';

const SOURCE = Buffer.alloc(40_000, 'a cut upload;');
const START = SOURCE.subarray(0, 20_000);
const NAME = 'cut.jpg';

/** What the phone has under the file's name afterwards. */
const LEFT = {
  start: START,
  'start and a command': Buffer.concat([START, Buffer.alloc(16)]),
  'an edit of the start': Buffer.concat([START, Buffer.alloc(100, 'edited')]),
  'a short note': Buffer.from('only on the phone'),
};
const SOURCES = { whole: SOURCE, gone: undefined, changed: Buffer.alloc(SOURCE.length, 'changed'), short: START };

const spec = fc.record({
  left: fc.constantFrom(...(Object.keys(LEFT) as (keyof typeof LEFT)[])),
  source: fc.constantFrom('whole', ...(Object.keys(SOURCES) as (keyof typeof SOURCES)[])),
});

export const cutUpload: Kind<ValueOf<typeof spec>> = {
  spec,
  async prepare({ left, source }, world) {
    const path = join(mkdtempSync(join(world.backups, 'source')), NAME);
    const onPhone = world.onDisk('phone', world.spelling('phone', NAME));
    rmSync(onPhone, { recursive: true, force: true });
    writeFileSync(path, SOURCE);
    await world.rig
      .use(withProfile(world.profile, { unplugAfter: 1000 }), (device) => upload(device, path, world.onDevice()))
      .catch((error) => expect(error).toBeInstanceOf(WpdError));
    writeFileSync(world.onDisk('phone', NAME), LEFT[left]);
    if (SOURCES[source]) writeFileSync(path, SOURCES[source]);
    else rmSync(path);
  },
  plan: ({ left, source }, world) => ({
    // Opening the device is the step.
    run: () => Promise.resolve(),
    words: ['ls', world.onDevice()],
    followUp: () => world.rig.use(withProfile(world.profile, {}), () => Promise.resolve()),
    fateOf: ({ side, path, contents }) =>
      side === 'phone' &&
      path === NAME &&
      contents === contentsOf(LEFT[left]) &&
      left.startsWith('start') &&
      source === 'whole'
        ? 'goes'
        : 'stays',
    verifies: true,
  }),
};
