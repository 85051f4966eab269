// Git Bash and MSYS2 take an argument that begins with a slash for a path of their own, and rewrite it for a Windows
// program: /DCIM becomes C:/Program Files/Git/DCIM, /tmp/a a path in the user's profile, /a/b becomes A:/b, and /F:/b F:/b.
import type { Device } from '../../api/device';
import { fold } from '../../helpers/text';
import type { Cancellable } from '../../protocol/driver';
import { WpdError } from '../../protocol/errors';

const withSlashes = (path: string): string => path.replaceAll('\\', '/');

export function rewritesPaths(env: NodeJS.ProcessEnv): boolean {
  return Boolean(env.MSYSTEM) && env.MSYS_NO_PATHCONV === undefined && env.MSYS2_ARG_CONV_EXCL !== '*';
}

/** Where the shell's `/` lies, by each variable that tells it. */
function rootsOf({ MSYSTEM_PREFIX, MINGW_PREFIX, EXEPATH }: NodeJS.ProcessEnv): string[] {
  return [
    ...[MSYSTEM_PREFIX, MINGW_PREFIX].map((prefix = '') => withSlashes(prefix).replace(/\/[^/]*$/, '')),
    withSlashes(EXEPATH ?? '').replace(/(\/usr)?(\/bin)?\/?$/i, ''),
  ].filter((root) => /^[a-z]:\/./i.test(root));
}

/** Gives back what was typed, where that is certain. Some versions also rewrite `device:/a`, as a list of two paths. */
export function undoRewriting(text: string, env: NodeJS.ProcessEnv): string {
  const [, side = '', path = ''] = /^(device[:;])?(.*)$/s.exec(text) ?? [];
  const root = rootsOf(env).find((each) => fold(`${withSlashes(path)}/`).startsWith(fold(`${each}/`)));
  const rest = root === undefined ? undefined : withSlashes(path.slice(root.length));
  // /bin lies in usr/bin, so that either could have been typed.
  if (rest === undefined || /^\/usr\/bin(\/|$)/i.test(rest)) return text;
  return side.replace(';', ':') + (rest || '/');
}

function rewrittenError(text: string): WpdError {
  return new WpdError('usage', `Git Bash seems to have rewritten a path on the device as "${text}"`, {
    advice: 'Leave out its first slash, as in DCIM/Camera or F:/Photos.',
  });
}

/** Refuses what can only be a rewritten path. True if it may be one, or may begin with a stick's storage, such as `F:`. */
export function isInDoubt(text: string): boolean {
  if (/;[a-z]:[/\\]/i.test(text)) throw rewrittenError(text);
  return /^(device:)?[a-z]:[/\\]/i.test(text);
}

export function refuseIfInDoubt(text: string): string {
  if (isInDoubt(text)) throw rewrittenError(text);
  return text;
}

/** `F:/a` stands only if the device has a storage `F:`, and in it no `f` for which `/f/a` could have been typed. */
export async function settleDoubt(text: string, device: Device, options: Cancellable): Promise<void> {
  const drive = fold(text.replace(/^device:/, '').slice(0, 2));
  const storage = (await device.storages(options)).find(({ name }) => fold(name).replace(/\\$/, '') === drive);
  const names = storage && (await device.children(storage.path, options)).entries.map(({ name }) => fold(name));
  if (!names || names.includes(drive.slice(0, 1))) throw rewrittenError(text);
}
