// What the self-test's checks share. A check throws if it fails, and may give a remark for the report.
import type { Device } from '../api/device';
import type { ObjectInfo } from '../operations/objects/description';
import type { Cancellable } from '../protocol/driver';
import { WpdError } from '../protocol/errors';

export const MIB: number = 1024 * 1024;

export interface Subject {
  device: Device;
  options: Cancellable;
}

/** A file on the device, and what it holds. */
export interface Sample {
  file: ObjectInfo;
  data: Buffer;
}

export function expect(condition: unknown, otherwise: string): asserts condition {
  if (!condition) throw new WpdError('failed', otherwise);
}

/** What a device lacks is no failure. */
export function lacks(remark: string): WpdError {
  return new WpdError('unsupported', remark);
}

/** No stretch of it is like another, so data from a wrong offset shows. */
export function testData(size: number): Buffer {
  const words = new Uint32Array(Math.ceil(size / 4));
  for (let index = 0, word = 0; index < words.length; index++) words[index] = word = (word + 0x61c88647) | 0;
  return Buffer.from(words.buffer, 0, size);
}
