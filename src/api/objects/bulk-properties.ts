// WPD's three bulk operations. Each yields its results in the batches that the device sends.
import type { Command } from '../../protocol/commands';
import type { Cancellable } from '../../protocol/driver';
import { ANY_DEPTH } from '../../protocol/enums';
import { quietly, WpdError } from '../../protocol/errors';
import type { Guid, Key } from '../../protocol/names';
import type { Values } from '../../protocol/values';
import type { Link } from '../connection/shared-channel';

export type Batches = AsyncGenerator<readonly Values[], void>;

const BULK = 'WPD_COMMAND_OBJECT_PROPERTIES_BULK_';
type Operation = 'GET_VALUES_BY_OBJECT_LIST' | 'GET_VALUES_BY_OBJECT_FORMAT' | 'SET_VALUES_BY_OBJECT_LIST';

export function hasBulk(link: Link, operation: Operation, options: Cancellable): Promise<boolean> {
  return link.supports(`${BULK}${operation}_START` satisfies Command, options);
}

async function* batches(
  link: Link,
  operation: Operation,
  start: () => Promise<{ context: string }>,
  options: Cancellable,
): Batches {
  if (!(await hasBulk(link, operation, options)))
    throw new WpdError('unsupported', 'This bulk operation is not supported by the device');
  const { context } = await start();
  try {
    for (;;) {
      const next = await link.send(`${BULK}${operation}_NEXT`, { context }, options);
      const batch = 'values' in next ? next.values : next.results;
      if (batch.length === 0) return;
      yield batch;
    }
  } finally {
    await quietly(link.send(`${BULK}${operation}_END`, { context }));
  }
}

export function readByList(
  link: Link,
  objectIds: readonly string[],
  keys: readonly Key[],
  options: Cancellable,
): Batches {
  const operation = 'GET_VALUES_BY_OBJECT_LIST';
  return batches(link, operation, () => link.send(`${BULK}${operation}_START`, { objectIds, keys }, options), options);
}

export function readByFormat(
  link: Link,
  parentId: string,
  format: Guid,
  keys: readonly Key[],
  options: Cancellable,
): Batches {
  const operation = 'GET_VALUES_BY_OBJECT_FORMAT';
  const parameters = { parentId, format, keys, depth: ANY_DEPTH };
  return batches(link, operation, () => link.send(`${BULK}${operation}_START`, parameters, options), options);
}

export function writeByList(link: Link, values: readonly Values[], options: Cancellable): Batches {
  const operation = 'SET_VALUES_BY_OBJECT_LIST';
  return batches(link, operation, () => link.send(`${BULK}${operation}_START`, { values }, options), options);
}
