// Streams the frames of a camera's live view.
import { pause, yieldToEventLoop } from '../helpers/timing';
import { WpdError } from '../protocol/errors';
import type { Session } from './session';

/** A mirror must go up first, and a long exposure is not waited for here: it holds the session's turn. */
const PATIENCE_MS = 10_000;
const RETRY_MS = 10;

/** The live view is on for as long as anyone watches it. */
const viewers: WeakMap<Session, number> = new WeakMap();

export async function* frames(session: Session, signal: AbortSignal | undefined): AsyncGenerator<Buffer, void> {
  const { liveView } = session.dialect;
  if (!liveView) throw new WpdError('unsupported', `${session.device.info.name} sends no live view to a computer`);
  const count = (change: number): number | undefined =>
    viewers.set(session, (viewers.get(session) ?? 0) + change).get(session);
  count(+1);
  try {
    await session.step(signal, () => liveView.start());
    for (let waited = 0; waited < PATIENCE_MS;) {
      // A virtual camera answers at once, and would keep timers and Ctrl-C waiting.
      await yieldToEventLoop();
      const frame = await session.step(signal, () => liveView.frame());
      waited = frame ? 0 : waited + RETRY_MS;
      if (frame) yield frame;
      else await pause(RETRY_MS, signal);
    }
    throw new WpdError('failed', 'The camera sends no picture of its live view', {
      advice: 'Switch live view on in its menu, and take the cap off its lens.',
    });
  } finally {
    if (count(-1) === 0) await session.undo('live-view');
  }
}
