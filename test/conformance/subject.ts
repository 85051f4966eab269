// What a check works with: an open connection, plain helpers over the driver contract, and a scratch folder.
import assert from 'node:assert/strict';
import type { Command } from '../../src/protocol/commands';
import type { Channel, Connection, ConnectOptions } from '../../src/protocol/driver';
import type { ErrorKind } from '../../src/protocol/error-kinds';
import { asNumber, asString, plain, type Values } from '../../src/protocol/values';

export type Open = (options?: ConnectOptions) => Promise<Connection>;

export const FEATURES = ['files', 'write', 'seek', 'bulk', 'rename', 'move', 'copy', 'services'] as const;
export type Feature = (typeof FEATURES)[number];

export interface Check {
  name: string;
  needs?: Feature[];
  run(subject: Subject): Promise<void>;
}

export function pattern(size: number) {
  const bytes = Buffer.alloc(size);
  for (let at = 0; at < size; at++) bytes[at] = at * 7 + (at >> 8);
  return bytes;
}

export async function rejectsWith(work: Promise<unknown>, ...kinds: ErrorKind[]) {
  await assert.rejects(work, (error: { kind: ErrorKind; code: number; message: string }) => {
    assert.ok(kinds.includes(error.kind), `expected ${kinds.join(' or ')}, got ${error.kind}: ${error.message}`);
    assert.equal(error.code >>> 31, 1, 'an error carries a failing HRESULT');
    return true;
  });
}

export class Subject {
  #scratchId?: string;

  constructor(
    public connection: Connection,
    private readonly open: Open,
  ) {}

  send: Channel['send'] = (command, parameters, options) => this.connection.send(command, parameters, options);

  async reopen(options?: ConnectOptions) {
    await this.connection.close();
    this.connection = await this.open(options);
  }

  async children(parentId: string, count = 10, channel: Channel = this.connection) {
    const { context } = await channel.send('WPD_COMMAND_OBJECT_ENUMERATION_START_FIND', { parentId });
    const ids: string[] = [];
    for (;;) {
      const { objectIds } = await channel.send('WPD_COMMAND_OBJECT_ENUMERATION_FIND_NEXT', { context, count });
      assert.ok(objectIds.length <= count, 'a batch holds no more than was asked for');
      if (objectIds.length === 0) break;
      ids.push(...objectIds);
    }
    await channel.send('WPD_COMMAND_OBJECT_ENUMERATION_END_FIND', { context });
    return ids;
  }

  async values(objectId: string) {
    return (await this.send('WPD_COMMAND_OBJECT_PROPERTIES_GET_ALL', { objectId })).values;
  }

  async names(parentId: string) {
    const names = [];
    for (const id of await this.children(parentId))
      names.push(asString((await this.values(id)).WPD_OBJECT_ORIGINAL_FILE_NAME));
    return names.sort();
  }

  async storages() {
    const category = 'WPD_FUNCTIONAL_CATEGORY_STORAGE';
    return (await this.send('WPD_COMMAND_CAPABILITIES_GET_FUNCTIONAL_OBJECTS', { category })).objectIds;
  }

  async writableStorage() {
    for (const id of await this.storages())
      if (!asNumber((await this.values(id)).WPD_STORAGE_ACCESS_CAPABILITY)) return id;
    return undefined;
  }

  /** Ids need not outlive a connection, so it is found by name when it is removed. */
  async scratch() {
    return (this.#scratchId ??= await this.folder((await this.writableStorage()) as string, SCRATCH));
  }

  async findScratch() {
    for (const id of await this.children((await this.writableStorage()) as string)) {
      if (asString((await this.values(id)).WPD_OBJECT_NAME) === SCRATCH) return id;
    }
    throw new Error('the scratch folder is gone');
  }

  async folder(parentId: string, name: string) {
    const properties: Values = {
      WPD_OBJECT_PARENT_ID: parentId,
      WPD_OBJECT_NAME: name,
      WPD_OBJECT_ORIGINAL_FILE_NAME: name,
      WPD_OBJECT_CONTENT_TYPE: 'WPD_CONTENT_TYPE_FOLDER',
      WPD_OBJECT_FORMAT: 'WPD_OBJECT_FORMAT_PROPERTIES_ONLY',
    };
    return (await this.send('WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_ONLY', { properties }))
      .objectId;
  }

  /** Opens an upload of `size` bytes and writes `data` into it. */
  async begin(parentId: string, name: string, size: number, data: Buffer) {
    const properties: Values = {
      WPD_OBJECT_PARENT_ID: parentId,
      WPD_OBJECT_NAME: name,
      WPD_OBJECT_ORIGINAL_FILE_NAME: name,
      WPD_OBJECT_SIZE: BigInt(size),
      WPD_OBJECT_CONTENT_TYPE: 'WPD_CONTENT_TYPE_GENERIC_FILE',
      WPD_OBJECT_FORMAT: 'WPD_OBJECT_FORMAT_UNSPECIFIED',
    };
    const { context, bufferSize } = await this.send(
      'WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_AND_DATA',
      { properties },
    );
    assert.ok(bufferSize > 0);
    for (let done = 0; done < data.length;) {
      const chunk = data.subarray(done, done + bufferSize);
      const { length } = await this.send('WPD_COMMAND_OBJECT_MANAGEMENT_WRITE_OBJECT_DATA', {
        context,
        length: chunk.length,
        data: chunk,
      });
      assert.ok(length > 0 && length <= chunk.length);
      done += length;
    }
    return context;
  }

  async file(parentId: string, name: string, data: Buffer = pattern(100)) {
    const context = await this.begin(parentId, name, data.length, data);
    return (await this.send('WPD_COMMAND_OBJECT_MANAGEMENT_COMMIT_OBJECT', { context })).objectId;
  }

  openRead(objectId: string) {
    return this.send('WPD_COMMAND_OBJECT_RESOURCES_OPEN', { objectId, key: 'WPD_RESOURCE_DEFAULT', mode: 0 });
  }

  async read(objectId: string, offset = 0) {
    const { context, bufferSize } = await this.openRead(objectId);
    if (offset > 0) {
      const { position } = await this.send('WPD_COMMAND_OBJECT_RESOURCES_SEEK', {
        context,
        offset: BigInt(offset),
        origin: 0,
      });
      assert.equal(position, BigInt(offset));
    }
    const chunks: Buffer[] = [];
    for (;;) {
      const { data, length } = await this.send('WPD_COMMAND_OBJECT_RESOURCES_READ', { context, length: bufferSize });
      assert.equal(data.length, length);
      if (length === 0) break;
      chunks.push(Buffer.from(data));
    }
    await this.send('WPD_COMMAND_OBJECT_RESOURCES_CLOSE', { context });
    return Buffer.concat(chunks);
  }

  /** The first file with data on the device, for the checks that only read. */
  async anyFile() {
    const queue = [...(await this.storages())];
    for (const id of queue) {
      const values = await this.values(id);
      const type = plain(values.WPD_OBJECT_CONTENT_TYPE);
      const size = asNumber(values.WPD_OBJECT_SIZE) ?? 0;
      if (type === 'WPD_CONTENT_TYPE_FOLDER' || type === 'WPD_CONTENT_TYPE_FUNCTIONAL_OBJECT')
        queue.push(...(await this.children(id)));
      else if (size > 1 && size < 64 << 20) return { id, size };
    }
    throw new Error('the device needs a file to read');
  }

  async remove(id: string) {
    for (const child of plain((await this.values(id)).WPD_OBJECT_CONTENT_TYPE) === 'WPD_CONTENT_TYPE_FOLDER'
      ? await this.children(id)
      : [])
      await this.remove(child);
    const { results } = await this.send('WPD_COMMAND_OBJECT_MANAGEMENT_DELETE_OBJECTS', {
      objectIds: [id],
      options: 0,
    });
    assert.deepEqual([...results], [0]);
  }

  /** What the device says that it can do. */
  async features(): Promise<Feature[]> {
    const { commands } = await this.send('WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_COMMANDS', {});
    const lists = (command: Command) => commands.includes(command);
    const write =
      !this.connection.readOnly &&
      lists('WPD_COMMAND_OBJECT_MANAGEMENT_COMMIT_OBJECT') &&
      (await this.writableStorage()) !== undefined;
    const fileName = { format: 'WPD_OBJECT_FORMAT_UNSPECIFIED', key: 'WPD_OBJECT_ORIGINAL_FILE_NAME' } as const;
    const fixed = await this.send('WPD_COMMAND_CAPABILITIES_GET_FIXED_PROPERTY_ATTRIBUTES', fileName).catch(
      () => undefined,
    );
    const has: Record<Feature, boolean> = {
      files: lists('WPD_COMMAND_OBJECT_RESOURCES_OPEN'),
      write,
      seek: lists('WPD_COMMAND_OBJECT_RESOURCES_SEEK'),
      bulk: lists('WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_LIST_START'),
      rename: write && plain(fixed?.attributes.WPD_PROPERTY_ATTRIBUTE_CAN_WRITE) === true,
      move: write && lists('WPD_COMMAND_OBJECT_MANAGEMENT_MOVE_OBJECTS'),
      copy: write && lists('WPD_COMMAND_OBJECT_MANAGEMENT_COPY_OBJECTS'),
      services: (await this.connection.listServices()).length > 0,
    };
    return FEATURES.filter((feature) => has[feature]);
  }

  async close() {
    try {
      if (this.#scratchId === undefined) return;
      await this.reopen();
      await this.remove(await this.findScratch());
    } finally {
      await this.connection.close();
    }
  }
}

const SCRATCH = `wpd-conformance-${process.pid}`;

export async function withSubject<Result>(open: Open, work: (subject: Subject) => Promise<Result>) {
  const subject = new Subject(await open(), open);
  try {
    return await work(subject);
  } finally {
    await subject.close();
  }
}
