import { hasKind, toWpdError } from '../../protocol/errors';
import type { Site } from '../dav/resource';
import { sentencesOf } from '../http/refusal';
import type { DeviceStatus } from './messages';

async function readyStatus(site: Site): Promise<Pick<DeviceStatus, 'status' | 'storages' | 'isCamera'>> {
  const { attachment, remote } = site;
  const drive = await attachment.drive();
  let isCamera: true | undefined;
  try {
    if (!site.readOnly && (await remote.canControl(drive.device))) isCamera = true;
    await drive.contentsOf(drive.top).catch(async (error: unknown) => {
      if (!hasKind(error, 'not-found')) throw error;
      await drive.startOver();
    });
    const storages = (await drive.storagesOf(drive.top)).map(({ name, free, capacity }) => ({
      name,
      free,
      capacity,
      path: drive.top.kind === 'device' ? [name] : undefined,
    }));
    return { status: 'ready', storages, isCamera };
  } catch (error) {
    // A Sony shows no card while a computer may control it.
    if (isCamera && hasKind(error, 'locked')) return { status: 'ready', storages: [], isCamera };
    attachment.notice(drive, error);
    throw error;
  }
}

/** Never rejects. */
export async function deviceStatusOf(site: Site): Promise<DeviceStatus> {
  const known = await readyStatus(site).catch((failure: unknown) => {
    const { cause } = failure as Error;
    const error = toWpdError(hasKind(failure, 'disconnected') ? (cause ?? failure) : failure);
    if (hasKind(error, 'locked')) return { status: 'locked' as const, storages: [] };
    if (hasKind(error, 'disconnected', 'no-device')) return { status: 'absent' as const, storages: [] };
    return { status: 'problem' as const, storages: [], message: sentencesOf(error) };
  });
  const { chooser } = site.attachment;
  return { ...known, device: chooser.current, choices: await chooser.choices().catch(() => []) };
}
