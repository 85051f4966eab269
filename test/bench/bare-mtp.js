// The least that a program on the `usb` package can do to list or fetch all files of the lab's phone: the same
// transactions as wpd, with no checks, no parsing and no output. What wpd takes beyond this is its own.
// Usage: bare-mtp.js [FOLDER], to write the files there under their handles. It prints how many it saw.
const { writeFileSync } = require('node:fs');
const { usb } = require('usb');

const [folder] = process.argv.slice(2);
const ALL = 0xffffffff;
const ASSOCIATION = 0x3001;
/** In this responder's property lists, the format is the second element. */
const FORMAT_OFFSET = 36;

const device = usb.getDeviceList().find(({ deviceDescriptor }) => deviceDescriptor.idProduct === 0x0100);
device.open();
device.interface(0).claim();
const [bulkIn, bulkOut, events] = device.interface(0).endpoints;
const [command, data, response] = [32, 8192, 512].map((size) => Buffer.alloc(size));
let transactions = 0;
let length;
let onResponse;
const write = bulkOut.makeTransfer(0, () => undefined);
const readData = bulkIn.makeTransfer(0, (_error, _buffer, actual) => (length = actual));
const readResponse = bulkIn.makeTransfer(0, () => onResponse());

function transact(operation, parameters, hasData = true) {
  command.writeUInt32LE(command.length, 0);
  command.writeUInt16LE(1, 4);
  command.writeUInt16LE(operation, 6);
  command.writeUInt32LE(transactions++, 8);
  for (let index = 0; index < 5; index++) command.writeUInt32LE(parameters[index] ?? 0, 12 + 4 * index);
  write.submit(command);
  if (hasData) readData.submit(data);
  readResponse.submit(response);
  return new Promise((resolve) => (onResponse = resolve));
}

async function walk(storage, parent) {
  await transact(0x1007, [storage, 0, parent]);
  const handles = Array.from({ length: data.readUInt32LE(12) }, (_, index) => data.readUInt32LE(16 + 4 * index));
  let files = 0;
  for (const handle of handles) {
    await transact(0x9805, [handle, 0, ALL]);
    const isFolder = data.readUInt16LE(FORMAT_OFFSET) === ASSOCIATION;
    files += isFolder ? await walk(storage, handle) : 1;
    if (isFolder || !folder) continue;
    await transact(0x1009, [handle]);
    writeFileSync(`${folder}/${handle}`, data.subarray(12, length));
  }
  return files;
}

async function main() {
  // Like wpd and unlike the peers, it listens for events. The emulated controller then never rests.
  events.makeTransfer(0, () => undefined).submit(Buffer.alloc(64));
  await transact(0x1002, [1], false);
  await transact(0x1004, []);
  console.log(await walk(data.readUInt32LE(16), ALL));
  await transact(0x1003, [], false);
  process.exit(0);
}

void main();
