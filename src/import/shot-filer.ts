// Files shots one by one as a camera takes them, under import's layout and in its record.
import { rmSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Device } from '../api/device';
import { mediaKindOf } from '../files/names/media-kinds';
import { requireOffDevice } from '../files/proof/independent-copy';
import { attempt } from '../helpers/attempt';
import { wallText } from '../helpers/wall-clock';
import { locally } from '../host/file-errors';
import { childPath, flushToDisk } from '../host/files';
import { ROOT, type ObjectInfo } from '../operations/objects/description';
import { unlessRefused } from '../protocol/errors';
import { asString } from '../protocol/values';
import { Job } from '../transfer/job/job';
import { digestOfFile } from './contents/digest';
import { pathBelowRoot } from './contents/known-files';
import { Dating } from './dating';
import { ImportHistory, serialOf } from './history';
import { fileShot, type Naming } from './library/filing';
import { Inbox, type InboxFile } from './library/inbox';
import { Layout } from './library/layout';
import { flushFoldersAbove, Library } from './library/library';
import { ShotSuffixes } from './library/shot-suffixes';
import { lastNumber } from './numbering';
import type { ImportOptions } from './options';
import { ImportRecord, shiftedWall } from './record';
import { inOrderOfDating, type MediaFile } from './shots';

export interface ArrivedFile extends InboxFile {
  /** Where it lies on the card. Without it, this is the only copy, and is flushed to disk under its new name too. */
  onCard?: Pick<ObjectInfo, 'id' | 'path' | 'modified'>;
}

export interface FiledShot {
  date: string | null;
  files: { arrived: ArrivedFile; to: string; isNew: boolean }[];
}

type Item = MediaFile & { arrived: ArrivedFile; size: number; data: string };

function itemOf(arrived: ArrivedFile): Item {
  const { name, entry, onCard } = arrived;
  const { id, path, modified } = onCard ?? { id: '', path: `/${name}`, modified: entry.modified };
  const object: ObjectInfo = { id, parentId: '', name, path, kind: 'file', size: entry.size, modified };
  return { arrived, object, kind: mediaKindOf(name) ?? 'other', size: entry.size, data: entry.path };
}

export class ShotFiler {
  readonly library: Library;
  readonly inbox: Inbox;
  /** The number by which the record knows the camera. */
  readonly serial: string;
  readonly #job: Job = new Job({});
  readonly #naming: Naming;
  readonly #record: ImportRecord;
  readonly #history: ImportHistory;
  #seq: number | undefined;
  #day: string | undefined;

  private constructor(library: Library, naming: Naming, serial: string, key: string) {
    this.library = library;
    this.inbox = new Inbox(childPath(library.root, `.wpd1-shots-${key}`));
    this.serial = serial;
    this.#naming = naming;
    this.#record = new ImportRecord(library.root);
    this.#history = new ImportHistory(serial, [], undefined);
  }

  static async open(
    device: Device,
    destination: string,
    options: Pick<ImportOptions, 'layout' | 'signal'>,
  ): Promise<ShotFiler> {
    const [layout, library, tree] = [new Layout(options.layout), new Library(destination), device.tree()];
    requireOffDevice(tree, library.root);
    const keys = ['WPD_DEVICE_MODEL', 'WPD_DEVICE_SERIAL_NUMBER'] as const;
    const values = (await unlessRefused(device.getProperties(ROOT, { keys, signal: options.signal }))) ?? {};
    const { info } = device;
    const model = asString(values.WPD_DEVICE_MODEL) || info.description || 'unknown';
    library.make();
    return new ShotFiler(
      library,
      { layout, suffixes: new ShotSuffixes(), device: info.name, model },
      serialOf(info, values),
      tree.state.key,
    );
  }

  /** It takes no signal, since a shot that has arrived is filed after Ctrl-C too. */
  async file(arrived: ArrivedFile[]): Promise<FiledShot> {
    const { library } = this;
    const items = inOrderOfDating(arrived.map(itemOf)) as Item[];
    const date = await new Dating().dateOf(items);
    const wall = shiftedWall(date);
    const taken = wall === undefined ? null : wallText(wall);
    this.#enterDay(taken?.slice(0, 10));
    const seq = this.#naming.layout.usesSeq(date.wall !== undefined) ? await this.#nextNumber() : undefined;
    const facts = { ...date, seq, lead: items[0] as Item };
    const filed = [];
    for await (const [{ file }, target, number] of fileShot(this.#job, library, this.#naming, facts, items))
      filed.push({ file, target, number });
    for (const { file, target, number } of filed) {
      if (!file.arrived.onCard) this.#flush(target.path);
      // It is still there if the library had it already, or lies on another disk.
      attempt(() => rmSync(file.data, { force: true }));
      const [digest, to] = [
        await digestOfFile(target.path, {}),
        pathBelowRoot({ path: target.path, root: library.root }),
      ];
      const modified = file.object.modified ? undefined : file.arrived.entry.modified.getTime();
      const entry = this.#history.newEntry(file.object, {
        digest,
        to,
        shot: { ...date, seq, number },
        size: file.size,
        modified,
      });
      this.#record.append(entry ? [entry] : []);
    }
    return {
      date: taken,
      files: filed.map(({ file, target }) => ({ arrived: file.arrived, to: target.path, isNew: !target.isThere })),
    };
  }

  /** A time-lapse may run for months, and needs no index of the folders that it has left behind. */
  #enterDay(day: string | undefined): void {
    if (day === this.#day) return;
    this.#day = day;
    this.library.forgetListings();
    this.#naming.suffixes = new ShotSuffixes();
  }

  async #nextNumber(): Promise<number> {
    this.#seq ??= await lastNumber({
      job: this.#job,
      record: this.#record,
      library: this.library,
      naming: this.#naming,
    });
    return ++this.#seq;
  }

  #flush(path: string): void {
    locally(`Cannot flush ${path}`, () => {
      flushToDisk(path, 'file');
      flushToDisk(dirname(path), 'folder');
    });
    flushFoldersAbove(path, this.library.root);
  }
}
