import type { VirtualChannel } from '../channel';
import type { ContentTree } from '../tree';
import { bulkHandlers } from './bulk';
import { enumerationHandlers } from './enumeration';
import { managementHandlers } from './management';
import { propertyHandlers } from './properties';
import { resourceHandlers } from './resources';
import { Streams } from './streams';

/** Gives a channel every command that reads or changes content. */
export function serveContent(channel: VirtualChannel, tree: ContentTree): void {
  const streams = new Streams();
  channel.onClose(() => streams.abandonAll());
  Object.assign(
    channel.handlers,
    enumerationHandlers(tree),
    propertyHandlers(tree),
    bulkHandlers(tree),
    resourceHandlers(tree, streams, channel.handlers),
    managementHandlers(tree, streams),
  );
}
