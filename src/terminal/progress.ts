import { count, formatSize } from '../helpers/text';
import type { Progress } from '../transfer/job/options';

const RATE_WINDOW_MS = 5000;
const VERBS: Record<Progress['phase'], string> = {
  planning: 'Comparing',
  copying: 'Copying',
  verifying: 'Verifying',
  deleting: 'Deleting',
};

export function formatDuration(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  if (seconds < 60) return `${(milliseconds / 1000).toFixed(seconds < 10 ? 1 : 0)} s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60 ? `${minutes} min ${seconds % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Turns a transfer's progress into lines, with the rate of the last few seconds. */
export class ProgressMeter {
  #latest: Progress | undefined;
  readonly #samples: { time: number; bytes: number }[] = [];

  readonly #whilePlanning: string | undefined;

  /** `whilePlanning` is shown at first, for work that copies nothing. */
  constructor(whilePlanning?: string) {
    this.#whilePlanning = whilePlanning;
  }

  readonly update = (progress: Progress): void => {
    this.#latest = progress;
  };

  lines(now: number = Date.now()): string[] {
    if (!this.#latest) return [this.#whilePlanning ?? 'Looking at the device'];
    const { phase, path, filesDone, filesTotal, bytesDone, bytesTotal } = this.#latest;
    if (phase === 'planning')
      return [this.#whilePlanning ?? `${VERBS[phase]}: ${count(filesTotal, 'file')} to copy so far`, path];

    this.#samples.push({ time: now, bytes: bytesDone });
    while (now - (this.#samples[0]?.time ?? now) > RATE_WINDOW_MS) this.#samples.shift();
    const [first = { time: now, bytes: bytesDone }] = this.#samples;
    const perMillisecond = (bytesDone - first.bytes) / (now - first.time);
    const parts = [`${filesDone}/${count(filesTotal, 'file')}`, `${formatSize(bytesDone)}/${formatSize(bytesTotal)}`];
    if (perMillisecond > 0) {
      parts.push(
        `${formatSize(1000 * perMillisecond)}/s`,
        `${formatDuration(Math.max(0, bytesTotal - bytesDone) / perMillisecond)} left`,
      );
    }
    return [`${VERBS[phase]} ${parts.join(', ')}`, path];
  }
}
