import { createReadStream, createWriteStream, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { localFileError } from '../../host/file-errors';
import { explain } from '../../protocol/errors';
import type { ChangeOptions } from './options';
import { blameName, createFolder, sendToFolder } from './single-steps';
import { fileProperties, readChunks } from '../streams/reading';
import type { Link } from '../connection/shared-channel';
import type { Target } from '../objects/description';
import { Paths } from '../objects/paths';
import { planPlacements, relocationOf, type Placement, type Relocation } from './relocate';
import { createObject } from '../streams/open-streams';
import { DepthGuard } from '../objects/walk';

/** A device has one stream open at a time, so the data rests in a temporary file. */
async function copyThroughHost(link: Link, { source, folder, name }: Placement, options: ChangeOptions): Promise<void> {
  let scratch: string | undefined;
  try {
    scratch = mkdtempSync(join(tmpdir(), 'wpd-'));
    const path = join(scratch, 'data');
    await pipeline(readChunks(link, source, options), createWriteStream(path));
    const properties = fileProperties(folder.id, name, statSync(path).size, { modified: source.modified ?? undefined });
    await (
      await createObject(link, properties, options)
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

export async function copy(
  link: Link,
  sources: readonly Target[],
  destination: Target,
  options: ChangeOptions,
): Promise<Relocation[]> {
  const paths = new Paths(link, options);
  const placements = await planPlacements(link, paths, 'copy', sources, destination, options);
  const deviceCopies = await link.supports('WPD_COMMAND_OBJECT_MANAGEMENT_COPY_OBJECTS', options);
  const guard = new DepthGuard();

  // WPD's copy cannot give a new name, and devices differ on whether it takes a folder's contents along.
  const copyOne = async (placement: Placement, depth: number): Promise<void> => {
    const { source, folder, name } = placement;
    if (source.kind !== 'folder') {
      return deviceCopies && name === source.name
        ? sendToFolder(link, 'copy', source, folder, options)
        : copyThroughHost(link, placement, options);
    }
    guard.enter(source, depth);
    const { entries, problems } = await paths.list(source);
    const made = await createFolder(link, folder, name, options);
    for (const entry of entries) await copyOne({ source: entry, folder: made, name: entry.name }, depth + 1);
    if (problems[0]) throw problems[0].error;
  };
  for (const placement of options.dryRun ? [] : placements) await copyOne(placement, 0);
  return placements.map(relocationOf);
}
