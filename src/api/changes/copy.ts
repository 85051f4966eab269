import { createReadStream, createWriteStream, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { localFileError } from '../../host/file-errors';
import { explain } from '../../protocol/errors';
import type { SharedChannel } from '../../operations/connection/shared-channel';
import type { Target } from '../../operations/objects/description';
import type { Paths } from '../../operations/objects/paths';
import { DepthGuard } from '../../operations/objects/walk';
import { createObject } from '../../operations/streams/open-streams';
import { readChunks } from '../../operations/streams/reading';
import { fileProperties } from '../../operations/streams/writing';
import type { ChangeOptions } from './options';
import { relocate, type Placement, type Relocation } from './relocate';
import { blameName, createFolder, sendToFolder } from '../../operations/changes';

/** A device has one stream open at a time, so the data rests in a temporary file. */
async function copyThroughHost(
  channel: SharedChannel,
  { source, folder, name }: Placement,
  options: ChangeOptions,
): Promise<void> {
  let scratch: string | undefined;
  try {
    scratch = mkdtempSync(join(tmpdir(), 'wpd-'));
    const path = join(scratch, 'data');
    await pipeline(readChunks(channel, source, options, { watches: true }), createWriteStream(path));
    const properties = fileProperties(folder.id, name, statSync(path).size, { modified: source.modified ?? undefined });
    await (
      await createObject(channel, properties, options)
    ).fill(async (writer) => {
      for await (const chunk of createReadStream(path, { highWaterMark: writer.bufferSize }))
        await writer.write(chunk as Buffer);
    });
  } catch (error) {
    throw explain(blameName(localFileError(error, `Cannot use ${tmpdir()}`), name), `Cannot copy ${source.path}`);
  } finally {
    if (scratch) rmSync(scratch, { recursive: true, force: true });
  }
}

/** Its name must be free. WPD's copy cannot give a new name, and devices differ on whether it takes a folder's contents. */
export async function copyPlaced(
  channel: SharedChannel,
  paths: Paths,
  top: Placement,
  options: ChangeOptions,
): Promise<void> {
  const deviceCopies = await channel.supports('WPD_COMMAND_OBJECT_MANAGEMENT_COPY_OBJECTS', options);
  const guard = new DepthGuard();
  const copyOne = async (placement: Placement, depth: number): Promise<void> => {
    const { source, folder, name } = placement;
    if (source.kind !== 'folder') {
      return deviceCopies && name === source.name
        ? sendToFolder(channel, 'copy', source, folder, options)
        : copyThroughHost(channel, placement, options);
    }
    guard.enter(source, depth);
    const { entries, problems } = await paths.list(source);
    const made = await createFolder(channel, folder, name, options);
    for (const entry of entries) await copyOne({ source: entry, folder: made, name: entry.name }, depth + 1);
    if (problems[0]) throw problems[0].error;
  };
  await copyOne(top, 0);
}

export function copy(
  channel: SharedChannel,
  sources: readonly Target[],
  destination: Target,
  options: ChangeOptions,
): Promise<Relocation[]> {
  return relocate(channel, 'copy', sources, destination, options, (_placements, paths) =>
    Promise.resolve((placement) => copyPlaced(channel, paths, placement, options)),
  );
}
