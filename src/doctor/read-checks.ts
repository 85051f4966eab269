// The checks that only read, and so suit a camera too.
import type { ObjectInfo } from '../operations/objects/description';
import { hasKind } from '../protocol/errors';
import { expect, lacks, MIB, type Sample, type Subject } from './checks';

/** Some cameras refuse to send more than 40 MB whole. A file of this size still fits in memory. */
const LARGEST_SAMPLE: number = 64 * MIB;
const SMALLEST_SAMPLE = 1024;
const OBJECTS_SEARCHED = 500;
/** With its header, a last part of this length fills a USB packet, which hangs some phones. */
const AWKWARD = { packet: 512, remainder: 500 } as const;

/** The largest suitable file among the first that the device lists. */
export async function findFile({ device, options }: Subject): Promise<ObjectInfo> {
  let largest: ObjectInfo | undefined;
  let searched = 0;
  for await (const object of device.walk('/', { ...options, onProblem: () => undefined })) {
    const size = object.kind === 'file' ? (object.size ?? 0) : 0;
    if (size > (largest?.size ?? SMALLEST_SAMPLE) && size <= LARGEST_SAMPLE) largest = object;
    if (++searched === OBJECTS_SEARCHED) break;
  }
  if (!largest) throw lacks('The device holds no file to try reading');
  return largest;
}

export async function readWhole({ device, options }: Subject, { file, data }: Sample): Promise<void> {
  expect((await device.readFile(file, options)).equals(data), 'The data came back different');
}

export async function readFrom({ device, options }: Subject, { file, data }: Sample, start: number): Promise<void> {
  const rest = await device.readFile(file, { ...options, start, mustSeek: true }).catch((error: unknown) => {
    throw hasKind(error, 'unsupported') ? lacks('Interrupted downloads will start over') : error;
  });
  expect(data.subarray(start).equals(rest), 'The data after a seek is wrong');
}

export function resumeDownload(subject: Subject, sample: Sample): Promise<void> {
  const packets = Math.floor((0.8 * sample.data.length) / AWKWARD.packet) - 1;
  return readFrom(subject, sample, sample.data.length - packets * AWKWARD.packet - AWKWARD.remainder);
}

/** Stops at the first chunk. The device must then send the file again, with nothing left over from the first time. */
export async function cancelDownload(subject: Subject, sample: Sample): Promise<string> {
  let received = 0;
  for await (const chunk of subject.device.createReadStream(sample.file, subject.options)) {
    received = (chunk as Buffer).length;
    break;
  }
  if (received >= sample.data.length) throw lacks('The file came in one piece, too soon to be cancelled');
  await readWhole(subject, sample);
  return `Stopped after ${received} of ${sample.data.length} bytes`;
}
