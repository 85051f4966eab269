// An open device. It and its services share one thread in the shim.
import { wholeUploadLimitOf } from '../../protocol/android';
import type { Cancellable, Channel, Connection, ConnectOptions, ServiceInfo } from '../../protocol/driver';
import { unlessRefused } from '../../protocol/errors';
import { WindowsChannel } from './channel';
import { listedCommands } from './commands/capabilities';
import { passOn } from './commands/send-command';
import type { Target } from './commands/target';
import { PartialReads } from './extensions/partial-reads';
import { Passthrough } from './extensions/passthrough';
import { lockedAdviceFor } from './locked-advice';
import { explainMissingWpd, listServices } from './manager';
import { openTarget } from './open';
import { ComThread } from './shim/com-thread';
import type { Mailbox } from './shim/mailbox';

class WindowsConnection extends WindowsChannel implements Connection {
  readonly lockedAdvice: string | undefined;
  readonly #id: string;
  readonly #thread: ComThread;
  readonly #mtp: Passthrough;
  #services: WindowsChannel[] = [];

  constructor(id: string, target: Target) {
    const mtp = new Passthrough({
      readOnly: target.readOnly,
      commands: (options) => listedCommands(target, options),
      send: (command, parameters, options) => passOn(target, command, parameters, options),
    });
    super(target, 'Device', new PartialReads(mtp));
    this.#mtp = mtp;
    this.lockedAdvice = lockedAdviceFor(id);
    this.#id = id;
    this.#thread = target.root.thread;
  }

  async wholeUploadLimit(options: Cancellable = {}): Promise<number> {
    this.checkOpen();
    const identity = await unlessRefused(this.#mtp.identity(options));
    return identity ? wholeUploadLimitOf(identity) : 0;
  }

  async listServices(options: Cancellable = {}): Promise<ServiceInfo[]> {
    this.checkOpen();
    return listServices(this.#thread, this.#id, options);
  }

  async openService(id: string, { signal }: Cancellable = {}): Promise<Channel> {
    this.checkOpen();
    const target = await openTarget(this.#thread, 'Service', id, { signal, readOnly: this.readOnly });
    const service = new WindowsChannel(target, 'Service');
    this.#services = [...this.#services.filter((other) => !other.closed), service];
    return service;
  }

  protected override onRemoved(): void {
    for (const service of this.#services) service.reportRemoval();
    super.onRemoved();
  }

  protected override async release(): Promise<void> {
    this.#thread.cancelCalls();
    await Promise.all(this.#services.map((service) => service.close()));
    await super.release();
    await this.#thread.close();
  }
}

export async function connect(mailbox: Mailbox, id: string, options: ConnectOptions): Promise<Connection> {
  const thread = new ComThread(mailbox, options.onWire);
  try {
    return new WindowsConnection(id, await openTarget(thread, 'Device', id, options));
  } catch (error) {
    await thread.close();
    throw explainMissingWpd(error);
  }
}
