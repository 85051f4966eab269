// Presses the shutter, once or by a timetable.
import { count as counted } from '../../helpers/text';
import { throwIfAborted } from '../../protocol/errors';
import { noFocusError } from '../dialects/dialect';
import type { ShootingOptions } from '../options';
import type { Session } from '../session';
import { parseShutter } from '../settings/units';
import { failedShot } from './collector';
import { shoot, type Shooting, type Shots } from './shooting';

/** What a shot may take beside its exposure: a self-timer and the card, or hardly anything after a failed focus. */
const MARGIN_MS = { usual: 20_000, doubtful: 2000 } as const;
const UNKNOWN_EXPOSURE_MS = 30_000;
/** A camera is asked for news ever more seldom, up to these pauses. */
const POLL_MS = { first: 2, awaited: 50, idle: 250 } as const;
/** A shot that is late by more than this share of the interval waits for the next turn. */
const MOST_LATENESS = 0.25;

/** Gives the time by which the shot must have begun to arrive. */
async function release({ session, lateSignal }: Shooting): Promise<number> {
  return session.step(lateSignal, async (dialect) => {
    const { shutter } = await dialect.controls(['shutter']);
    const margin = MARGIN_MS[(await dialect.release()) ?? 'usual'];
    // Noise reduction takes as long again as the exposure.
    return performance.now() + 2 * (1000 * parseShutter(shutter?.value ?? '') || UNKNOWN_EXPOSURE_MS) + margin;
  });
}

async function* takeShot(shooting: Shooting, number: number, isOnly: boolean): Shots {
  const { session, collector, lateSignal } = shooting;
  const failure = isOnly ? 'The shot failed' : `Shot ${number} failed`;
  let deadline: number;
  try {
    deadline = await release(shooting);
  } catch (error) {
    yield failedShot(number, error, failure);
    return;
  }
  collector.number = number;
  let hasCome = false;
  for (let delay: number = POLL_MS.first; ; delay = Math.min(POLL_MS.awaited, 1.2 * delay)) {
    for await (const shot of collector.collect()) {
      hasCome ||= shot.number === number;
      yield shot;
    }
    if (!collector.isWaiting && (hasCome || performance.now() > deadline)) break;
    await session.rest(delay, lateSignal);
  }
  collector.number = null;
  if (!hasCome) yield failedShot(number, noFocusError('No picture came, perhaps for lack of focus'), failure);
}

/** Asking for news also keeps the camera awake. */
async function* waitUntil({ session, collector }: Shooting, time: number, signal: AbortSignal | undefined): Shots {
  for (let left; (left = time - performance.now()) > 0;) {
    await session.rest(Math.min(left, POLL_MS.idle), signal);
    if (time - performance.now() > POLL_MS.idle) yield* collector.collect();
  }
}

export function capture(session: Session, destination: string, options: ShootingOptions): Shots {
  const { every = 0, count = every > 0 ? Infinity : 1, signal } = options;
  return shoot(session, destination, { ...options, isTethered: false }, async function* (shooting) {
    options.onReady?.();
    // Each time is reckoned from the first, so that delays do not add up.
    const start = performance.now();
    for (let number = 1, turn = 0; number <= count; number++, turn++) {
      const missed = every > 0 ? Math.ceil((performance.now() - start) / every - MOST_LATENESS) - turn : 0;
      if (missed > 0)
        options.onWarning?.(
          `Shot ${number - 1} took longer than the interval, so the next waits for ${counted(missed, 'more turn')}`,
        );
      turn += Math.max(0, missed);
      yield* waitUntil(shooting, start + turn * every, signal);
      throwIfAborted(signal);
      shooting.saver.requireRoom();
      yield* takeShot(shooting, number, count === 1);
    }
    throwIfAborted(signal);
  });
}
