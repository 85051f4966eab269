import { Contexts } from '../../../protocol/contexts';
import { SeekOrigin } from '../../../protocol/enums';
import { WpdError } from '../../../protocol/errors';
import type { Sink, Source } from '../tree';

export const BUFFER_SIZE: number = 1 << 20;
const LONGEST_READ: number = 16 * BUFFER_SIZE;

type Stream = { source: Source; position: number } | { sink: Sink };

/** One client's open streams, for reading or writing. */
export class Streams {
  readonly #open: Contexts<Stream> = new Contexts('stream');

  add(stream: Stream): { context: string; bufferSize: number } {
    return { context: this.#open.add(stream), bufferSize: BUFFER_SIZE };
  }

  read(context: string, length: number, into?: Uint8Array): { length: number; data: Uint8Array } {
    const stream = this.#reading(context);
    const buffer = into?.subarray(0, length) ?? Buffer.allocUnsafe(Math.min(length, LONGEST_READ));
    const read = stream.source.read(buffer, stream.position);
    stream.position += read;
    return { length: read, data: buffer.subarray(0, read) };
  }

  seek(context: string, offset: number, origin: number): number {
    const stream = this.#reading(context);
    const { size } = stream.source;
    const bases: Record<number, number> = {
      [SeekOrigin.start]: 0,
      [SeekOrigin.current]: stream.position,
      [SeekOrigin.end]: size,
    };
    const position = (bases[origin] ?? NaN) + offset;
    if (!(position >= 0 && position <= size)) throw new WpdError('invalid', 'That position is outside the data');
    return (stream.position = position);
  }

  write(context: string, length: number, data: Uint8Array): { length: number } {
    const stream = this.#open.get(context);
    if (!('sink' in stream)) throw new WpdError('access-denied', 'The stream is open for reading');
    if (length > data.length) throw new WpdError('invalid', `${length} bytes were announced, but ${data.length} came`);
    stream.sink.write(data.subarray(0, length));
    return { length };
  }

  /** Ends a read, or commits a write and gives the object's id. */
  finish(context: string): string {
    const stream = this.#open.take(context);
    try {
      if ('sink' in stream) return stream.sink.commit();
    } catch (error) {
      abandon(stream);
      throw error;
    }
    abandon(stream);
    return '';
  }

  abandon(context: string): object {
    abandon(this.#open.take(context));
    return {};
  }

  abandonAll(): void {
    this.#open.takeAll().forEach(abandon);
  }

  #reading(context: string): Extract<Stream, { source: Source }> {
    const stream = this.#open.get(context);
    if ('source' in stream) return stream;
    throw new WpdError('access-denied', 'The stream is open for writing');
  }
}

function abandon(stream: Stream): void {
  if ('sink' in stream) stream.sink.revert();
  else stream.source.close();
}
