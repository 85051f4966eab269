// What a device must not be asked to call a file.
import { toWpdError, WpdError } from '../../../protocol/errors';
import { HR } from '../../../protocol/hresults';
import { isRefusal } from '../session/faults';
import { LONGEST_STRING } from '../wire/writer';
import type { Catalog } from './catalog';
import type { Folder } from './ids';

function nameError(message: string, cause?: unknown): WpdError {
  return new WpdError('invalid', message, { code: HR.ERROR_INVALID_NAME, advice: 'Choose another name.', cause });
}

/** A character that FAT forbids. Android refuses these on any storage, and other devices take them. */
export function riskyCharacter(name: string): string | undefined {
  return [...name].find((character) => character < ' ' || '"*:<>?\\|\x7f'.includes(character));
}

/** A device refuses a name with no more than "general error". */
export function blameName(name: string, error: unknown): WpdError {
  const character = riskyCharacter(name);
  if (!character || !isRefusal(error) || error.kind === 'not-found') return toWpdError(error);
  return nameError(`The device refuses the name, which holds the character ${JSON.stringify(character)}`, error);
}

/** Given a name that is taken, Android and uMTP-Responder overwrite the other file without a word. */
export async function requireFreeName(
  catalog: Catalog,
  place: { folder: Folder; name: string; except?: number },
  signal?: AbortSignal,
): Promise<void> {
  const { folder, name, except } = place;
  if (name === '' || name === '.' || name === '..') throw nameError(`"${name}" cannot be a name`);
  const separator = /[/\0]/.exec(name)?.[0];
  if (separator) throw nameError(`A name cannot hold the character ${JSON.stringify(separator)}`);
  if (name.length > LONGEST_STRING) throw nameError(`MTP holds no name of more than ${LONGEST_STRING} characters`);
  if (await catalog.isTaken(folder, name, except, signal)) {
    throw new WpdError('exists', `The folder already holds ${JSON.stringify(name)}`);
  }
}
