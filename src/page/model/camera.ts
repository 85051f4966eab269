// Keeps asking the camera for its frames and its settings. A hidden tab asks for nothing, so the server lets it go.
import type { CameraView } from '../../serve/app/messages';
import { act, messageOf, request, RequestError, urlOf } from './requests';
import { tell } from './store';

/** No camera sends more than 30 frames a second, and the virtual one would take all the processor. */
const FRAME_MS = 33;
/** The photographer may turn a dial on the camera. */
const SETTINGS_MS = 1000;
const RETRY_MS = 1000;

type OnProblem = (problem: string | undefined) => void;

/** Gives the function that stops it. */
function repeat(everyMs: number, onProblem: OnProblem, work: (signal: AbortSignal) => Promise<void>): () => void {
  const stop = new AbortController();
  const run = async (): Promise<void> => {
    while (!stop.signal.aborted) {
      let next = performance.now() + everyMs;
      try {
        if (!document.hidden) await work(stop.signal).then(() => onProblem(undefined));
      } catch (error) {
        // The notice speaks for a server that is away.
        if (!stop.signal.aborted && !(error instanceof RequestError && error.status === 0)) onProblem(messageOf(error));
        next = performance.now() + RETRY_MS;
      }
      await new Promise((resolve) => setTimeout(resolve, next - performance.now()));
    }
  };
  void run();
  return () => stop.abort();
}

export function showFrames(canvas: HTMLCanvasElement, onProblem: OnProblem): () => void {
  return repeat(FRAME_MS, onProblem, async (signal) => {
    const frame = await createImageBitmap(await (await request(urlOf([], { frame: '' }), { signal })).blob());
    if (canvas.width !== frame.width || canvas.height !== frame.height)
      Object.assign(canvas, { width: frame.width, height: frame.height });
    canvas.getContext('2d')?.drawImage(frame, 0, 0);
    frame.close();
  });
}

export function followSettings(
  show: (camera: CameraView) => void,
  onProblem: OnProblem,
): { stop: () => void; change: (name: string, value: string) => void } {
  let shown: CameraView | undefined;
  let changes = 0;
  let changing: Promise<unknown> = Promise.resolve();
  // An answer from before the latest change would put the old value back for a moment.
  const ask = async (body: object, signal?: AbortSignal, since: number = changes): Promise<void> => {
    const camera = await act<CameraView>('camera', body, signal);
    if (since === changes) show((shown = camera));
  };
  const stop = repeat(SETTINGS_MS, onProblem, async (signal) => {
    const since = changes;
    await changing;
    await ask({}, signal, since);
  });
  const change = (name: string, value: string): void => {
    const [setting, since] = [shown?.settings[name], ++changes];
    if (shown && setting) show((shown = { ...shown, settings: { ...shown.settings, [name]: { ...setting, value } } }));
    changing = changing
      .then(() => ask({ changes: { [name]: value } }, undefined, since))
      .catch((error: unknown) => tell(messageOf(error)));
  };
  return { stop, change };
}
