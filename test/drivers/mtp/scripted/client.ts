// The driver, connected to a scripted responder, and short ways to send it the usual runs of commands.
import { connect } from '../../../../src/drivers/mtp/connection';
import { TIMING, type Timing } from '../../../../src/drivers/mtp/session/timing';
import type { Connection, ConnectOptions } from '../../../../src/protocol/driver';
import type { Key } from '../../../../src/protocol/names';
import { errorOf, type Values } from '../../../../src/protocol/values';
import type { ScriptedDevice } from './device';
import type { Item } from './store';

export const ROOT = 's10001';
export const MIB = 1024 * 1024;
export const idOf = (item: Item) => `o${item.handle.toString(16).toUpperCase()}`;

const QUICK: Timing = { ...TIMING, opening: 100, grace: 30, quiet: 10 };
const LISTED: Key[] = ['WPD_OBJECT_ORIGINAL_FILE_NAME', 'WPD_OBJECT_SIZE', 'WPD_OBJECT_DATE_MODIFIED'];

export function connectTo(device: ScriptedDevice, options: ConnectOptions = {}, timing: Partial<Timing> = {}) {
  return connect(device.bus, options, { ...QUICK, ...timing });
}

export class Client {
  readonly send: Connection['send'];

  constructor(readonly connection: Connection) {
    this.send = connection.send.bind(connection);
  }

  async ids(parentId: string) {
    const { context } = await this.send('WPD_COMMAND_OBJECT_ENUMERATION_START_FIND', { parentId });
    const { objectIds } = await this.send('WPD_COMMAND_OBJECT_ENUMERATION_FIND_NEXT', { context, count: 1e6 });
    await this.send('WPD_COMMAND_OBJECT_ENUMERATION_END_FIND', { context });
    return objectIds;
  }

  async describe(objectIds: readonly string[], keys = LISTED) {
    const prefix = 'WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_LIST';
    const { context } = await this.send(`${prefix}_START`, { objectIds, keys });
    const all: Values[] = [];
    for (let batch; (batch = (await this.send(`${prefix}_NEXT`, { context })).values).length > 0;) all.push(...batch);
    await this.send(`${prefix}_END`, { context });
    return all;
  }

  async list(parentId: string) {
    return this.describe(await this.ids(parentId));
  }

  async names(parentId: string) {
    return (await this.list(parentId)).map((values) => values.WPD_OBJECT_ORIGINAL_FILE_NAME);
  }

  async values(objectId: string) {
    return (await this.send('WPD_COMMAND_OBJECT_PROPERTIES_GET_ALL', { objectId })).values;
  }

  async set(objectId: string, values: Values) {
    return (await this.send('WPD_COMMAND_OBJECT_PROPERTIES_SET', { objectId, values })).results;
  }

  async open(objectId: string, key: Key = 'WPD_RESOURCE_DEFAULT') {
    const { context } = await this.send('WPD_COMMAND_OBJECT_RESOURCES_OPEN', { objectId, key, mode: 0 });
    const buffer = Buffer.alloc(MIB);
    const read = async (signal?: AbortSignal) =>
      (await this.send('WPD_COMMAND_OBJECT_RESOURCES_READ', { context, length: MIB, data: buffer }, { signal })).data;
    const close = () => this.send('WPD_COMMAND_OBJECT_RESOURCES_CLOSE', { context });
    return {
      read,
      close,
      seek: (offset: number) =>
        this.send('WPD_COMMAND_OBJECT_RESOURCES_SEEK', { context, offset: BigInt(offset), origin: 0 }),
      async rest() {
        const pieces: Buffer[] = [];
        for (let piece; (piece = await read()).length > 0;) pieces.push(Buffer.from(piece));
        await close();
        return Buffer.concat(pieces);
      },
    };
  }

  async download(objectId: string, key?: Key) {
    return (await this.open(objectId, key)).rest();
  }

  async create(name: string, size: number, more: Values = {}) {
    const properties = {
      WPD_OBJECT_PARENT_ID: ROOT,
      WPD_OBJECT_ORIGINAL_FILE_NAME: name,
      WPD_OBJECT_SIZE: BigInt(size),
      ...more,
    };
    const prefix = 'WPD_COMMAND_OBJECT_MANAGEMENT';
    const { context } = await this.send(`${prefix}_CREATE_OBJECT_WITH_PROPERTIES_AND_DATA`, { properties });
    return {
      write: (data: Uint8Array, signal?: AbortSignal) =>
        this.send(`${prefix}_WRITE_OBJECT_DATA`, { context, length: data.length, data }, { signal }),
      commit: async () => (await this.send(`${prefix}_COMMIT_OBJECT`, { context })).objectId,
      revert: () => this.send(`${prefix}_REVERT_OBJECT`, { context }),
    };
  }

  async mkdir(name: string, parentId = ROOT) {
    const properties: Values = {
      WPD_OBJECT_PARENT_ID: parentId,
      WPD_OBJECT_ORIGINAL_FILE_NAME: name,
      WPD_OBJECT_CONTENT_TYPE: 'WPD_CONTENT_TYPE_FOLDER',
    };
    return (await this.send('WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_ONLY', { properties }))
      .objectId;
  }

  /** Gives the HRESULT. */
  async rename(objectId: string, name: string) {
    return errorOf((await this.set(objectId, { WPD_OBJECT_ORIGINAL_FILE_NAME: name })).WPD_OBJECT_ORIGINAL_FILE_NAME);
  }

  remove(...objectIds: string[]) {
    return this.send('WPD_COMMAND_OBJECT_MANAGEMENT_DELETE_OBJECTS', { objectIds, options: 0 });
  }

  async totalSize(objectId: string) {
    const parameters = { objectId, key: 'WPD_RESOURCE_DEFAULT' } as const;
    const { attributes } = await this.send('WPD_COMMAND_OBJECT_RESOURCES_GET_ATTRIBUTES', parameters);
    return attributes.WPD_RESOURCE_ATTRIBUTE_TOTAL_SIZE;
  }

  async upload(name: string, data: Buffer, more?: Values) {
    const upload = await this.create(name, data.length, more);
    try {
      for (let at = 0; at < data.length; at += MIB) await upload.write(data.subarray(at, at + MIB));
    } catch (error) {
      await upload.revert();
      throw error;
    }
    return upload.commit();
  }
}
