// What capturing and tethering share: the camera is set up, its leftovers are filed, and at the end it is put back.
import { delayedSignal } from '../../helpers/timing';
import { ShotFiler } from '../../import/shot-filer';
import { throwIfAborted } from '../../protocol/errors';
import type { CameraShot, ShootingOptions } from '../options';
import type { Session } from '../session';
import { Collector } from './collector';
import { Saver } from './saver';

/** After an abort, a shot that is on its way has this long to arrive. */
const GRACE_MS = 8000;

export type Shots = AsyncGenerator<CameraShot, void>;

export interface Shooting {
  session: Session;
  saver: Saver;
  collector: Collector;
  /** The camera's, by which it is found again. */
  serial: string;
  /** Aborts a little later than the caller's signal. */
  lateSignal: AbortSignal | undefined;
}

export async function* shoot(
  session: Session,
  destination: string,
  options: ShootingOptions & { isTethered: boolean },
  work: (shooting: Shooting) => Shots,
): Shots {
  const { signal, move = false, isTethered } = options;
  session.requireWritable();
  const filer = await ShotFiler.open(session.device, destination, options);
  const saver = new Saver(session, filer, move);
  throwIfAborted(signal);
  const late = signal && delayedSignal(signal, GRACE_MS);
  const collector = new Collector(session, saver, late?.signal);
  try {
    await session.step(signal, (dialect) =>
      dialect.prepare({ move, isTethered, warn: (warning) => options.onWarning?.(warning) }),
    );
    yield* collector.recover();
    yield* work({ session, saver, collector, serial: filer.serial, lateSignal: late?.signal });
  } catch (error) {
    yield* await collector.finish();
    throw error;
  } finally {
    late?.forget();
    await collector.finish();
    await session.undo('shooting');
    saver.close();
  }
}
