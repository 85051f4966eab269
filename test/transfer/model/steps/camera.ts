// Shooting into the library. No `like=` profile takes pictures, so the demo camera and the strict cameras stand in.
import { mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import fc from 'fast-check';
import { openCamera, openDevice } from '../../../../src';
import { all, CameraRig, unguardedMoments, withRaw } from '../../../camera/rig';
import { CAMERAS, DIALECTS } from '../../../camera/scripted';
import { until } from '../../../support/cli';
import { flag } from '../names';
import { contentsOf, type File } from '../world';
import { kind } from './step';

const shooting = {
  move: fc.constantFrom(true, true, false),
  count: fc.constantFrom(1, 2),
  /** The last two give a shot the name of a file that is there. */
  layout: fc.constantFrom(undefined, '{name}.{ext}', 'a.{ext}', 'D/b.{ext}'),
  /** A shot makes dozens of changes to the disk, and a kill may come at any. */
  spared: fc.nat(60),
};

const shot = (path: string, data: Buffer): File => ({
  side: 'phone',
  path,
  contents: contentsOf(data),
  time: 0,
  role: 'final',
});
const isWaiting = ({ side, path }: File) => side === 'local' && path.startsWith('.wpd1-shots-');

/** The demo camera's card is the phone's storage, with all that lies on it. */
export const captureOntoCard = kind(
  fc.record({ ...shooting, hasRaw: flag() }),
  ({ spared, hasRaw, ...options }, world) => {
    const { home, local } = world.rig;
    const card = world.onDisk('phone');
    mkdirSync(join(home, 'demo-camera'), { recursive: true });
    rmSync(join(home, 'demo-camera', 'storage'), { force: true });
    symlinkSync(card, join(home, 'demo-camera', 'storage'));
    const latecomers: File[] = [];
    let announcesAll = false;
    const isShot = (file: File) => latecomers.includes(file) || (announcesAll && file.side === 'phone');
    return {
      async run(_, signal, faults) {
        // A device that gives every file a new id announces each as new, and nothing tells those from a shot.
        announcesAll = faults.rescanAfter !== undefined;
        const device = await openDevice('demo-camera', { home, faults: { ...faults, like: undefined } });
        try {
          const camera = await openCamera(device, { signal });
          await camera.set({ format: hasRaw ? 'raw+jpeg' : 'jpeg' });
          await all(camera.capture(local, { ...options, signal })).finally(() => camera.close());
        } finally {
          await device.close();
        }
      },
      isSpared(change) {
        // The camera's own saving is none of wpd's changes.
        const [, draft, path] = /^\w+ (.*\/shot-\d+) (.*)/.exec(change) ?? [];
        if (path) latecomers.push(shot(relative(card, path), readFileSync(draft)));
        return /\/shot-\d+/.test(change) || spared-- > 0;
      },
      latecomers,
      fateOf: (file) => (isWaiting(file) || (options.move && isShot(file)) ? 'travels' : 'stays'),
      verifies: true,
    };
  },
);

/** Three of these keep a shot only in their memory, and are told to drop it. */
export const captureByDialect = kind(
  fc.record({ ...shooting, dialect: fc.constantFrom(...DIALECTS) }),
  ({ spared, dialect, ...options }, world) => {
    const rig = new CameraRig(withRaw(new CAMERAS[dialect]()), world.rig.home, world.rig.local);
    const { body, library } = rig;
    const isUnguarded = unguardedMoments(body);
    const latecomers: File[] = [];
    async function shoot(wishes: object) {
      try {
        const camera = await rig.open();
        await all(camera.capture(library, wishes)).finally(() => camera.close());
      } finally {
        await rig.device.close();
      }
    }
    return {
      run: (_, signal) => shoot({ ...options, signal }),
      isSpared: (change) => isUnguarded(change) || spared-- > 0,
      onKill: () => rig.kill?.(),
      async followUp() {
        await until(() => !body.isExposing);
        await shoot({});
        const isOnCard = (data: Buffer) => body.card.some((file) => file.data.equals(data));
        latecomers.push(...body.taken.filter((data) => !isOnCard(data)).map((data) => shot('in memory', data)));
      },
      latecomers,
      fateOf: (file) => (isWaiting(file) || latecomers.includes(file) ? 'travels' : 'stays'),
    };
  },
);
