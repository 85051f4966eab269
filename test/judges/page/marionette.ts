// Debian's Firefox, driven over its own protocol, Marionette. Playwright drives only its own build of Firefox.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { scratchFolder, writeTree } from '../../support/files';

type Send = (command: string, parameters?: object) => Promise<{ value: unknown }>;

async function portOf(profile: string) {
  for (let tries = 0; ; tries++) {
    await setTimeout(100);
    try {
      const port = Number(readFileSync(join(profile, 'MarionetteActivePort'), 'utf8'));
      if (port) return port;
    } catch (error) {
      if (tries > 500) throw error;
    }
  }
}

/** Each message is its length in bytes, a colon and JSON. */
async function* messagesOf(socket: AsyncIterable<Buffer>) {
  let pending = Buffer.alloc(0);
  for await (const chunk of socket) {
    pending = Buffer.concat([pending, chunk]);
    const start = pending.indexOf(':') + 1;
    const end = start + parseInt(pending.toString('latin1', 0, start));
    if (start === 0 || pending.length < end) continue;
    yield JSON.parse(pending.toString('utf8', start, end));
    pending = pending.subarray(end);
  }
}

export async function withFirefox(work: (send: Send) => Promise<void>) {
  const profile = writeTree(scratchFolder(), { 'user.js': 'user_pref("marionette.port", 0);' });
  const firefox = spawn('firefox-esr', ['--headless', '--marionette', '--no-remote', '--profile', profile], {
    env: { ...process.env, HOME: profile },
    stdio: 'ignore',
  });
  await once(firefox, 'spawn');
  try {
    const socket = connect(await portOf(profile), '127.0.0.1');
    const messages = messagesOf(socket);
    await messages.next();
    let id = 0;
    const send: Send = async (command, parameters = {}) => {
      const message = JSON.stringify([0, ++id, `WebDriver:${command}`, parameters]);
      socket.write(`${Buffer.byteLength(message)}:${message}`);
      const [, , error, result] = (await messages.next()).value;
      if (error) throw new Error(`${command} ${JSON.stringify(parameters)}: ${error.message}`);
      return result;
    };
    await send('NewSession');
    await send('SetTimeouts', { implicit: 20_000 });
    await work(send).finally(() => socket.destroy());
  } finally {
    firefox.kill();
    await once(firefox, 'close');
  }
}
