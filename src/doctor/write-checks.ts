// The checks that write, all within the scratch folder.
import { finished } from 'node:stream/promises';
import { fold } from '../helpers/text';
import type { ObjectInfo } from '../operations/objects/description';
import { hasKind, quietly, toWpdError, unlessRefused } from '../protocol/errors';
import { expect, lacks, MIB, testData, type Sample, type Subject } from './checks';
import { readWhole } from './read-checks';
import type { ScratchFolder } from './scratch-folder';

/** More than a phone reads before it opens the file. */
const FILE_BYTES = 300_000;
/** Far enough from its end, after the first chunk, for the USB driver to cancel it and not read on. */
const LARGE_BYTES: number = 12 * MIB;
const ACCENTED = 'Café Über.bin';
const DOUBTFUL_NAMES: [description: string, name: string][] = [
  ['A name with a colon', 'a:b.bin'],
  ['A name of 270 bytes', '日'.repeat(90)],
];
/** One in winter and one in summer, in this computer's zone. */
const DATES: Date[] = [new Date(2021, 0, 15, 12, 34, 56), new Date(2021, 6, 15, 12, 34, 56)];
/** In milliseconds. FAT keeps even seconds only. */
const TIME = { tolerance: 2000, minute: 60_000, zones: 27 * 3_600_000 } as const;

export class WriteChecks {
  readonly #subject: Subject;
  readonly #folder: ScratchFolder;
  readonly #data: Buffer = testData(FILE_BYTES);
  #name: string = 'test.bin';

  constructor(subject: Subject, folder: ScratchFolder) {
    this.#subject = subject;
    this.#folder = folder;
  }

  async create(): Promise<void> {
    await this.#write(this.#name, this.#data);
  }

  async list(): Promise<void> {
    const entries = await this.#folder.entries();
    expect(entries.length === 1, `The scratch folder lists ${entries.length} objects, not 1`);
    const { size } = await this.#listed(this.#name);
    expect(size === FILE_BYTES, `It lists ${size} bytes of ${FILE_BYTES}`);
  }

  /** The first file. */
  async sample(): Promise<Sample> {
    return { file: await this.#listed(this.#name), data: this.#data };
  }

  async rename(): Promise<void> {
    await this.#move(this.#name, 'renamed.bin');
    this.#name = 'renamed.bin';
    await this.#listed(this.#name);
  }

  /** As a transfer does it, with no pause for the phone to forget the name. */
  async replace(): Promise<void> {
    const data = this.#data.subarray(1);
    await this.#write('replaced.bin', this.#data);
    await this.#move('replaced.bin', 'aside.bin');
    await this.#write('replaced.bin', data);
    await this.#subject.device.remove(await this.#listed('aside.bin'), this.#subject.options);
    await readWhole(this.#subject, { file: await this.#listed('replaced.bin'), data });
  }

  async accent(): Promise<string> {
    await this.#write(ACCENTED, this.#data).catch((error: unknown) => {
      throw hasKind(error, 'invalid') ? lacks(toWpdError(error).message) : error;
    });
    const file = await this.#listed(ACCENTED);
    await readWhole(this.#subject, { file, data: this.#data });
    return file.name === ACCENTED ? '' : `It is kept as ${encodeURI(file.name)}`;
  }

  async dates(): Promise<void> {
    const errors: number[] = [];
    for (const [index, date] of DATES.entries()) {
      await this.#write(`date-${index}.bin`, this.#data.subarray(0, 100), date);
      const { modified } = await this.#listed(`date-${index}.bin`);
      if (!modified) throw lacks('The device lists no date');
      errors.push(modified.getTime() - date.getTime());
    }
    if (errors.some((error) => Math.abs(error) > TIME.zones)) throw lacks('It stamps uploads with its own time');
    const [january, july] = errors.map((error) => Math.round(error / TIME.minute));
    expect(
      errors.every((error) => Math.abs(error) <= TIME.tolerance),
      `A date in January comes back ${january} minutes off, and one in July ${july}`,
    );
  }

  /** Each name must be kept as it is, or refused with nothing left of it, and the device must carry on. */
  async refusedUpload(): Promise<string> {
    const remarks: string[] = [];
    for (const [description, name] of DOUBTFUL_NAMES) {
      const before = (await this.#folder.entries()).length;
      const file = await unlessRefused(this.#write(name, this.#data));
      if (file) await this.#listed(name);
      else expect((await this.#folder.entries()).length === before, `${description} is refused, yet leaves a file`);
      remarks.push(`${description} is ${file ? 'taken' : 'refused'}`);
    }
    await this.#roundTrip('after-refusal.bin', this.#data);
    return remarks.join('. ');
  }

  async createLarge(): Promise<Sample> {
    const data = testData(LARGE_BYTES);
    await this.#write('large.bin', data).catch((error: unknown) => {
      throw hasKind(error, 'full') ? lacks('The storage has no room for it') : error;
    });
    return { file: await this.#listed('large.bin'), data };
  }

  async cancelUpload(): Promise<void> {
    const { device, options } = this.#subject;
    const stream = device.createWriteStream(this.#folder.path('cancelled.bin'), { ...options, size: LARGE_BYTES });
    const ended = finished(stream);
    const written = new Promise<unknown>((resolve) => stream.write(testData(LARGE_BYTES / 4), resolve));
    const failure = await Promise.race([written, ended.catch((error: unknown) => error)]);
    stream.destroy();
    await quietly(ended);
    if (hasKind(failure, 'full')) throw lacks('The storage has no room for it');
    if (failure) throw toWpdError(failure);
    // The next file comes first, which gives the device time to notice that the other is gone.
    await this.#roundTrip('after-cancel.bin', this.#data);
    // It may have travelled under a temporary name, which ends as its own does.
    const stays = (await this.#folder.entries()).some(({ name }) => fold(name).endsWith('cancelled.bin'));
    expect(!stays, 'A part of the file stays on the device');
  }

  #write(name: string, data: Buffer, modified?: Date): Promise<ObjectInfo> {
    return this.#subject.device.writeFile(this.#folder.path(name), data, { ...this.#subject.options, modified });
  }

  async #roundTrip(name: string, data: Buffer): Promise<void> {
    await readWhole(this.#subject, { file: await this.#write(name, data), data });
  }

  async #move(from: string, to: string): Promise<void> {
    await this.#subject.device.move(await this.#listed(from), this.#folder.path(to), {
      ...this.#subject.options,
      nativeOnly: true,
    });
  }

  async #find(name: string): Promise<ObjectInfo | undefined> {
    return (await this.#folder.entries()).find((entry) => fold(entry.name) === fold(name));
  }

  async #listed(name: string): Promise<ObjectInfo> {
    const file = await this.#find(name);
    expect(file, `The scratch folder does not list ${name}`);
    return file;
  }
}
