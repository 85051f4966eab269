// Node's streams over a device. An abort or a closing ends them with a WpdError, also while they are paused.
import { Readable, type Writable } from 'node:stream';
import { abortError, closedError, quietly, toWpdError } from '../../protocol/errors';
import type { SharedChannel } from '../connection/shared-channel';
import type { SharingReader } from './sharing-reader';

export function endingWith<Stream extends Readable | Writable>(
  stream: Stream,
  channel: SharedChannel,
  signal: AbortSignal | undefined,
): Stream {
  // A stream that its owner has dropped has no listener, and must not bring the process down.
  const end = (error: Error): void => void stream.on('error', () => undefined).destroy(error);
  const onAbort = (): void => end(abortError(signal as AbortSignal));
  const forget = channel.onClose(() => end(closedError()));
  // A wrong `signal` is reported as the stream begins.
  const real = signal instanceof AbortSignal ? signal : undefined;
  if (real?.aborted) onAbort();
  real?.addEventListener('abort', onAbort);
  stream.once('close', () => {
    forget();
    real?.removeEventListener('abort', onAbort);
  });
  return stream;
}

export function readableOn(
  channel: SharedChannel,
  open: () => Promise<SharingReader>,
  signal: AbortSignal | undefined,
): Readable {
  let opening: Promise<SharingReader> | undefined;
  const stream = new Readable({
    read: () =>
      void (opening ??= open())
        .then((reader) => (stream.destroyed ? undefined : reader.next()))
        .then(
          (chunk) => stream.push(chunk?.length ? chunk : null),
          (error: unknown) => stream.destroy(toWpdError(error)),
        ),
    destroy: (error, done) =>
      void quietly(opening?.then((reader) => reader.close()) ?? Promise.resolve()).then(() => done(error)),
  });
  return endingWith(stream, channel, signal);
}
