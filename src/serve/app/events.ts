// Tells each open page the server's state, as a stream of server-sent events.
import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import type { Site } from '../dav/resource';
import type { Exchange } from '../http/exchange';
import { Refusal } from '../http/refusal';
import { deviceStatusOf } from './device-status';
import type { DeviceStatus, ServerState } from './messages';

const MOST_STREAMS = 16;
const SEND_EVERY_MS = 150;
const LOOK_EVERY_MS = 1000;

export class EventStreams {
  /** With what each was last sent. */
  readonly #streams: Map<ServerResponse, string> = new Map();
  #status: DeviceStatus | undefined;
  #looking: Promise<void> | undefined;
  #lookedAt = 0;
  #timer: NodeJS.Timeout | undefined;

  /** Resolves when the page leaves. The device is watched only while a page listens. */
  async serve(site: Site, { response }: Exchange): Promise<void> {
    if (this.#streams.size >= MOST_STREAMS)
      throw new Refusal(429, `At most ${MOST_STREAMS} pages can be open at once.`);
    response
      .writeHead(200, { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' })
      .write('retry: 1000\n\n');
    this.#streams.set(response, '');
    this.#timer ??= setInterval(() => this.#send(site), SEND_EVERY_MS);
    this.#send(site);
    await once(response, 'close');
    this.#streams.delete(response);
    if (this.#streams.size > 0) return;
    clearInterval(this.#timer);
    this.#timer = this.#status = undefined;
    await this.#looking;
  }

  lookSoon(): void {
    this.#lookedAt = 0;
  }

  #send(site: Site): void {
    if (!this.#looking && (!this.#status || Date.now() - this.#lookedAt > LOOK_EVERY_MS)) {
      this.#lookedAt = Date.now();
      this.#looking = deviceStatusOf(site).then((status) => {
        this.#looking = undefined;
        if (this.#streams.size === 0) return;
        this.#status = status;
        this.#send(site);
      });
    }
    const status = this.#status ?? site.attachment.presumedStatus;
    if (!status) return;
    const { readOnly, attachment, tasks, importing, remote } = site;
    const state: ServerState = {
      ...status,
      readOnly,
      revision: attachment.revision,
      tasks: tasks.views,
      library: importing.library,
      importing: importing.view,
      shot: remote.shot,
    };
    const text = JSON.stringify(state);
    for (const [response, last] of this.#streams) {
      // Each event holds the whole state, so a page that is behind loses nothing by missing one.
      if (text === last || response.writableNeedDrain) continue;
      this.#streams.set(response, text);
      response.write(`data: ${text}\n\n`);
    }
  }
}
