import { randomBytes } from 'node:crypto';
import { joinPath, type ObjectInfo } from '../operations/objects/description';
import { hasKind, isFatal, quietly, toWpdError, unlessRefused, WpdError } from '../protocol/errors';
import type { Censor } from './censor';
import { expect, lacks, type Subject } from './checks';

/** Where the root takes nothing, as on Android in PTP mode, these are the likeliest to. */
const USUAL_FOLDERS: string[] = ['DCIM', 'Pictures', 'Download', 'Documents', 'Music'];
const FOLDERS_TRIED = 6;

const rank = ({ name }: ObjectInfo): number => USUAL_FOLDERS.indexOf(name) + 1 || USUAL_FOLDERS.length + 1;

/** The one folder that the self-test makes, and removes with all that it holds. */
export class ScratchFolder {
  readonly #name: string = `wpd-self-test-${randomBytes(4).toString('hex')}`;
  readonly #subject: Subject;
  readonly #censor: Censor;
  #folder: ObjectInfo | undefined;

  constructor(subject: Subject, censor: Censor) {
    this.#subject = subject;
    this.#censor = censor;
  }

  async create(): Promise<string> {
    const { device, options } = this.#subject;
    let refusal: unknown;
    for await (const parent of this.#parents()) {
      this.#censor.hide(parent.path, parent.kind === 'storage' ? '/STORAGE' : '/STORAGE/FOLDER');
      try {
        this.#folder = await device.mkdirIn(parent, this.#name, options);
        return parent.kind === 'storage' ? '' : 'The root takes none, but a folder in it does';
      } catch (error) {
        // It may have been made all the same.
        if (hasKind(error, 'cancelled')) await quietly(device.remove(joinPath(parent.path, this.#name)));
        if (isFatal(error) || hasKind(error, 'unsupported')) throw error;
        refusal ??= error;
      }
    }
    throw refusal ? toWpdError(refusal) : lacks('No storage can be written');
  }

  path(name: string): string {
    return joinPath(this.#made.path, name);
  }

  async entries(): Promise<ObjectInfo[]> {
    return (await this.#subject.device.children(this.#made, this.#subject.options)).entries;
  }

  /** Runs after Ctrl-C too. */
  async remove(): Promise<void> {
    const { device } = this.#subject;
    try {
      await device.remove(this.#made, { recursive: true });
      expect(!(await unlessRefused(device.stat(this.#made.path))), 'It is still listed');
    } catch (error) {
      const { kind, message, code } = toWpdError(error);
      const left = `The folder ${this.#name} is left for you to delete: ${message}`;
      throw new WpdError(kind === 'unsupported' ? 'failed' : kind, left, { code, cause: error });
    }
  }

  get #made(): ObjectInfo {
    return this.#folder as ObjectInfo;
  }

  async *#parents(): AsyncGenerator<ObjectInfo> {
    const { device, options } = this.#subject;
    const storages = await device.storages(options);
    for (const { path } of storages) this.#censor.hide(path, '/STORAGE');
    if (storages.length === 0) await device.list('/', options).next();
    if (device.readOnly) throw lacks('The device is open read-only');
    if (!(await device.supports('WPD_COMMAND_OBJECT_MANAGEMENT_DELETE_OBJECTS', options)))
      throw lacks('The device cannot delete, so nothing is written to it');
    for (const { id } of storages.filter(({ readOnly }) => !readOnly)) {
      const root = await device.stat(`id:${id}`, options);
      yield root;
      const folders = (await device.children(root, options)).entries.filter(({ kind }) => kind === 'folder');
      yield* folders.sort((one, other) => rank(one) - rank(other)).slice(0, FOLDERS_TRIED);
    }
  }
}
