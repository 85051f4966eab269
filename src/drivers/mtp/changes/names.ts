// What a device must not be asked to call a file, and how its refusal of a name is told.
import { fold } from '../../../helpers/text';
import { ChangedNameError, toWpdError, WpdError } from '../../../protocol/errors';
import { HR } from '../../../protocol/hresults';
import { LONGEST_STRING } from '../../../ptp/writer';
import type { MtpDevice } from '../model/device';
import { LONGEST_NAME, riskyCharacters } from '../model/proofs';
import type { NameInFolder } from '../model/recently-deleted';
import { ignoreRefusal, isRefusal } from '../session/faults';

/** Where an object is to go. `except` is the object itself, if it is in that folder already. */
export interface Claim extends NameInFolder {
  except?: number;
}

export function nameError(message: string, cause?: unknown): WpdError {
  return new WpdError('invalid', message, { code: HR.ERROR_INVALID_NAME, advice: 'Choose another name.', cause });
}

function flawIn(name: string): string | undefined {
  const [character] = riskyCharacters(name);
  if (character) return `holds the character ${JSON.stringify(character)}`;
  const bytes = Buffer.byteLength(name);
  return bytes > LONGEST_NAME ? `is ${bytes} bytes long` : undefined;
}

export function refusedName(name: string, cause?: unknown): WpdError {
  const flaw = flawIn(name);
  return nameError(`The device refuses the name${flaw ? `, which ${flaw}` : ''}`, cause);
}

/** A device refuses a name with no more than "general error". One like it that it has kept is not to blame. */
export function blameName(device: MtpDevice, { folder, name }: NameInFolder, error: unknown): WpdError {
  const isSuspect = flawIn(name) !== undefined && device.proofs.doubtAbout(folder, name) === 'grave';
  return isSuspect && isRefusal(error) && error.kind !== 'not-found' ? refusedName(name, error) : toWpdError(error);
}

/** Given a name that is taken, Android and uMTP-Responder overwrite the other file without a word. */
export async function requireFreeName(device: MtpDevice, claim: Claim, signal?: AbortSignal): Promise<void> {
  const { folder, name, except } = claim;
  if (name === '' || name === '.' || name === '..') throw nameError(`"${name}" cannot be a name`);
  const separator = /[/\0]/.exec(name)?.[0];
  if (separator) throw nameError(`A name cannot hold the character ${JSON.stringify(separator)}`);
  if (name.length > LONGEST_STRING) throw nameError(`MTP holds no name of more than ${LONGEST_STRING} characters`);
  const rival = await device.catalog.rival(folder, name, except, signal);
  if (rival) throw new WpdError('exists', `The folder already holds ${JSON.stringify(rival.name)}`);
}

/** Asks what an object that was just given this name is called, unless the storage has kept names like it. */
export async function requireKeptName(
  device: MtpDevice,
  handle: number,
  { folder, name }: NameInFolder,
  signal?: AbortSignal,
): Promise<void> {
  if (device.proofs.doubtAbout(folder, name) === 'none') return;
  const stored = (await device.reader.object(handle, signal).catch(ignoreRefusal))?.name;
  if (!stored) return;
  if (fold(stored) !== fold(name)) throw new ChangedNameError(stored);
  device.proofs.noteName(folder, name);
}
