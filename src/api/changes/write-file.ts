// Makes a new file from bytes or from a stream.
import { Writable } from 'node:stream';
import type { DeviceTree } from '../../files/device/device-tree';
import { StreamSource } from '../../files/plain-sources';
import type { Slot, Source } from '../../files/tree';
import { nameIsTaken, ROOT, type ObjectInfo } from '../../operations/objects/description';
import { findByName } from '../../operations/objects/find-by-name';
import { requireAllNamesKnown } from '../../operations/objects/listing';
import { Paths } from '../../operations/objects/paths';
import type { WriteOptions } from '../../operations/streams/writing';
import { explaining, toWpdError, unlessRefused, WpdError } from '../../protocol/errors';

/** So that a run of files into one folder lists it once. Undefined where the cache leaves any doubt. */
async function slotFromCache({ state, signal }: DeviceTree, path: string): Promise<Slot<ObjectInfo> | undefined> {
  const [, folderPath, name = ''] = /^((?:[^\\]*\/)?)([^/\\]+)$/s.exec(path) ?? [];
  if (folderPath === undefined || /^id:/.test(path) || /^\.\.?$/.test(name)) return undefined;
  const paths = state.listings.paths(signal);
  const { found: folder, missing } = await paths.destination(folderPath);
  // At the top, a path may also name a storage.
  if (missing.length > 0 || findByName((await paths.listAll(ROOT)).entries, name).length > 0) return undefined;
  return (await state.listings.of(folder, signal)).mayHold(name) ? undefined : { folder, name };
}

async function slotFor(tree: DeviceTree, path: string, overwrite: boolean | undefined): Promise<Slot<ObjectInfo>> {
  const cached = await unlessRefused(slotFromCache(tree, path));
  if (cached) return cached;
  const paths = new Paths(tree.state.channel, { signal: tree.signal });
  const trail = await paths.destination(path);
  const [name] = trail.missing;
  if (name === undefined) {
    const existing = trail.found;
    if (!overwrite || existing.kind !== 'file') throw nameIsTaken(existing);
    return { folder: await paths.byId(existing.parentId), name: existing.name, existing };
  }
  if (trail.missing.length > 1) throw await paths.notFound(trail);
  requireAllNamesKnown(await paths.list(trail.found), path);
  return { folder: trail.found, name };
}

async function putAt(
  tree: DeviceTree,
  path: string,
  source: Source,
  { properties, overwrite }: WriteOptions,
): Promise<{ made: ObjectInfo; folder: ObjectInfo }> {
  const slot = await slotFor(tree, path, overwrite);
  const { entry } = await explaining(
    `Cannot create ${path}`,
    tree.put(source, slot, { properties, exactFormat: true }),
  );
  return { made: entry, folder: slot.folder };
}

/** Gives the file as the device describes it. */
export async function writeNewFile(
  tree: DeviceTree,
  path: string,
  source: Source,
  options: WriteOptions,
): Promise<ObjectInfo> {
  const { made, folder } = await putAt(tree, path, source, options);
  return (await tree.state.listings.refresh(made.id, folder)) ?? made;
}

type Done = (error?: Error) => void;

/** A stream whose chunks `write` takes one at a time. It finishes when `write` has, and fails `write` if it is destroyed. */
export function writableInto(write: (chunks: AsyncIterable<Buffer>) => Promise<unknown>): Writable {
  let waiting: Done | undefined;
  let give: (next: Buffer | Error | undefined) => void = () => undefined;
  let ended: Promise<void> = Promise.resolve();
  const release = (error?: Error): void => {
    const done = waiting;
    waiting = undefined;
    if (done) done(stream.destroyed ? undefined : error);
    else if (error) stream.destroy(error);
  };
  async function* chunks(): AsyncGenerator<Buffer> {
    for (;;) {
      const coming = new Promise<Buffer | Error | undefined>((resolve) => (give = resolve));
      if (stream.destroyed) give(new WpdError('cancelled', 'The stream was destroyed'));
      release();
      const next = await coming;
      if (next instanceof Error) throw next;
      if (!next) return;
      yield next;
    }
  }
  const hand = (next: Buffer | undefined, done: Done): void => {
    waiting = done;
    give(next);
  };
  const stream: Writable = new Writable({
    construct(done) {
      waiting = done;
      ended = write(chunks()).then(
        () => release(),
        (error: unknown) => release(toWpdError(error)),
      );
    },
    write: (chunk: Buffer, _encoding, done) => hand(chunk, done),
    final: (done) => hand(undefined, done),
    destroy(error, done) {
      give(new WpdError('cancelled', 'The stream was destroyed'));
      void ended.then(() => done(error));
    },
  });
  return stream;
}

export async function writeStreamedFile(
  tree: DeviceTree,
  path: string,
  chunks: AsyncIterable<Buffer>,
  options: WriteOptions & { size: number },
): Promise<void> {
  const source = new StreamSource(chunks, options.size, options.modified ?? null);
  await putAt(tree, path, source, options).finally(() => source.clear());
}
