// A USB bus with one device, for programs that get `env`. It is a folder that stands for /sys and /dev, and a
// preloaded library that stands for the kernel's usbfs. It needs Linux and g++.
const { execFileSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } = require('node:fs');
const { homedir } = require('node:os');
const { dirname, join } = require('node:path');

const SOURCE = join(__dirname, 'library');
const FLAGS = '-std=c++20 -O2 -U_FORTIFY_SOURCE -shared -fPIC -Wall -Wextra -Werror'.split(' ');
const ENDPOINTS = { in: 0x81, out: 0x02, interrupt: 0x83 };

/** It is built once for each state of its source. */
function library() {
  const files = readdirSync(SOURCE).map((name) => join(SOURCE, name));
  const hash = files.reduce((sum, file) => sum.update(readFileSync(file)), createHash('sha256')).digest('hex');
  const path = join(homedir(), '.cache', 'wpd-usbfs-lab', `${hash.slice(0, 16)}.so`);
  if (existsSync(path)) return path;
  mkdirSync(dirname(path), { recursive: true });
  const unfinished = `${path}.${process.pid}`;
  const sources = files.filter((file) => file.endsWith('.cpp'));
  execFileSync('g++', [...FLAGS, ...sources, '-o', unfinished], { stdio: 'inherit' });
  renameSync(unfinished, path);
  return path;
}

const hex = (number, digits) => number.toString(16).padStart(digits, '0');
const word = (number) => [number & 255, number >> 8];
const descriptor = (type, ...bytes) => Buffer.of(bytes.length + 2, type, ...bytes);

function filesOf({ vendorId, productId, manufacturer, product, serial, packetSizes }, address) {
  const strings = [manufacturer, product, serial, 'MTP'].map((text) => Buffer.from(text, 'utf16le'));
  const isInterrupt = (name) => name === 'interrupt';
  const endpoints = Object.entries(ENDPOINTS).map(([name, number]) =>
    descriptor(5, number, isInterrupt(name) ? 3 : 2, ...word(packetSizes[name]), isInterrupt(name) ? 6 : 0),
  );
  const inner = Buffer.concat([descriptor(4, 0, 0, 3, 6, 1, 1, 4), ...endpoints]);
  const configuration = Buffer.concat([descriptor(2, ...word(9 + inner.length), 1, 1, 0, 0x80, 250), inner]);
  const device = descriptor(1, 0, 2, 0, 0, 0, 64, ...word(vendorId), ...word(productId), 0, 1, 1, 2, 3, 1);
  const descriptors = Buffer.concat([device, configuration]);
  const endpoint = (number, type, size) => ({
    bEndpointAddress: hex(number, 2),
    bmAttributes: hex({ Control: 0, Bulk: 2, Interrupt: 3 }[type], 2),
    wMaxPacketSize: hex(size, 4),
    direction: type === 'Control' ? 'both' : number & 0x80 ? 'in' : 'out',
    type,
  });
  return {
    // By the value that GET_DESCRIPTOR asks with.
    descriptors: {
      0x100: device,
      0x200: configuration,
      0x300: descriptor(3, ...word(0x409)),
      ...Object.fromEntries(strings.map((text, index) => [0x301 + index, descriptor(3, ...text)])),
    },
    'dev/bus/usb/001': { [String(address).padStart(3, '0')]: descriptors },
    'sys/bus/usb/devices/1-1:1.0': {
      ...{ bInterfaceClass: '06', bInterfaceSubClass: '01', bInterfaceNumber: '00', interface: 'MTP' },
      ...Object.fromEntries(
        Object.entries(ENDPOINTS).map(([name, number]) => [
          `ep_${hex(number, 2)}`,
          endpoint(number, isInterrupt(name) ? 'Interrupt' : 'Bulk', packetSizes[name]),
        ]),
      ),
    },
    // Its address is written last, since that announces it.
    'sys/bus/usb/devices/1-1': {
      ...{ idVendor: hex(vendorId, 4), idProduct: hex(productId, 4), manufacturer, product, serial, descriptors },
      ...{ ep_00: endpoint(0, 'Control', 64), bConfigurationValue: 1, speed: 480, busnum: 1, devnum: address },
    },
  };
}

function write(path, value) {
  if (typeof value !== 'object') return writeFileSync(path, `${value}\n`);
  if (Buffer.isBuffer(value)) return writeFileSync(path, value);
  mkdirSync(path, { recursive: true });
  for (const [name, inner] of Object.entries(value)) write(join(path, name), inner);
}

class UsbBus {
  #address = 1;

  constructor(folder) {
    this.folder = folder;
    this.env = { LD_PRELOAD: library(), USBFS_LAB: folder };
    this.remove();
  }

  /** By default it has a Pixel's ids, by which libmtp knows Android's ways. */
  add(identity) {
    const usual = { vendorId: 0x18d1, productId: 0x4ee1, manufacturer: 'Maker', product: 'Model', serial: 'S123' };
    const packetSizes = { in: 512, out: 512, interrupt: 28 };
    write(this.folder, filesOf({ ...usual, packetSizes, ...identity }, ++this.#address));
  }

  remove() {
    for (const path of ['sys/bus/usb/devices', 'dev/bus/usb/001']) {
      rmSync(join(this.folder, path), { recursive: true, force: true });
      mkdirSync(join(this.folder, path), { recursive: true });
    }
  }
}

module.exports = { ENDPOINTS, UsbBus };
