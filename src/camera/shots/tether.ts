// Files each shot that the photographer takes.
import { groupBy } from '../../helpers/group-by';
import { importMedia } from '../../import';
import { shotKeyOf } from '../../import/shots';
import { hasKind, isFatal, toWpdError } from '../../protocol/errors';
import type { ShootingOptions } from '../options';
import type { Session } from '../session';
import { endsShooting } from './collector';
import { shoot, type Shooting, type Shots } from './shooting';

/** A Nikon or a Canon has to be asked. Other programs do so ten times a second. */
const POLL_MS = 40;

/** The camera across unplugging. */
interface Cable {
  session(): Session;
  /** Resolves when the camera with that serial number is back, and has a new session. */
  reconnect(serial: string, signal: AbortSignal | undefined): Promise<void>;
}

/** A camera does not announce later what it shot while it was unplugged, so that is imported from its card. */
async function* catchUp({ device }: Session, destination: string, since: Date, options: ShootingOptions): Shots {
  const { layout, signal, onWarning } = options;
  try {
    const { copied, failed } = await importMedia(device, destination, { layout, signal, newerThan: since });
    for (const { error } of failed) onWarning?.(error.message);
    for (const shot of groupBy(copied, ({ path }) => shotKeyOf(path)).values()) {
      const files = shot.map(({ path, to, size }) => ({
        name: path.slice(path.lastIndexOf('/') + 1),
        to,
        size: size ?? 0,
        onCard: true,
      }));
      yield { number: null, date: shot[0]?.date ?? null, files };
    }
  } catch (error) {
    // A Sony shows no card while it is controlled.
    if (endsShooting(error) && !hasKind(error, 'locked')) throw error;
    onWarning?.(`Shots taken meanwhile may be on the card only: ${toWpdError(error).message}`);
  }
}

async function* listen({ session, collector, lateSignal }: Shooting, signal: AbortSignal | undefined): Shots {
  for (;;) {
    // A shot that has begun to arrive is finished first.
    await session.rest(POLL_MS, collector.isWaiting ? lateSignal : signal);
    yield* collector.collect();
  }
}

async function* endlessly(cable: Cable, destination: string, options: ShootingOptions): Shots {
  const { signal } = options;
  // Cameras count in whole seconds, and cards in twos.
  let since = new Date(Date.now() - 2000);
  let serial: string | undefined;
  for (let isBack = false; ; isBack = true) {
    try {
      const shots = shoot(cable.session(), destination, { ...options, isTethered: true }, async function* (shooting) {
        serial = shooting.serial;
        options.onReady?.();
        if (isBack) yield* catchUp(shooting.session, destination, since, options);
        yield* listen(shooting, signal);
      });
      for await (const shot of shots) {
        // The camera's clock may be behind ours.
        if (shot.date && new Date(shot.date) < since) since = new Date(new Date(shot.date).getTime() - 2000);
        yield shot;
      }
    } catch (error) {
      if (serial === undefined || !isFatal(error) || hasKind(error, 'cancelled', 'timeout')) throw error;
      options.onWarning?.(`${cable.session().device.info.name} is gone; tethering goes on when it is plugged in again`);
      await cable.reconnect(serial, signal);
    }
  }
}

export async function* tether(cable: Cable, destination: string, options: ShootingOptions): Shots {
  let left = options.count ?? Infinity;
  for await (const shot of endlessly(cable, destination, options)) {
    yield shot;
    // The rest of a partial shot comes when the camera is back.
    if (!shot.partial && --left === 0) return;
  }
}
