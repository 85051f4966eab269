// The lab of lab.ts, without Jest, so that a benchmark can use it too.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Bus } from '../drivers/mtp/scripted/bus';
import { UsbBus } from './bus';
import { serveNode } from './link';

export type Identity = Partial<
  Record<'vendorId' | 'productId', number> & Record<'manufacturer' | 'product' | 'serial', string>
>;

export async function openLab(folder: string, first: { bus: Bus }, identity: Identity) {
  const usb = new UsbBus(folder);
  const nodes = new Set<Socket>();
  let device = first;
  const server = createServer((socket) => {
    nodes.add(socket);
    serveNode(socket, device.bus);
  }).listen(join(usb.folder, 'responder'));
  const env: Record<string, string> = { ...usb.env, WPD_VIRTUAL_ONLY: '', WPD_DEVICE: '' };
  const lab = {
    env,
    plugIn(next: { bus: Bus }) {
      device = next;
      usb.add({ ...identity, packetSizes: next.bus.packetSizes });
    },
    unplug() {
      usb.remove();
      for (const socket of nodes) socket.destroy();
    },
    /** Gives its output, and rejects if it fails. */
    async run(program: string, args: string[] = [], cwd = usb.folder) {
      const all = { ...process.env, ...env, HOME: usb.folder, LC_ALL: 'C.UTF-8' };
      return (await promisify(execFile)(program, args, { env: all, cwd, timeout: 120_000 })).stdout;
    },
    close() {
      lab.unplug();
      server.close();
    },
  };
  lab.plugIn(first);
  await once(server, 'listening');
  return lab;
}
