// Finds out with a file of one byte what the device would do with the real one, where a wrong guess does harm.
import { randomBytes } from 'node:crypto';
import { quietly, WpdError } from '../../../protocol/errors';
import type { MtpDevice } from '../model/device';
import type { Folder } from '../model/ids';
import type { NameInFolder } from '../model/recently-deleted';
import { checked, ignoreRefusal, isRefusal } from '../session/faults';
import { Format, Operation } from '../wire/codes';
import { announce, discard } from './creation';
import { nameError, refusedName, requireFreeName, requireKeptName, type Claim } from './names';

/** It fits in the device's first read. Some devices refuse an empty file. */
const TOKEN: Buffer = Buffer.of(0);
/** What is left of a name whatever a device does to it: its first few plain characters. */
const PLAIN_START: RegExp = /^[\w -]{0,8}/;

type Outcome = { stage: 'stored' } | { stage: 'announcement' | 'data'; refusal: WpdError };

const trialName = (): string => `wpd1-trial-${randomBytes(4).toString('hex')}`;

function canTry(device: MtpDevice): boolean {
  return device.canCreate && device.has(Operation.DeleteObject);
}

/** Sends the token, lets `inspect` see it, and removes it. */
async function sendToken(
  device: MtpDevice,
  entry: NameInFolder,
  signal: AbortSignal | undefined,
  inspect?: (handle: number) => Promise<void>,
): Promise<Outcome> {
  let handle: number | undefined;
  try {
    const object = { ...entry, format: Format.Undefined, size: TOKEN.length, values: {} };
    try {
      handle = (await announce(device, object, signal)).handle;
      // No signal stops it from beginning: Android would keep the name of a file that is announced and never sent.
      const transaction = await device.session.begin({ operation: Operation.SendObject });
      transaction.announce(TOKEN.length);
      await transaction.write(TOKEN);
      checked(Operation.SendObject, await transaction.finish(signal));
    } catch (refusal) {
      if (!isRefusal(refusal)) throw refusal;
      return { stage: handle === undefined ? 'announcement' : 'data', refusal };
    }
    await inspect?.(handle);
    return { stage: 'stored' };
  } finally {
    if (handle !== undefined) await quietly(discard(device, handle, entry));
  }
}

/**
 * Android finds out that it cannot write in a folder only after the data has begun, and reads the rest as commands.
 * A folder that it cannot make there stays in its listings until it is plugged in again.
 */
export async function tryFolder(device: MtpDevice, folder: Folder, signal?: AbortSignal): Promise<void> {
  if (!device.quirks.refusesLate || device.proofs.takesFiles(folder) || !canTry(device)) return;
  const outcome = await sendToken(device, { folder, name: trialName() }, signal);
  // A refusal of the announcement does no harm, so the real one may find out for itself.
  device.proofs.noteFolder(folder, outcome.stage === 'stored');
  if (outcome.stage !== 'data') return;
  throw new WpdError('access-denied', 'The device cannot write in that folder', {
    advice: 'Choose another folder.',
    cause: outcome.refusal,
  });
}

/** In a folder of its own, where a name that is changed can land on nothing. False if that tells nothing. */
async function tryName(device: MtpDevice, { folder, name }: NameInFolder, signal?: AbortSignal): Promise<boolean> {
  if (!canTry(device)) return false;
  await tryFolder(device, folder, signal);
  const room = { folder, name: trialName(), format: Format.Association, size: 0, values: {} };
  const handle = (await announce(device, room, signal).catch(ignoreRefusal))?.handle;
  if (handle === undefined) return false;
  try {
    const entry = { folder: { ...folder, handle }, name };
    const outcome = await sendToken(device, entry, signal, (token) => requireKeptName(device, token, entry, signal));
    if (outcome.stage === 'stored') return device.proofs.doubtAbout(folder, name) === 'none';
    // It may mind the token and not the name.
    const plain = `plain${/\.\w{1,5}$/.exec(name)?.[0] ?? ''}`;
    if ((await sendToken(device, { ...entry, name: plain }, signal)).stage !== 'stored') return false;
    throw refusedName(name, outcome.refusal);
  } finally {
    await quietly(discard(device, handle, room));
  }
}

/** Passes only if an object can be given this name with no harm to the device, or to another object. */
export async function requireUsableName(device: MtpDevice, claim: Claim, signal?: AbortSignal): Promise<void> {
  await requireFreeName(device, claim, signal);
  const { folder, name, except } = claim;
  const doubt = device.proofs.doubtAbout(folder, name);
  if (doubt === 'none' || doubt === 'slight') return;
  const mayLandOnAnother = await device.catalog.hasNameFrom(folder, PLAIN_START.exec(name)?.[0] ?? '', except, signal);
  if (doubt === 'real' && !mayLandOnAnother) return;
  if ((await tryName(device, claim, signal)) || doubt === 'real' || !mayLandOnAnother) return;
  throw nameError('The device may change the name into that of another file, and gives no way to try it');
}
