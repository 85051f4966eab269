// Takes a camera's files into the library, so that at no moment a shot is in neither place.
import { basename, join } from 'node:path';
import { LocalEntry } from '../../files/local/entries';
import { LocalSource } from '../../files/local/local-source';
import { BytesSource } from '../../files/plain-sources';
import { proveCopy } from '../../files/proof/prove-copy';
import { requireDeletable } from '../../files/proof/require-deletable';
import { verifyCopy } from '../../files/reading';
import { retrying } from '../../helpers/retry';
import { Inbox, type InboxFile } from '../../import/library/inbox';
import type { ArrivedFile, FiledShot, ShotFiler } from '../../import/shot-filer';
import { explain, isFatal, toWpdError, WpdError } from '../../protocol/errors';
import { requireSpace } from '../../transfer/plan/space';
import type { CameraFile, CardFile, MemoryFile } from '../link/camera-files';
import type { CameraShot } from '../options';
import type { Session } from '../session';

const LEAST_ROOM: number = 1 << 20;

function shotOf({ date, files }: FiledShot, number: number | null): CameraShot {
  return {
    number,
    date,
    files: files.map(({ arrived: { name, entry, onCard }, to }) => ({
      name,
      to,
      size: entry.size,
      onCard: onCard !== undefined,
    })),
  };
}

export class Saver {
  /** Why the library takes no more. It ends the shooting, once the camera's memory has been emptied. */
  failure: WpdError | undefined;
  readonly #session: Session;
  readonly #filer: ShotFiler;
  readonly #move: boolean;
  /** In the data folder, for a shot that has no other copy and does not fit into the library. */
  readonly #spare: Inbox;
  #lastShotBytes = 0;

  constructor(session: Session, filer: ShotFiler, move: boolean) {
    this.#session = session;
    this.#filer = filer;
    this.#move = move;
    this.#spare = new Inbox(join(session.folder, 'shots'));
  }

  /** Asked before the shutter is pressed. */
  requireRoom(): void {
    this.#filer.library.requirePresent();
    requireSpace(LEAST_ROOM + this.#lastShotBytes, this.#filer.inbox.room);
  }

  /** What an earlier run had fetched and could not file, in the order in which it came. */
  async leftovers(): Promise<InboxFile[]> {
    const files = [...(await this.#filer.inbox.leftovers()), ...(await this.#spare.leftovers())];
    return files.sort((a, b) => a.entry.name.localeCompare(b.entry.name, 'en', { numeric: true }));
  }

  /** Undefined for a file that went to the spare folder. */
  fetch(file: CameraFile, signal: AbortSignal | undefined): Promise<ArrivedFile | undefined> {
    return file.place === 'card' ? this.#copy(file, signal) : this.#takeOver(file, signal);
  }

  async file(arrived: ArrivedFile[], number: number | null, signal: AbortSignal | undefined): Promise<CameraShot> {
    this.#lastShotBytes = arrived.reduce((sum, { entry }) => sum + entry.size, 0);
    const filed = await this.#filer.file(arrived);
    const shot = shotOf(filed, number);
    if (this.#move)
      await this.#deleteFromCard(filed, shot, signal).catch((error: unknown) => (shot.error = toWpdError(error)));
    return shot;
  }

  /** For a shot that is not whole, of which nothing may be deleted from the card. */
  async fileOnly(arrived: ArrivedFile[], number: number | null): Promise<CameraShot> {
    return shotOf(await this.#filer.file(arrived), number);
  }

  close(): void {
    this.#filer.inbox.close();
    this.#spare.close();
  }

  async #copy(file: CardFile, signal: AbortSignal | undefined): Promise<ArrivedFile> {
    const { library, inbox } = this.#filer;
    library.requirePresent();
    requireSpace(file.size ?? 0, inbox.room);
    const { id, path, modified } = file;
    return { ...(await inbox.put(file.name, file.source(signal), false)), onCard: { id, path, modified } };
  }

  /** The camera is told to drop the file only when it is flushed to a disk. */
  async #takeOver(file: MemoryFile, signal: AbortSignal | undefined): Promise<ArrivedFile | undefined> {
    const { library, inbox } = this.#filer;
    const { name, size, modified } = file;
    // Some cameras drop a file as they send it, so it is not asked for without a place to put it.
    requireSpace(size ?? 0, Math.max(inbox.room, this.#spare.room));
    const data = await this.#session.step(signal, () => file.read());
    const source = new BytesSource(data, modified);
    const put = async (): Promise<InboxFile> => {
      library.requirePresent();
      return inbox.put(name, source, true);
    };
    const arrived = await put().catch((error: unknown) => this.#rescue(name, source, toWpdError(error)));
    if (data.length < (size ?? 0)) {
      // What came is kept, and the camera keeps its own.
      throw new WpdError('limit', `The camera sent only ${data.length} of the ${size} bytes of ${name}`, {
        advice: 'Try again, with another cable if it keeps happening.',
      });
    }
    await this.#session.step(signal, () => retrying(signal, () => file.drop()));
    return arrived;
  }

  async #rescue(name: string, source: BytesSource, { kind, message, code }: WpdError): Promise<undefined> {
    await this.#spare.put(name, source, true);
    const advice = `The shot is safe in ${this.#spare.path}, and is filed when this camera next shoots.`;
    this.failure ??= new WpdError(kind, message, { code, advice });
  }

  /** For a camera that can only shoot onto its card. All of a shot's copies are proved before any file is deleted. */
  async #deleteFromCard({ files }: FiledShot, shot: CameraShot, signal: AbortSignal | undefined): Promise<void> {
    const { device } = this.#session;
    const tree = device.tree({ signal });
    const proved = [];
    try {
      for (const [index, { arrived, to, isNew }] of files.entries()) {
        if (!arrived.onCard) continue;
        const original = await device.stat(`id:${arrived.onCard.id}`, { signal });
        const file = new LocalEntry(basename(to), to, 'file');
        await verifyCopy(tree.read(original), new LocalSource(file), signal);
        await proveCopy(tree, original, { file, root: this.#filer.library.root, isNew });
        if (files.length > 1) await requireDeletable(tree, original);
        proved.push({ original, reported: shot.files[index] });
      }
      for (const { original, reported } of proved) {
        await tree.remove(original);
        if (reported) reported.onCard = false;
      }
    } catch (error) {
      throw isFatal(error) ? error : explain(error, 'The shot stays on the card');
    }
  }
}
