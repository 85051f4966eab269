// The library's Camera on a strict scripted camera, in process.
import { Device } from '../../src/api/device';
import { Camera } from '../../src/camera/camera';
import { Session } from '../../src/camera/session';
import { Bus } from '../drivers/mtp/scripted/bus';
import { connectTo } from '../drivers/mtp/scripted/client';
import type { ScriptedDevice } from '../drivers/mtp/scripted/device';
import { readTree, scratchFolder } from '../support/files';
import type { ScriptedCamera } from './scripted/camera';
import { EosCamera } from './scripted/canon-eos';
import { SonyCamera } from './scripted/sony';

const INFO = {
  id: 'usb:0:0',
  name: 'Scripted',
  manufacturer: '',
  description: '',
  serial: 'S123',
  driver: 'mtp',
} as const;

const toClose: (() => Promise<void>)[] = [];
afterEach(async () => {
  for (const close of toClose.splice(0).reverse()) await close();
});

/** One program's end of the bus. Once the program is dead, the camera hears no more of it. */
function endOf(bus: Bus) {
  const nowhere = new Bus(bus.packetSizes.in, bus.packetSizes.interrupt);
  const pending = new Set<{ cancel(): void }>();
  let reached = bus;
  nowhere.unplug();
  return {
    packetSizes: bus.packetSizes,
    get gone() {
      return reached.gone;
    },
    transfer(...args: Parameters<Bus['transfer']>) {
      const transfer = reached.transfer(...args);
      for (const each of pending) if ('outcome' in each && each.outcome) pending.delete(each);
      pending.add(transfer);
      return transfer;
    },
    control: (...args: Parameters<Bus['control']>) => reached.control(...args),
    clearHalt: (...args: Parameters<Bus['clearHalt']>) => reached.clearHalt(...args),
    close: () => reached.close(),
    die() {
      reached = nowhere;
      for (const transfer of pending) transfer.cancel();
    },
  };
}

export class CameraRig<Body extends ScriptedCamera> {
  readonly warnings: string[] = [];
  readonly onWarning = (warning: string) => void this.warnings.push(warning);
  device: Device;
  /** Cuts the latest connection as a kill would: the camera stays as it is. */
  kill: () => void;

  /** A test that plugs the camera in again puts the new one into `body`. */
  constructor(
    public body: Body,
    readonly home = scratchFolder(),
    readonly library = scratchFolder(),
  ) {}

  async connect(readOnly = false) {
    const { body } = this;
    const bus = endOf(body.bus);
    const connection = await connectTo({ bus } as unknown as ScriptedDevice, { readOnly }, { opening: 2000 });
    const device = (this.device = new Device(connection, INFO, this.home, {}));
    this.kill = bus.die;
    toClose.push(async () => {
      await device.close();
      expect(body.grievances).toEqual([]);
    });
    return device;
  }

  async open(readOnly = false) {
    const reopen = () => (this.body.bus.gone ? Promise.reject(new Error('It is away')) : this.connect());
    const camera = new Camera(await Session.open(await this.connect(readOnly), undefined), reopen);
    toClose.push(() => camera.close());
    return camera;
  }

  /** The files in the library that a user sees, by their path. */
  get filed() {
    return Object.fromEntries(Object.entries(readTree(this.library)).filter(([path]) => !path.startsWith('.')));
  }

  /** The beginnings of the files that the camera has made, and that are not among those. */
  get unfiled() {
    const filed = Object.values(this.filed);
    return this.body.taken
      .filter((data) => !filed.includes(data.toString('latin1')))
      .map((data) => /IMG_\d+ \w+/.exec(data.toString('latin1'))[0]);
  }
}

export async function all<Item>(items: AsyncIterable<Item>) {
  const gathered: Item[] = [];
  for await (const item of items) gathered.push(item);
  return gathered;
}

/** A camera that saves a RAW and a JPEG of each shot, both small. */
export function withRaw<Body extends ScriptedCamera>(body: Body) {
  const both = { 'Z 6': 12, 'Canon EOS 60D': 3, Model: 2 }[body.model.model] ?? 19;
  body.property(body.settingCodes[5]).value = both;
  return Object.assign(body, { savesRaw: true, sizes: { ...body.sizes, raw: 3000 } });
}

/** The two that docs/camera.md names: a Sony forgets a file as it sends it, and an EOS announces a file only once. */
export function unguardedMoments(body: ScriptedCamera) {
  let saved = 0;
  return (change: string) => {
    if (body instanceof EosCamera) return body.commands.at(-1) === 0x9116 && change.includes('undo.jsonl');
    const isOnItsWay =
      body instanceof SonyCamera && body.commands.filter((code) => code === 0x1009).length > body.frames + saved;
    if (isOnItsWay && change.startsWith('linkSync')) saved++;
    return isOnItsWay;
  };
}
