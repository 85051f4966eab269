// Gathers the files that a camera announces into shots.
import { mediaKindOf } from '../../files/names/media-kinds';
import type { ArrivedFile } from '../../import/shot-filer';
import { shotKeyOf } from '../../import/shots';
import { explain, hasKind, isFatal } from '../../protocol/errors';
import type { CameraFile } from '../link/camera-files';
import type { CameraShot } from '../options';
import type { Session } from '../session';
import type { Saver } from './saver';

/** How long a shot waits for another file: one that its format promises, or one that might come. */
const WAIT_MS = { promised: 10_000, possible: 1500 } as const;

interface OpenShot {
  key: string;
  number: number | null;
  files: ArrivedFile[];
  /** Undefined where the format does not tell. */
  expected: number | undefined;
  /** When it is filed at the latest. */
  due: number;
}

/** Whether the shooting cannot go on, as opposed to one shot's having failed. */
export const endsShooting = (error: unknown): boolean => isFatal(error) || hasKind(error, 'full', 'local', 'limit');

export function failedShot(number: number | null, error: unknown, action: string): CameraShot {
  if (endsShooting(error)) throw error;
  return { number, date: null, files: [], error: explain(error, action) };
}

export class Collector {
  /** What the shots that begin now are numbered. */
  number: number | null = null;
  readonly #session: Session;
  readonly #saver: Saver;
  readonly #signal: AbortSignal | undefined;
  readonly #open: Set<OpenShot> = new Set();

  constructor(session: Session, saver: Saver, signal: AbortSignal | undefined) {
    this.#session = session;
    this.#saver = saver;
    this.#signal = signal;
  }

  /** Whether a shot has begun to arrive. */
  get isWaiting(): boolean {
    return this.#open.size > 0;
  }

  /** Fetches all that the camera has now, and yields each shot once it is whole and filed. */
  async *collect(): AsyncGenerator<CameraShot, void> {
    for (let item; (item = await this.#session.step(this.#signal, (dialect) => dialect.next()));) {
      if (item === 'complete') for (const shot of this.#open) shot.expected ??= 0;
      else yield* await this.#fetch(item);
      yield* this.#fileEach(({ files, expected = Infinity }) => files.length >= expected);
    }
    if (this.#saver.failure) throw this.#saver.failure;
    yield* this.#fileEach(({ due }) => due < performance.now());
  }

  /** Files what an earlier run has left, on a disk or in the camera. A part of a shot must not join the next one. */
  async *recover(): AsyncGenerator<CameraShot, void> {
    for (const file of await this.#saver.leftovers()) await this.#add(file);
    yield* this.collect();
    yield* this.#fileEach(() => true);
  }

  /** Files what has arrived of the shots that are not whole. What fails waits in the inbox for the next run. */
  async finish(): Promise<CameraShot[]> {
    const filed: CameraShot[] = [];
    for (const { files, number } of this.#open) {
      const shot = await this.#saver.fileOnly(files, number).catch(() => undefined);
      if (shot) filed.push({ ...shot, partial: true });
    }
    this.#open.clear();
    return filed;
  }

  async #fetch(file: CameraFile): Promise<CameraShot[]> {
    let arrived: ArrivedFile | undefined;
    try {
      arrived = await this.#saver.fetch(file, this.#signal);
    } catch (error) {
      // A file in memory would come again at once, and hides those behind it.
      if (file.place === 'memory') throw explain(error, `Cannot fetch ${file.name} from the camera's memory`);
      return [failedShot(this.number, error, `Cannot fetch ${file.name}, which is on the card`)];
    }
    if (arrived) await this.#add(arrived);
    return [];
  }

  /** A Nikon gives all shots in its memory one name, so a file whose own name has come before begins another shot. */
  async #add(file: ArrivedFile): Promise<void> {
    const key = shotKeyOf(file.name);
    const found = [...this.#open].find(
      (each) => each.key === key && !each.files.some(({ name }) => name === file.name),
    );
    const shot = found ?? { key, number: this.number, files: [], expected: undefined, due: 0 };
    shot.files.push(file);
    this.#open.add(shot);
    if (!found) shot.expected = mediaKindOf(file.name) === 'video' ? 1 : await this.#filesPerShot();
    shot.due = performance.now() + (shot.expected ? WAIT_MS.promised : WAIT_MS.possible);
  }

  async #filesPerShot(): Promise<number | undefined> {
    const { format } = await this.#session.step(this.#signal, (dialect) => dialect.controls(['format']));
    return format && /raw|jpeg|heif|tiff/.test(format.value) ? format.value.split('+').length : undefined;
  }

  async *#fileEach(isReady: (shot: OpenShot) => boolean): AsyncGenerator<CameraShot, void> {
    for (const shot of [...this.#open].filter(isReady)) {
      this.#open.delete(shot);
      yield await this.#saver.file(shot.files, shot.number, this.#signal);
    }
  }
}
