import { join } from 'node:path';
import { importMedia, type Faults, type ImportOptions } from '../../src';
import { readTree } from '../support/files';
import { Rig } from '../support/phone';

export const DAY = '2024/2024-05-31';
export const TAKEN = '2024-05-31T23:29';

/** A phone, like the Pixel unless the faults say otherwise, and the library that it is imported into. */
export class ImportRig extends Rig {
  run = (options: ImportOptions = {}, faults: Faults = {}) =>
    this.use({ like: 'pixel', ...faults }, (device) => importMedia(device, this.local, options));
  filed = (root = this.local) =>
    Object.keys(readTree(root))
      .filter((name) => name !== '.wpd-import.jsonl')
      .sort();
  reads = () => this.sent('RESOURCES_OPEN');
  at = (name: string) => join(this.local, name);
}
