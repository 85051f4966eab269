// A folder device and a local folder, for tests that call the library directly.
import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { openDevice, type Device, type Faults, type TraceRecord, type TransferSummary } from '../../src';
import { readTree, scratchFolder, writeTree } from './files';

type Files = Record<string, string | Uint8Array>;

export class Rig {
  readonly home = scratchFolder();
  readonly phone: string;
  readonly local: string;
  /** The commands of the latest connection. */
  commands: TraceRecord[] = [];

  /** Hears of each command just before the device does. */
  onCommand: (name: string) => unknown = () => undefined;

  constructor(onPhone: Files = {}, local: Files = {}) {
    this.phone = writeTree(scratchFolder(), onPhone);
    this.local = writeTree(scratchFolder(), local);
  }

  async use<Result>(faults: Faults, work: (device: Device) => Promise<Result>) {
    this.commands = [];
    const trace = (record: TraceRecord) =>
      record.type === 'command' && this.commands.push(record) && this.onCommand(record.name);
    const device = await openDevice(`folder:${this.phone}`, { home: this.home, faults, trace });
    try {
      return await work(device);
    } finally {
      await device.close();
    }
  }

  /** Runs `act` once, just before the nth command from now whose name has this ending. */
  before(ending: string, nth: number, act: () => unknown) {
    let seen = 0;
    this.onCommand = (name) => name.endsWith(ending) && ++seen === nth && act();
  }

  sent = (ending: string) => this.commands.filter(({ name }) => name.endsWith(ending)).length;
  onPhone = () => readTree(this.phone);
  onDisk = () => readTree(this.local);
}

export function setTime(root: string, name: string, time: string | number) {
  utimesSync(join(root, name), new Date(time), new Date(time));
}

export const counts = ({ copied, skipped, deleted, failed }: TransferSummary) =>
  [copied, skipped, deleted, failed].map(({ length }) => length);

export const numbered = (count: number, content = (index: number) => `data ${index}`) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`f${index}.jpg`, content(index)]));
