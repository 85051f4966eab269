import { hasKind, toWpdError } from '../../protocol/errors';
import type { Attachment } from '../device/attachment';
import { sentencesOf } from '../http/refusal';
import type { DeviceStatus } from './messages';

async function readyStatus(attachment: Attachment): Promise<Pick<DeviceStatus, 'status' | 'storages'>> {
  const drive = await attachment.drive();
  try {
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
    return { status: 'ready', storages };
  } catch (error) {
    attachment.notice(drive, error);
    throw error;
  }
}

/** Never rejects. */
export async function deviceStatusOf(attachment: Attachment): Promise<DeviceStatus> {
  const known = await readyStatus(attachment).catch((failure: unknown) => {
    const { cause } = failure as Error;
    const error = toWpdError(hasKind(failure, 'disconnected') ? (cause ?? failure) : failure);
    if (hasKind(error, 'locked')) return { status: 'locked' as const, storages: [] };
    if (hasKind(error, 'disconnected', 'no-device')) return { status: 'absent' as const, storages: [] };
    return { status: 'problem' as const, storages: [], message: sentencesOf(error) };
  });
  const { chooser } = attachment;
  return { ...known, device: chooser.current, choices: await chooser.choices().catch(() => []) };
}
