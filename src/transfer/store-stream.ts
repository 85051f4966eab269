// One file from a stream, by the same safe steps as `put`.
import type { Device } from '../api/device';
import type { ObjectInfo } from '../operations/objects/description';
import { sendSpool, SharingWriter } from '../operations/streams/sharing-writer';
import { Spool } from '../host/spool';
import type { Cancellable } from '../protocol/driver';
import { unlessRefused } from '../protocol/errors';
import { Job } from './job/job';
import { Backups } from './keep/backups';
import { Rescues } from '../files/device/rescues';
import { asideName, mayBeGhost, uploadName } from '../files/names/temporary-names';
import type { Payload } from './up/new-object';
import { Uploader } from './up/upload-file';

/** A name in a folder that the caller has listed. */
export interface Slot {
  folder: ObjectInfo;
  name: string;
  /** What has that name now. */
  existing: ObjectInfo | undefined;
  /** The folder's unfinished files, by name. */
  unfinished: ReadonlyMap<string, ObjectInfo>;
}

interface Data {
  chunks: AsyncIterable<Uint8Array>;
  /** Devices need it in advance, so without it the data waits on disk until it is complete. */
  size: number | undefined;
  modified: Date;
}

/** The first send takes the data as it comes. `spool` keeps it for a second one. */
function streamed(device: Device, { chunks, modified }: Data, size: number, spool: Spool | undefined): Payload {
  let isSpent = false;
  return {
    size,
    tags: {},
    async send(job, open) {
      if (isSpent && spool) return spooled(spool, modified).send(job, open);
      isSpent = true;
      const writer = new SharingWriter(device.channel, size, () => open(size, modified));
      try {
        await writer.begin();
        for await (const chunk of chunks) {
          spool?.append(chunk);
          await writer.write(chunk);
        }
        return { id: await writer.commit(), size, modified };
      } finally {
        await writer.revert();
      }
    },
  };
}

function spooled(spool: Spool, modified: Date): Payload {
  const { size } = spool;
  return {
    size,
    tags: {},
    send: async (_job, open) => ({
      id: await (await open(size, modified)).fill((writer) => sendSpool(spool, writer)),
      size,
      modified,
    }),
  };
}

/** Frees the temporary names that a replacement in this slot needs. */
export async function clearLeftovers(job: Job, { name, existing, unfinished }: Slot): Promise<void> {
  const names = mayBeGhost(existing) ? [uploadName(name)] : [uploadName(name), asideName(name)];
  for (const leftover of names.flatMap((each) => unfinished.get(each) ?? []))
    await unlessRefused(job.deleteUnchanged(leftover));
}

export async function storeStream(device: Device, slot: Slot, data: Data, options: Cancellable): Promise<ObjectInfo> {
  const job = new Job(device, options);
  const { folder, name, existing } = slot;
  const spool = new Spool();
  try {
    const uploader = new Uploader(job, new Backups(job, folder.path), new Rescues(job));
    const isSentTwice = existing !== undefined && !(await uploader.canRename(slot));
    if (data.size === undefined) for await (const chunk of data.chunks) spool.append(chunk);
    const payload =
      data.size === undefined
        ? spooled(spool, data.modified)
        : streamed(device, data, data.size, isSentTwice ? spool : undefined);
    await clearLeftovers(job, slot);
    return (await uploader.upload({ folder, name, payload }, existing)).object;
  } finally {
    spool.clear();
  }
}
