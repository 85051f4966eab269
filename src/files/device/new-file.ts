// Sends one new file to a device, under the very name that it is given.
import { retrying } from '../../helpers/retry';
import { joinPath, type ObjectInfo } from '../../operations/objects/description';
import { createObject, type Writer } from '../../operations/streams/open-streams';
import { SharingWriter } from '../../operations/streams/sharing-writer';
import { fileProperties } from '../../operations/streams/writing';
import { hasKind, quietly } from '../../protocol/errors';
import { GENERIC_FILE, splitExtension } from '../../protocol/formats';
import type { Values } from '../../protocol/values';
import { realNameIn, unfinishedFor } from '../names/temporary-names';
import { BytesSource, StreamSource } from '../plain-sources';
import { chunksOf, verifyCopy } from '../reading';
import type { PutOptions, Source, Stored } from '../tree';
import { DeviceSource } from './device-source';
import type { DeviceSteps } from './device-steps';
import { pumpFile, type Sent } from './pump-file';
import { whileNoted } from './recovery/upload-notes';

export interface Upload extends PutOptions<ObjectInfo> {
  /** Its data is on this computer, or is arriving there. */
  source: Source;
  folder: ObjectInfo;
  /** A song's title, artist and the like. */
  tags?: Values;
}

type Open = (size: number, modified: Date | null) => Promise<Writer>;

function opener(steps: DeviceSteps, { folder, tags, properties: given, exactFormat }: Upload, name: string): Open {
  return async (size, modified) => {
    const create = (properties: Values): Promise<Writer> => {
      const options = { modified: modified ?? undefined, properties: { ...properties, ...given } };
      return steps.withFreshId(folder, ({ id }) =>
        createObject(steps.channel, fileProperties(id, name, size, options), steps.options),
      );
    };
    try {
      return await create({ WPD_OBJECT_NAME: splitExtension(realNameIn(name) ?? name)[0], ...tags });
    } catch (error) {
      if (exactFormat || !hasKind(error, 'invalid', 'unsupported')) throw error;
      // A device that does not know the format, or minds a tag, may still take a plain file.
      return create({ WPD_OBJECT_CONTENT_TYPE: GENERIC_FILE.contentType, WPD_OBJECT_FORMAT: GENERIC_FILE.format });
    }
  };
}

async function sendData(steps: DeviceSteps, { source, onBytes }: Upload, open: Open): Promise<Sent> {
  if (source.localPath) return pumpFile(source.localPath, open, steps.buffers, onBytes);
  const { modified } = source;
  const size = source.size ?? 0;
  const stream = source instanceof StreamSource ? source : undefined;
  const chunks = stream?.take();
  const writer = new SharingWriter(steps.channel, size, () => open(size, modified), chunks && stream?.spool);
  writer.onBytes = onBytes;
  try {
    await writer.begin();
    for await (const chunk of chunks ?? (source instanceof BytesSource ? [source.bytes] : chunksOf(source, true)))
      await writer.write(chunk);
    return { id: await writer.commit(), size, modified };
  } finally {
    await writer.revert();
  }
}

export function sendNewFile(steps: DeviceSteps, upload: Upload, name: string): Promise<Stored<ObjectInfo>> {
  const { folder, source } = upload;
  const { signal } = steps.options;
  const once = async (): Promise<Stored<ObjectInfo>> => {
    const path = joinPath(folder.path, name);
    const send = (): Promise<Sent> => sendData(steps, upload, opener(steps, upload, name));
    // A temporary name says by itself that the file is unfinished.
    const { id, size, modified } = await (unfinishedFor(name) ? send() : whileNoted(steps.state, path, source, send));
    const entry: ObjectInfo = { id, parentId: folder.id, name, path, kind: 'file', size, modified };
    if (!upload.verify) return { entry, sent: entry };
    try {
      upload.onVerify?.();
      return { entry, sent: entry, sha256: await verifyCopy(new DeviceSource(steps, entry), source, signal) };
    } catch (error) {
      await quietly(steps.discard(entry));
      throw error;
    }
  };
  return source.localPath ? retrying(signal, once) : once();
}
