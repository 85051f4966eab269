// A device as a WebDAV server, and as a page, on this computer's loopback address.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { resolve } from 'node:path';
import type { Device } from '../api/device';
import type { OpenOptions } from '../api/open-device';
import { readOptions } from '../helpers/options';
import { phrase } from '../helpers/phrases';
import { errnoOf } from '../host/file-errors';
import { checkImport } from '../import';
import { WpdError } from '../protocol/errors';
import type { ServeOptions, Server } from '.';
import { answer } from './answer';
import { EventStreams } from './app/events';
import { Importing } from './app/importing';
import { RemoteControl } from './app/remote-control';
import { Tasks } from './app/tasks';
import { ByPath } from './dav/by-path';
import { Locks } from './dav/locks';
import type { Site } from './dav/resource';
import { Attachment } from './device/attachment';
import { Chooser } from './device/chooser';
import { CleanUps } from './guards/clean-ups';
import { PostponedDeletes } from './guards/postponed-deletes';
import { Shown } from './guards/shown';
import { Address, LOOPBACK } from './http/address';
import { Exchange } from './http/exchange';
import { refusalFor } from './http/refusal';
import { warningAbout, withoutRepeats } from './warnings';
import { WriteOrder } from './write-order';

const MOST_CONNECTIONS = 256;
const MOST_HELD_BYTES: number = 16 << 20;

async function listen(http: ReturnType<typeof createServer>, port: number): Promise<number> {
  if (port > 0xffff)
    throw new WpdError('usage', phrase('badPort', String(port)), { advice: 'Give a number up to 65535.' });
  try {
    await once(http.listen(port, LOOPBACK), 'listening');
    return (http.address() as AddressInfo).port;
  } catch (cause) {
    const reason =
      errnoOf(cause) === 'EADDRINUSE' ? 'another program uses it' : `the system reported ${errnoOf(cause)}`;
    throw new WpdError('local', `Cannot listen on port ${port}: ${reason}`, {
      advice: 'Choose another, or 0 for any free one.',
      cause,
    });
  }
}

/** In place of an open device it takes a selector, or nothing, and opens devices itself. */
export async function startServer(
  device: Device | string | undefined,
  options: ServeOptions & OpenOptions,
): Promise<Server> {
  const { path = '/', port = 0, readOnly = false, library, onWarning, mount, ...opening } = readOptions(options);
  if (library !== undefined) checkImport(library, {});
  const chooser = typeof device === 'object' ? new Chooser() : new Chooser({ ...opening, readOnly }, device);
  const attachment = new Attachment(chooser, { path, readOnly, warn: (news) => onWarning?.(news) });
  if (typeof device === 'object') await attachment.adopt(device);
  // An upload may take as long as it likes. Windows' client dislikes an idle connection that is closed soon.
  const http = createServer({
    requestTimeout: 0,
    headersTimeout: 60_000,
    keepAliveTimeout: 55_000,
    highWaterMark: 1 << 20,
  });
  http.maxConnections = MOST_CONNECTIONS;
  const listening = await listen(http, port).catch(async (error: unknown) => {
    await attachment.close();
    throw error;
  });
  const site: Site = {
    address: new Address(listening),
    get readOnly() {
      return attachment.readOnly;
    },
    tasks: new Tasks(),
    events: new EventStreams(),
    archives: new Map(),
    importing: new Importing(library && resolve(library)),
    remote: new RemoteControl(library && resolve(library)),
    attachment,
    get mount() {
      return mount?.();
    },
    writes: new WriteOrder(),
    shown: new Shown(),
    contested: new ByPath(MOST_HELD_BYTES, () => 0),
    cleanUps: new CleanUps(),
    postponed: new PostponedDeletes(),
    keptCopies: new Map(),
    warn: withoutRepeats(onWarning),
    locks: new Locks(),
    properties: new ByPath(MOST_HELD_BYTES, (stored) => [...stored].flat().join('').length),
    clientFiles: new ByPath(MOST_HELD_BYTES, ({ data }) => data.length),
  };
  const running = new Set<Promise<void>>();

  http.on('request', (request, response) => {
    const exchange = new Exchange(request, response);
    const work = answer(site, exchange)
      .catch((error: unknown) => {
        const warning = warningAbout(exchange, error);
        if (warning) site.warn(warning);
        exchange.refuse(refusalFor(error));
      })
      .finally(() => running.delete(work));
    running.add(work);
  });

  let closing: Promise<void> | undefined;
  const close = async (): Promise<void> => {
    http.close().closeAllConnections();
    await Promise.allSettled([...running, site.importing.stop(), site.remote.letGo()]);
    // A request that was under way may have taken the camera again.
    await site.remote.letGo();
    await site.postponed.flush([[]]);
    await site.writes.run([[]], () => Promise.resolve());
    await attachment.close();
  };
  return {
    url: site.address.url,
    get isWriting() {
      return !site.writes.isIdle || !site.postponed.isEmpty;
    },
    get isBusy() {
      return running.size > 0;
    },
    close: () => (closing ??= close()),
    [Symbol.asyncDispose]: () => (closing ??= close()),
  };
}
