// WPD's three bulk operations. Each yields its results in the batches that the device sends.
import type { Command } from '../../protocol/commands';
import type { Cancellable } from '../../protocol/driver';
import { ANY_DEPTH } from '../../protocol/enums';
import { quietly, WpdError } from '../../protocol/errors';
import type { Guid, Key } from '../../protocol/names';
import type { Values } from '../../protocol/values';
import type { SharedChannel } from '../connection/shared-channel';

export type Batches = AsyncGenerator<readonly Values[], void>;

const BULK = 'WPD_COMMAND_OBJECT_PROPERTIES_BULK_';
type Operation = 'GET_VALUES_BY_OBJECT_LIST' | 'GET_VALUES_BY_OBJECT_FORMAT' | 'SET_VALUES_BY_OBJECT_LIST';

export function hasBulk(channel: SharedChannel, operation: Operation, options: Cancellable): Promise<boolean> {
  return channel.supports(`${BULK}${operation}_START` satisfies Command, options);
}

async function* batches(
  channel: SharedChannel,
  operation: Operation,
  start: () => Promise<{ context: string }>,
  options: Cancellable,
): Batches {
  if (!(await hasBulk(channel, operation, options)))
    throw new WpdError('unsupported', 'This bulk operation is not supported by the device');
  const { context } = await start();
  try {
    for (;;) {
      const next = await channel.send(`${BULK}${operation}_NEXT`, { context }, options);
      const batch = 'values' in next ? next.values : next.results;
      if (batch.length === 0) return;
      yield batch;
    }
  } finally {
    await quietly(channel.send(`${BULK}${operation}_END`, { context }));
  }
}

export function readByList(
  channel: SharedChannel,
  objectIds: readonly string[],
  keys: readonly Key[],
  options: Cancellable,
): Batches {
  const operation = 'GET_VALUES_BY_OBJECT_LIST';
  return batches(
    channel,
    operation,
    () => channel.send(`${BULK}${operation}_START`, { objectIds, keys }, options),
    options,
  );
}

export function readByFormat(
  channel: SharedChannel,
  parentId: string,
  format: Guid,
  keys: readonly Key[],
  options: Cancellable,
): Batches {
  const operation = 'GET_VALUES_BY_OBJECT_FORMAT';
  const parameters = { parentId, format, keys, depth: ANY_DEPTH };
  return batches(channel, operation, () => channel.send(`${BULK}${operation}_START`, parameters, options), options);
}

export function writeByList(channel: SharedChannel, values: readonly Values[], options: Cancellable): Batches {
  const operation = 'SET_VALUES_BY_OBJECT_LIST';
  return batches(channel, operation, () => channel.send(`${BULK}${operation}_START`, { values }, options), options);
}
