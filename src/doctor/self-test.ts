// A round trip inside one new scratch folder. Its report names nothing of the user's.
import type { Device } from '../api/device';
import { joinPath, type ObjectInfo } from '../api/objects/description';
import { pause } from '../helpers/timing';
import type { Cancellable } from '../protocol/driver';
import { hasKind, isFatal, quietly, toWpdError, unlessRefused, WpdError } from '../protocol/errors';
import { formatHresult } from '../protocol/hresults';
import { shortHash } from '../stored/short-hash';

const FILE_BYTES: number = 300_000;
const SEEK_TO: number = 200_001;
const EVENT_WAIT_MS: number = 1500;

interface StepResult {
  step: string;
  status: 'passed' | 'failed' | 'unsupported' | 'skipped';
  detail: string;
  milliseconds: number;
}

function expect(condition: boolean, otherwise: string): void {
  if (!condition) throw new WpdError('failed', otherwise);
}

class RoundTrip {
  readonly #device: Device;
  readonly #options: Cancellable;
  readonly #data: Buffer = Buffer.from(
    Array.from({ length: FILE_BYTES }, (_, index) => (index * 31 + (index >> 8)) & 255),
  );
  readonly #name: string = `wpd-self-test-${shortHash(`${Date.now()} ${process.pid}`).slice(0, 8)}`;
  events: number = 0;
  folder: ObjectInfo | undefined;

  constructor(device: Device, options: Cancellable) {
    this.#device = device;
    this.#options = options;
  }

  async createFolder(): Promise<void> {
    const storages = await this.#device.storages(this.#options);
    if (storages.length === 0) await this.#device.list('/', this.#options).next();
    const storage = storages.find(({ readOnly }) => !readOnly);
    if (!storage) throw new WpdError('unsupported', 'No storage can be written');
    this.folder = await this.#device.mkdir(joinPath(storage.path, this.#name), this.#options);
  }

  async create(): Promise<void> {
    await this.#device.writeFile(this.#path('test.bin'), this.#data, this.#options);
  }

  async list(): Promise<void> {
    const { name, size } = await this.#file();
    expect(name === 'test.bin' && size === FILE_BYTES, `It lists ${size} bytes of ${FILE_BYTES}, or another name`);
  }

  async read(): Promise<void> {
    expect(
      (await this.#device.readFile(await this.#file(), this.#options)).equals(this.#data),
      'The data came back different',
    );
  }

  async rename(): Promise<void> {
    await this.#device.move(await this.#file(), this.#path('renamed.bin'), this.#options);
    expect((await this.#file()).name === 'renamed.bin', 'The file kept its old name');
  }

  async seek(): Promise<void> {
    const options = { ...this.#options, start: SEEK_TO, mustSeek: true };
    const rest = await this.#device.readFile(await this.#file(), options).catch((error: unknown) => {
      throw hasKind(error, 'unsupported')
        ? new WpdError('unsupported', 'Interrupted downloads will start over')
        : error;
    });
    expect(this.#data.subarray(SEEK_TO).equals(rest), 'The data after a seek is wrong');
  }

  async awaitEvents(): Promise<void> {
    for (let waited = 0; this.events === 0 && waited < EVENT_WAIT_MS; waited += 100)
      await pause(100, this.#options.signal);
    if (this.events === 0)
      throw new WpdError('unsupported', "None came; many devices raise none for a computer's own changes");
  }

  /** Runs after Ctrl-C too. */
  async delete(): Promise<void> {
    await this.#device.remove(this.folder ?? [], { recursive: true });
    expect(!(await unlessRefused(this.#device.stat(this.folder?.path ?? ''))), 'The scratch folder is still there');
  }

  #path(name: string): string {
    return joinPath(this.folder?.path ?? '', name);
  }

  async #file(): Promise<ObjectInfo> {
    const { entries } = await this.#device.children(this.folder as ObjectInfo, this.#options);
    expect(entries.length === 1, `The scratch folder lists ${entries.length} objects, not 1`);
    return entries[0] as ObjectInfo;
  }
}

export async function selfTest(device: Device, options: Cancellable): Promise<StepResult[]> {
  const trip = new RoundTrip(device, options);
  const results: StepResult[] = [];
  let stopped = false;
  const run = async (step: string, ready: boolean, work: () => Promise<void>): Promise<boolean> => {
    const start = Date.now();
    let outcome: Pick<StepResult, 'status' | 'detail'> = { status: ready ? 'passed' : 'skipped', detail: '' };
    try {
      if (ready) await work();
    } catch (error) {
      const { message, code } = toWpdError(error);
      // A storage's label can be the owner's own.
      const detail = message.replace(/\/[^/]+\/(?=wpd-self-test-)/g, '/STORAGE/');
      outcome = hasKind(error, 'unsupported')
        ? { status: 'unsupported', detail }
        : { status: 'failed', detail: `${detail} (hr = ${formatHresult(code)})` };
      stopped ||= isFatal(error);
    }
    results.push({ step, ...outcome, milliseconds: Date.now() - start });
    return outcome.status === 'passed';
  };

  const unsubscribe = await unlessRefused(device.subscribe(() => trip.events++));
  const hasFolder = await run('create a folder', true, () => trip.createFolder());
  const hasFile = await run('create a file', hasFolder && !stopped, () => trip.create());
  for (const step of ['list', 'read', 'rename', 'seek'] as const)
    await run(step, hasFile && !stopped, () => trip[step]());
  await run('events', hasFile && !stopped, () => trip.awaitEvents());
  await run('delete', hasFolder, () => trip.delete());
  if (unsubscribe) await quietly(unsubscribe());
  return results;
}
