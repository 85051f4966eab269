// Data in and out. An open stream holds the device's turn until it is closed, committed or reverted.
import type { Cancellable } from '../../protocol/driver';
import { SeekOrigin, StreamMode } from '../../protocol/enums';
import { quietly, unlessRefused, WpdError } from '../../protocol/errors';
import type { Key } from '../../protocol/names';
import type { Values } from '../../protocol/values';
import type { SharedChannel } from '../connection/shared-channel';

const BUFFER_SIZE = { unstated: 256 << 10, most: 16 << 20 } as const;

interface Opened {
  context: string;
  bufferSize: number;
}

class Stream {
  /** The size of chunk that the device likes best. */
  readonly bufferSize: number;
  protected readonly channel: SharedChannel;
  protected readonly context: string;
  protected readonly options: Cancellable;
  #holdsTurn = true;

  constructor(channel: SharedChannel, { context, bufferSize }: Opened, { signal }: Cancellable) {
    this.bufferSize = Math.min(bufferSize || BUFFER_SIZE.unstated, BUFFER_SIZE.most);
    this.channel = channel;
    this.context = context;
    this.options = { signal };
  }

  /** Sends the stream's last command, once. It takes no signal, since it must be sent after Ctrl-C too. */
  protected async end(last?: () => Promise<unknown>): Promise<void> {
    if (!this.#holdsTurn) return;
    this.#holdsTurn = false;
    if (last && !this.channel.isClosed) await quietly(last());
    this.channel.queue.release();
  }
}

export class Reader extends Stream {
  /** Empty at the end. The result may be a view of `into`. `nextChunk` promises what the next read will be given. */
  async read(into: Uint8Array, nextChunk?: Uint8Array): Promise<Uint8Array> {
    const parameters = { context: this.context, length: into.length, data: into };
    const options = { signal: this.options.signal, nextChunk };
    return (await this.channel.direct.send('WPD_COMMAND_OBJECT_RESOURCES_READ', parameters, options)).data;
  }

  /** False if the device cannot; the stream then stands where it stood. */
  async seek(offset: number): Promise<boolean> {
    const parameters = { context: this.context, offset: BigInt(offset), origin: SeekOrigin.start };
    const result = await unlessRefused(
      this.channel.direct.send('WPD_COMMAND_OBJECT_RESOURCES_SEEK', parameters, this.options),
    );
    if (result && result.position !== parameters.offset)
      throw new WpdError('failed', 'The device sought to the wrong place');
    return result !== undefined;
  }

  close(): Promise<void> {
    return this.end(() => this.channel.direct.send('WPD_COMMAND_OBJECT_RESOURCES_CLOSE', { context: this.context }));
  }
}

const WRITER_COMMANDS = {
  object: {
    write: 'WPD_COMMAND_OBJECT_MANAGEMENT_WRITE_OBJECT_DATA',
    commit: 'WPD_COMMAND_OBJECT_MANAGEMENT_COMMIT_OBJECT',
    revert: 'WPD_COMMAND_OBJECT_MANAGEMENT_REVERT_OBJECT',
  },
  resource: {
    write: 'WPD_COMMAND_OBJECT_RESOURCES_WRITE',
    commit: 'WPD_COMMAND_OBJECT_RESOURCES_CLOSE',
    revert: 'WPD_COMMAND_OBJECT_RESOURCES_REVERT',
  },
} as const;

export class Writer extends Stream {
  readonly #commands: (typeof WRITER_COMMANDS)[keyof typeof WRITER_COMMANDS];

  constructor(channel: SharedChannel, opened: Opened, options: Cancellable, kind: keyof typeof WRITER_COMMANDS) {
    super(channel, opened, options);
    this.#commands = WRITER_COMMANDS[kind];
  }

  /** `next` promises what the next write will be given. */
  async write(bytes: Uint8Array, onWritten?: (done: number) => void, next?: Uint8Array): Promise<void> {
    for (let done = 0; done < bytes.length;) {
      const data = bytes.subarray(done, done + this.bufferSize);
      const rest = done + data.length < bytes.length ? bytes.subarray(done + data.length) : next;
      const { length } = await this.channel.direct.send(
        this.#commands.write,
        { context: this.context, length: data.length, data },
        { signal: this.options.signal, nextChunk: rest?.subarray(0, this.bufferSize) },
      );
      if (length === 0) throw new WpdError('transient', 'The device stopped taking data');
      done += length;
      onWritten?.(done);
    }
  }

  /** Runs `send`, then commits and gives the object's id. Any failure reverts. */
  async fill(send: (writer: Writer) => Promise<void>): Promise<string> {
    try {
      await send(this);
      return await this.commit();
    } finally {
      await this.revert();
    }
  }

  async commit(): Promise<string> {
    const result = await this.channel.direct.send(this.#commands.commit, { context: this.context }, this.options);
    await this.end();
    return 'objectId' in result ? result.objectId : '';
  }

  /** Does nothing after a commit. */
  revert(): Promise<void> {
    return this.end(() => this.channel.direct.send(this.#commands.revert, { context: this.context }));
  }
}

async function open(channel: SharedChannel, { signal }: Cancellable, command: () => Promise<Opened>): Promise<Opened> {
  const turn = channel.queue.acquire(signal);
  if (turn) await turn;
  try {
    return await command();
  } catch (error) {
    channel.queue.release();
    throw error;
  }
}

export async function openReader(
  channel: SharedChannel,
  objectId: string,
  options: Cancellable & { resource?: Key; nextObjectId?: string; readsParts?: boolean },
): Promise<Reader> {
  const parameters = { objectId, key: options.resource ?? 'WPD_RESOURCE_DEFAULT', mode: StreamMode.read };
  return new Reader(
    channel,
    await open(channel, options, () => channel.direct.send('WPD_COMMAND_OBJECT_RESOURCES_OPEN', parameters, options)),
    options,
  );
}

export async function createObject(channel: SharedChannel, properties: Values, options: Cancellable): Promise<Writer> {
  const command = 'WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_AND_DATA';
  return new Writer(
    channel,
    await open(channel, options, () => channel.direct.send(command, { properties }, options)),
    options,
    'object',
  );
}

export async function updateObject(
  channel: SharedChannel,
  objectId: string,
  properties: Values,
  options: Cancellable,
): Promise<Writer> {
  const command = 'WPD_COMMAND_OBJECT_MANAGEMENT_UPDATE_OBJECT_WITH_PROPERTIES_AND_DATA';
  return new Writer(
    channel,
    await open(channel, options, () => channel.direct.send(command, { objectId, properties }, options)),
    options,
    'object',
  );
}

export async function createResource(
  channel: SharedChannel,
  attributes: Values,
  options: Cancellable,
): Promise<Writer> {
  const command = 'WPD_COMMAND_OBJECT_RESOURCES_CREATE_RESOURCE';
  return new Writer(
    channel,
    await open(channel, options, () => channel.direct.send(command, { attributes }, options)),
    options,
    'resource',
  );
}
