// Scenarios drive the driver contract from inside node.exe, each in a process of its own, on these files.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { windowsDriver } from '../../../src/drivers/windows';
import type { Channel, Connection } from '../../../src/protocol/driver';
import type { Key } from '../../../src/protocol/names';
import type { Values } from '../../../src/protocol/values';

export type Scenarios = Record<string, { faults?: string; leaves?: object; run(): Promise<void> }>;

/** More than two chunks. A fault `after=5000000` strikes in the second. */
export const BIG = createHash('shake256', { outputLength: 9_000_017 }).digest();
export const FILES = { 'big.bin': BIG, 'DCIM/a.jpg': 'picture', 'DCIM/b.jpg': 'another', 'Empty/': '' };
export const STORAGE = 's10001';

/** The stand-in's own commands, and the keys of its sample values. */
export const testKey = (pid: number): Key => `{57A4D100-0001-4000-8000-000000000000}.${pid}`;

export const onDisk = (...names: string[]) => join(process.env.WPD_STAND_IN_FOLDER ?? '', ...names);

export const setFaults = (channel: Channel, faults: string) =>
  channel.sendRaw!(testKey(2), { WPD_OBJECT_NAME: faults });

export async function openPhone() {
  const [{ id }] = await windowsDriver.list();
  return windowsDriver.open(id);
}

export const onPhone = (work: (phone: Connection) => Promise<void>) => async () => {
  const phone = await openPhone();
  await work(phone);
  await phone.close();
};

export const onService = (work: (service: Channel, phone: Connection) => Promise<void>) =>
  onPhone(async (phone) => work(await phone.openService((await phone.listServices())[0].id), phone));

export async function childrenOf(channel: Channel, parentId: string, count = 2) {
  const { context } = await channel.send('WPD_COMMAND_OBJECT_ENUMERATION_START_FIND', { parentId });
  const ids: string[] = [];
  for (;;) {
    const { objectIds } = await channel.send('WPD_COMMAND_OBJECT_ENUMERATION_FIND_NEXT', { context, count });
    if (objectIds.length === 0) break;
    ids.push(...objectIds);
  }
  await channel.send('WPD_COMMAND_OBJECT_ENUMERATION_END_FIND', { context });
  return ids;
}

export const propertiesOf = async (channel: Channel, objectId: string) =>
  (await channel.send('WPD_COMMAND_OBJECT_PROPERTIES_GET_ALL', { objectId })).values;

export async function idOf(channel: Channel, name: string, parentId = STORAGE) {
  for (const id of await childrenOf(channel, parentId)) {
    if ((await propertiesOf(channel, id)).WPD_OBJECT_ORIGINAL_FILE_NAME === name) return id;
  }
  assert.fail(`There is no ${name}`);
}

export const openForReading = (channel: Channel, objectId: string, key: Key = 'WPD_RESOURCE_DEFAULT') =>
  channel.send('WPD_COMMAND_OBJECT_RESOURCES_OPEN', { objectId, key, mode: 0 });

/** Reads to the end and closes, whatever happens. */
export async function readRest(
  channel: Channel,
  stream: { context: string; bufferSize: number },
  signal?: AbortSignal,
) {
  const { context, bufferSize: length } = stream;
  const chunks: Uint8Array[] = [];
  try {
    do chunks.push((await channel.send('WPD_COMMAND_OBJECT_RESOURCES_READ', { context, length }, { signal })).data);
    while (chunks.at(-1)!.length > 0);
  } finally {
    await channel.send('WPD_COMMAND_OBJECT_RESOURCES_CLOSE', { context });
  }
  return Buffer.concat(chunks);
}

export const download = async (channel: Channel, name: string, signal?: AbortSignal) =>
  readRest(channel, await openForReading(channel, await idOf(channel, name)), signal);

export function beginUpload(channel: Channel, name: string, size: number, more: Values = {}) {
  const properties = {
    WPD_OBJECT_PARENT_ID: STORAGE,
    WPD_OBJECT_ORIGINAL_FILE_NAME: name,
    WPD_OBJECT_SIZE: BigInt(size),
    ...more,
  };
  return channel.send('WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_AND_DATA', { properties });
}

/** Writes and commits, or reverts. With `queues`, each write names the next chunk. */
export async function writeAll(
  channel: Channel,
  stream: { context: string; bufferSize: number },
  bytes: Uint8Array,
  signal?: AbortSignal,
  { queues = false } = {},
) {
  const { context, bufferSize } = stream;
  try {
    for (let at = 0; at < bytes.length;) {
      const data = bytes.subarray(at, at + bufferSize);
      const parameters = { context, length: data.length, data };
      const options = { signal, nextChunk: queues ? bytes.subarray(at + bufferSize, at + 2 * bufferSize) : undefined };
      at += (await channel.send('WPD_COMMAND_OBJECT_MANAGEMENT_WRITE_OBJECT_DATA', parameters, options)).length;
    }
  } catch (error) {
    await channel.send('WPD_COMMAND_OBJECT_MANAGEMENT_REVERT_OBJECT', { context });
    throw error;
  }
  return (await channel.send('WPD_COMMAND_OBJECT_MANAGEMENT_COMMIT_OBJECT', { context })).objectId;
}

export const upload = async (channel: Channel, name: string, bytes: Uint8Array, signal?: AbortSignal) =>
  writeAll(channel, await beginUpload(channel, name, bytes.length), bytes, signal);

export async function until(condition: () => unknown) {
  while (!condition()) await sleep(10);
}

export const markLeft = (suffix: string) => until(() => existsSync(`${process.env.WPD_STAND_IN_REPORT}${suffix}`));

/** Aborts once the stand-in has stalled. That takes timers and file calls, so a blocked event loop never gets there. */
export function abortAtStall() {
  const controller = new AbortController();
  void markLeft('.stalled').then(() => controller.abort());
  return controller.signal;
}
