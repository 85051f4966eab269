// The device menu's options that move data.
import { readFileSync } from 'node:fs';
import { writePhoto } from '../contacts/store';
import { locally } from '../host/file-errors';
import { isContainer, type ObjectInfo } from '../operations/objects/description';
import { explaining, WpdError } from '../protocol/errors';
import type { Guid } from '../protocol/names';
import { asGuid, asString } from '../protocol/values';
import { print } from '../terminal/output';
import { ProgressMeter } from '../terminal/progress';
import { withSpinner } from '../terminal/spinner';
import { download } from '../transfer/download';
import type { TransferOptions } from '../transfer/job/options';
import type { TransferSummary } from '../transfer/job/summary';
import { createFromFile, updateFromFile } from '../transfer/object-from-file';
import { upload } from '../transfer/upload';
import { ask, localFile, object, parentFolder, type Question } from './questions';
import type { MenuState } from './state';

interface FileKind {
  /** Such as "an image". */
  words: string;
  contentType: Guid;
}

export const IMAGE: FileKind = { words: 'an image', contentType: 'WPD_CONTENT_TYPE_IMAGE' };
export const MUSIC: FileKind = { words: 'music', contentType: 'WPD_CONTENT_TYPE_AUDIO' };
export const CONTACT: FileKind = { words: 'a contact', contentType: 'WPD_CONTENT_TYPE_CONTACT' };

function withProgress<Result>(menu: MenuState, work: (options: TransferOptions) => Promise<Result>): Promise<Result> {
  const meter = new ProgressMeter();
  return withSpinner(
    () => meter.lines(),
    () => work({ ...menu.options, onProgress: meter.update }),
  );
}

/** The menus never overwrite, and have no flag to suggest. */
function throwIfFailed({ failed: [failure] }: TransferSummary): void {
  if (failure?.error.kind === 'exists')
    throw new WpdError('exists', failure.error.message, { advice: 'It was left as it is.' });
  if (failure) throw failure.error;
}

function objectOfKind(menu: MenuState, { words, contentType }: FileKind): Question<ObjectInfo> {
  const question = object(menu.device, `Object (${words})`);
  return {
    ...question,
    parse: async (answer) => {
      const target = await question.parse(answer, menu);
      const values = await menu.device.getProperties(target, { ...menu.options, keys: ['WPD_OBJECT_CONTENT_TYPE'] });
      const actual = asGuid(values.WPD_OBJECT_CONTENT_TYPE);
      if (actual === contentType) return target;
      throw new WpdError('invalid', `${target.path} is not ${words}: its content type is ${actual}`);
    },
  };
}

export async function transferFromDevice(menu: MenuState): Promise<void> {
  const [source] = await ask(menu, object(menu.device, 'Object'));
  if (isContainer(source))
    throw new WpdError('invalid', `${source.path} has no data of its own`, {
      advice: 'To copy a folder, use "wpd get".',
    });
  const values = await menu.device.getProperties(source, { ...menu.options, keys: ['WPD_OBJECT_ORIGINAL_FILE_NAME'] });
  const name = asString(values.WPD_OBJECT_ORIGINAL_FILE_NAME) || `${source.id}.data`;
  const summary = await withProgress(menu, (options) =>
    download(menu.device, { ...source, name, kind: 'file' }, '.', options),
  );
  throwIfFailed(summary);
  const [copied] = summary.copied;
  print(copied ? `Transferred ${source.id} to ${copied.to}` : `${name} is already here, and the same.`);
}

export async function transferToDevice(menu: MenuState, { words, contentType }: FileKind): Promise<void> {
  const [parent, path] = await ask(menu, parentFolder(menu.device), localFile(words, contentType));
  if (parent.kind === 'object')
    return print(
      `Transferred ${path}. The new object's id is ${await withProgress(menu, (options) => createFromFile(menu.device, parent, path, options))}`,
    );
  const summary = await withProgress(menu, (options) => upload(menu.device, path, parent, options));
  throwIfFailed(summary);
  const [copied] = summary.copied;
  print(
    copied ? `Transferred ${path}. The new object's id is ${copied.id}` : `${path} is already there, and the same.`,
  );
}

async function ifItTakesFiles({ device, options }: MenuState, advice: string): Promise<string> {
  const takesFiles = await device.supports('WPD_COMMAND_OBJECT_MANAGEMENT_COMMIT_OBJECT', options);
  return takesFiles ? advice : 'It takes no new files either.';
}

export async function addContactPhoto(menu: MenuState): Promise<void> {
  if (!(await menu.device.supports('WPD_COMMAND_OBJECT_RESOURCES_CREATE_RESOURCE', menu.options))) {
    const message =
      'Adding a photo to a contact is not supported by this device: like most, it cannot create resources.';
    return menu.decline(2, message, await ifItTakesFiles(menu, 'A vCard can hold a photo: send one with option 8.'));
  }
  const [contact, path] = await ask(menu, objectOfKind(menu, CONTACT), localFile(IMAGE.words, IMAGE.contentType));
  const photo = locally(`Cannot read ${path}`, () => readFileSync(path));
  await explaining(`Cannot add a photo to ${contact.path}`, writePhoto(menu.device, contact.id, photo, menu.options));
  print(`Added ${path} to ${contact.id} as its contact photo.`);
}

export async function updateOnDevice(menu: MenuState, kind: FileKind): Promise<void> {
  if (
    !(await menu.device.supports('WPD_COMMAND_OBJECT_MANAGEMENT_UPDATE_OBJECT_WITH_PROPERTIES_AND_DATA', menu.options))
  ) {
    const message = `Updating ${kind.words} is not supported by this device: like most, it cannot change an object's data.`;
    return menu.decline(2, message, await ifItTakesFiles(menu, 'To replace a file, use "wpd put --overwrite".'));
  }
  const [target, path] = await ask(menu, objectOfKind(menu, kind), localFile(kind.words, kind.contentType));
  await withProgress(menu, (options) => updateFromFile(menu.device, target, path, options));
  print(`Updated ${target.id} from ${path}.`);
}
