// An open device. It and its services share one thread in the shim.
import type { Cancellable, Channel, Connection, ConnectOptions, ServiceInfo } from '../../protocol/driver';
import { WindowsChannel } from './channel';
import type { Target } from './commands/target';
import { explainMissingWpd, listServices } from './manager';
import { openTarget } from './open';
import type { Mailbox } from './shim/mailbox';
import { Session } from './shim/session';

class WindowsConnection extends WindowsChannel implements Connection {
  readonly #id: string;
  readonly #session: Session;
  #services: WindowsChannel[] = [];

  constructor(id: string, target: Target) {
    super(target, 'Device');
    this.#id = id;
    this.#session = target.root.session;
  }

  async listServices(options: Cancellable = {}): Promise<ServiceInfo[]> {
    this.checkOpen();
    return listServices(this.#session, this.#id, options);
  }

  async openService(id: string, { signal }: Cancellable = {}): Promise<Channel> {
    this.checkOpen();
    const target = await openTarget(this.#session, 'Service', id, { signal, readOnly: this.readOnly });
    const service = new WindowsChannel(target, 'Service');
    this.#services = [...this.#services.filter((other) => !other.closed), service];
    return service;
  }

  protected override onRemoved(): void {
    for (const service of this.#services) service.reportRemoval();
    super.onRemoved();
  }

  protected override async release(): Promise<void> {
    this.#session.cancelCalls();
    await Promise.all(this.#services.map((service) => service.close()));
    await super.release();
    await this.#session.close();
  }
}

export async function connect(mailbox: Mailbox, id: string, options: ConnectOptions): Promise<Connection> {
  const session = new Session(mailbox, options.onWire);
  try {
    return new WindowsConnection(id, await openTarget(session, 'Device', id, options));
  } catch (error) {
    await session.close();
    throw explainMissingWpd(error);
  }
}
