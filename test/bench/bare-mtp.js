// The least that a program on the `usb` package can do to fetch the modelled phone's first folder: the same GetObjects as
// wpd, with no checks, no names and no output. What wpd takes beyond this is its own.
// Usage: bare-mtp.js FOLDER, to write the files there under their handles.
const { writeFileSync } = require('node:fs');
const { usb } = require('usb');

const [folder] = process.argv.slice(2);
const [STORAGE, FIRST_FOLDER] = [0x10001, 2];

const [device] = usb.getDeviceList();
device.open();
device.interface(0).claim();
const [bulkIn, bulkOut] = device.interface(0).endpoints;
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

async function main() {
  await transact(0x1002, [1], false);
  await transact(0x1007, [STORAGE, 0, FIRST_FOLDER]);
  const handles = Array.from({ length: data.readUInt32LE(12) }, (_, index) => data.readUInt32LE(16 + 4 * index));
  for (const handle of handles) {
    await transact(0x1009, [handle]);
    writeFileSync(`${folder}/${handle}`, data.subarray(12, length));
  }
  await transact(0x1003, [], false);
  setImmediate(() => device.close());
}

void main();
