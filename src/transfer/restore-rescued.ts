// Puts back the old files that a cut replacement has left on this computer.
import { statSync } from 'node:fs';
import type { Device } from '../api/device';
import { unlessRefused } from '../protocol/errors';
import { Job } from './job/job';
import { Rescues } from '../files/device/rescues';
import { filePayload, sendNewObject } from './up/new-object';

/** Makes the folders on the way. It replaces nothing. */
export async function putBack(job: Job, devicePath: string, copy: string): Promise<'restored' | 'taken'> {
  const { found, missing } = await job.device.resolveDestination(devicePath);
  const name = missing.pop();
  if (name === undefined) return 'taken';
  let folder = found;
  for (const each of missing) folder = await job.device.mkdirIn(folder, each);
  const payload = filePayload(copy, statSync(copy).size, {}, () => undefined);
  await sendNewObject(job, { folder, name, payload }, name);
  return 'restored';
}

/** Gives a sentence on each. Where another file has the name, the copy stays: that file may be a cut upload. */
export async function restoreRescued(device: Device): Promise<string[]> {
  const job = new Job(device, {});
  const rescues = new Rescues(job);
  const news: string[] = [];
  for (const [devicePath, copy] of rescues.abandoned()) {
    const isBack = (await unlessRefused(putBack(job, devicePath, copy))) === 'restored';
    if (isBack) rescues.dropOldest(devicePath);
    news.push(
      isBack
        ? `A save to ${devicePath} was cut short, so the old file was put back`
        : `A save to ${devicePath} was cut short, and the old file is kept as ${copy}`,
    );
  }
  return news;
}
