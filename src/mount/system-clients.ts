// The WebDAV clients that the systems bring. Each takes the URL on its command line, for as long as it takes to attach.
import { lstatSync, rmSync, symlinkSync } from 'node:fs';
import { attempt } from '../helpers/attempt';
import { locally } from '../host/file-errors';
import { runProgram } from '../host/programs';
import { WpdError } from '../protocol/errors';
import { clientFailed, type Client, type Wish } from './client';
import { isMounted, mountPointFor, mountTypeAt } from './mount-point';

async function run(program: string, args: string[], name: string, wish: Wish): Promise<string> {
  const { ok, output } = await runProgram(program, args);
  if (!ok) throw clientFailed(name, output, wish);
  return output;
}

export const mountWebdav: Client = {
  program: 'mount_webdav',
  platforms: ['darwin'],
  async attach(program, wish) {
    const point = mountPointFor(wish);
    await run(program, ['-S', '-v', wish.label, wish.url, point.path], 'mount_webdav', wish).catch((error: unknown) => {
      point.remove();
      throw error;
    });
    return {
      path: point.path,
      async detach() {
        if (!(await runProgram('umount', [point.path])).ok && (await mountTypeAt(point.path))) return false;
        point.remove();
        return true;
      },
    };
  },
};

export const netUse: Client = {
  program: 'net',
  platforms: ['win32'],
  async attach(program, wish) {
    const { path } = mountPointFor(wish);
    await run(program, ['use', path, wish.url.slice(0, -1), '/persistent:no'], '"net use"', wish);
    // With files open it asks whether to go on, and with no answer it fails.
    return {
      path,
      detach: async () => (await runProgram(program, ['use', path, '/delete'])).ok || !(await isMounted(path)),
    };
  },
};

/** GNOME's mounts lie in a folder of its own, so `where` becomes a link to that. */
export const gio: Client = {
  program: 'gio',
  platforms: ['linux'],
  async attach(program, wish) {
    const { where } = wish;
    const uri = wish.url.replace(/^http/, 'dav');
    if (where && attempt(() => lstatSync(where)))
      throw new WpdError('local', `gio cannot attach the device at ${where}, which exists`);
    await run(program, ['mount', uri], 'gio', wish);
    const info = await runProgram(program, ['info', '--attributes=standard::name', uri]);
    const local = /^[^:\n]+: (\/.*dav:.*)$/m.exec(info.output)?.[1];
    const link = where && local ? where : undefined;
    const unmount = (): Promise<{ ok: boolean }> => runProgram(program, ['mount', '--unmount', uri]);
    try {
      if (link && local) locally(`Cannot create ${link}`, () => symlinkSync(local, link));
    } catch (error) {
      await unmount();
      throw error;
    }
    return {
      path: link ?? local ?? uri,
      async detach() {
        if (!(await unmount()).ok && (await runProgram(program, ['info', uri])).ok) return false;
        if (link) attempt(() => rmSync(link));
        return true;
      },
    };
  },
};
