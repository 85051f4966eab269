// Loaded before the program: kills it, with no chance to clean up, at its KILL_AT-th change to a file.
// A write is cut in half first, as a real kill can leave it.
const fs = require('node:fs');

let changes = 0;
const { writeSync } = fs;

for (const name of [
  'writeSync',
  'write',
  'renameSync',
  'linkSync',
  'unlinkSync',
  'rmdirSync',
  'mkdirSync',
  'futimesSync',
  'appendFileSync',
]) {
  const original = fs[name];
  fs[name] = Object.defineProperties(function (...args) {
    const isWrite = name.startsWith('write');
    if ((!isWrite || ArrayBuffer.isView(args[1])) && args[0] !== 1 && ++changes === Number(process.env.KILL_AT)) {
      if (isWrite) writeSync(args[0], args[1], args[2], args[3] >> 1, args[4]);
      process.kill(process.pid, 'SIGKILL');
    }
    return original(...args);
  }, Object.getOwnPropertyDescriptors(original));
}

process.on('exit', () => writeSync(2, String(changes)));
