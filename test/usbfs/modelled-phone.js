// A phone like an Android that lives in the preloaded library, so that benchmarks measure only the program.
const { readFileSync, rmSync } = require('node:fs');
const { join } = require('node:path');
const { UsbBus } = require('./bus');

const PERIOD = 1_000_003;
let state = 1;
const NOISE = Buffer.alloc(PERIOD).map(() => (state = (Math.imul(state, 1664525) + 1013904223) | 0) >>> 24);

/** What a file of that name holds on the phone, or must hold when it is sent there. */
function contentsOf(name, size) {
  const start = [...name.slice(-9)].reduce((sum, letter) => (sum * 131 + letter.charCodeAt(0)) % PERIOD, 0);
  const bytes = Buffer.allocUnsafe(size);
  for (let at = 0; at < size;) at += NOISE.copy(bytes, at, (start + at) % PERIOD);
  return bytes;
}

class ModelledPhone extends UsbBus {
  constructor(folder) {
    super(folder);
    this.add({});
  }

  /**
   * Each program gets a new phone, with /DCIM/D000/IMG_00000.jpg and so on. It takes `transactionMs` for each
   * transaction, `objectMs` more for each object that it describes, and moves `megabytesPerSecond`.
   */
  envFor({
    folders = 0,
    filesInEach = 0,
    fileSize = 0,
    transactionMs = 0,
    objectMs = 0,
    megabytesPerSecond = Infinity,
  }) {
    const delays = [transactionMs / 1000, objectMs / 1000, 1e-6 / megabytesPerSecond];
    return { ...this.env, USBFS_PHONE: [folders, filesInEach, fileSize, ...delays].join(' ') };
  }

  /** `{transactions, busy, span, cancels, received, spoilt}` since the last call, with the times in seconds. */
  takeCounts() {
    const path = join(this.folder, 'counts.jsonl');
    const connections = readFileSync(path, 'utf8').trim().split('\n').map(JSON.parse);
    rmSync(path);
    return connections.reduce((sum, each) =>
      Object.fromEntries(Object.entries(sum).map(([name, count]) => [name, count + each[name]])),
    );
  }
}

module.exports = { contentsOf, ModelledPhone };
