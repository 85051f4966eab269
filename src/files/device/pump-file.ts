// Sends a local file's data into an open stream.
import { closeSync, constants, fstatSync, openSync, read, readSync, type Stats } from 'node:fs';
import { promisify } from 'node:util';
import type { BufferRing } from '../../host/file-buffer';
import { localFileError, locally } from '../../host/file-errors';
import { modifiedTime } from '../../host/files';
import type { Writer } from '../../operations/streams/open-streams';
import { quietly, WpdError } from '../../protocol/errors';

const readInBackground = promisify(read);

export interface Sent {
  id: string;
  size: number;
  modified: Date | null;
}

/** Reads two chunks ahead of the device, so that the next can wait in the driver. Gives the number of bytes sent. */
async function pumpChunks(
  buffers: BufferRing,
  file: number,
  { size }: Stats,
  writer: Writer,
  onBytes: (done: number) => void,
): Promise<number> {
  const readAt = async (position: number, turn: number): Promise<Buffer> => {
    const buffer = buffers.get(turn, writer.bufferSize).subarray(0, size - position);
    const length =
      position === 0 || position === size
        ? readSync(file, buffer, 0, buffer.length, position)
        : (await readInBackground(file, buffer, 0, buffer.length, position)).bytesRead;
    return buffer.subarray(0, length);
  };
  let chunk = await readAt(0, 0);
  let reading = readAt(chunk.length, 1);
  let sent = 0;
  try {
    for (let turn = 2; chunk.length > 0; turn++) {
      const next = await reading;
      void quietly((reading = readAt(sent + chunk.length + next.length, turn)));
      await writer.write(chunk, (done) => onBytes(sent + done), next);
      sent += chunk.length;
      chunk = next;
    }
    return sent;
  } finally {
    await quietly(reading);
  }
}

/** `open` gets the file's size and time as they are now. A failure, or a file that changes meanwhile, is reverted. */
export async function pumpFile(
  path: string,
  open: (size: number, modified: Date) => Promise<Writer>,
  buffers: BufferRing,
  onBytes: (done: number) => void = () => undefined,
): Promise<Sent> {
  const file = locally(`Cannot read ${path}`, () => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK));
  try {
    const before = fstatSync(file);
    const modified = modifiedTime(before);
    const id = await (
      await open(before.size, modified)
    ).fill(async (writer) => {
      const sent = await pumpChunks(buffers, file, before, writer, onBytes);
      const after = fstatSync(file);
      if (sent === after.size && after.mtimeMs === before.mtimeMs) return;
      throw new WpdError('transient', 'It changed while it was being copied', {
        advice: 'Copy it when nothing writes to it.',
      });
    });
    return { id, size: before.size, modified };
  } catch (error) {
    throw localFileError(error, `Cannot read ${path}`);
  } finally {
    closeSync(file);
  }
}
