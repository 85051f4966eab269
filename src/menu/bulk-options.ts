// The device menu's bulk operations.
import { count } from '../helpers/text';
import type { Batches } from '../operations/objects/bulk-properties';
import { DEVICE_ID } from '../protocol/enums';
import { errorFromHresult, toWpdError, WpdError } from '../protocol/errors';
import { FILE_TYPES } from '../protocol/formats';
import { formatHresult, HR, isFailure } from '../protocol/hresults';
import { parseGuid, type Guid } from '../protocol/names';
import { asString, entriesOf, errorOf, type Values } from '../protocol/values';
import { print } from '../terminal/output';
import { numberedNames } from './numbered-names';
import { DEVICE_KEYS, printProperties } from './object-options';
import { agrees, ask, parentFolder, text, type Question } from './questions';
import type { MenuState } from './state';

const BULK = 'WPD_COMMAND_OBJECT_PROPERTIES_BULK_';
const UNSUPPORTED = 'Bulk operations are not supported by this device.';

const FORMAT: Question<Guid> = {
  ...text('Format (empty for MP3)'),
  parse: (answer) => {
    const typed = answer.trim() || 'MP3';
    const format =
      parseGuid(typed) ??
      parseGuid(`WPD_OBJECT_FORMAT_${typed}`) ??
      FILE_TYPES.get(typed.toLowerCase().replace(/^\./, ''))?.format;
    if (format) return format;
    throw new WpdError('usage', `There is no format "${typed}"`, {
      advice: 'Give a WPD name, a GUID, or an extension such as jpg.',
    });
  },
};

async function showBatches(batches: Batches, show: (values: Values) => void): Promise<void> {
  print('** Bulk operation started **');
  let status: number = HR.S_OK;
  try {
    for await (const batch of batches) {
      print(`Batch of ${count(batch.length, 'object')}`, 'bold');
      batch.forEach(show);
    }
  } catch (error) {
    status = toWpdError(error).code;
    throw error;
  } finally {
    print(`** Bulk operation ended, status HRESULT = ${formatHresult(status)} **`);
  }
}

function showRead(values: Values): void {
  printProperties(values, ['WPD_OBJECT_ID', ...DEVICE_KEYS]);
  print();
}

export async function bulkRead(menu: MenuState): Promise<void> {
  const { device, options } = menu;
  if (!(await device.supports(`${BULK}GET_VALUES_BY_OBJECT_LIST_START`, menu.options))) return print(UNSUPPORTED);
  const ids: string[] = [];
  for await (const { id } of device.enumerate('/', { ...options, onProblem: ({ error }) => menu.fail(error) }))
    ids.push(id);
  await showBatches(device.bulkRead(ids, DEVICE_KEYS, options), showRead);
}

export async function bulkReadByFormat(menu: MenuState): Promise<void> {
  const [format] = await ask(menu, FORMAT);
  if (!(await menu.device.supports(`${BULK}GET_VALUES_BY_OBJECT_FORMAT_START`, menu.options)))
    return print(UNSUPPORTED);
  await showBatches(menu.device.bulkReadByFormat(DEVICE_ID, format, DEVICE_KEYS, menu.options), showRead);
}

export async function bulkWrite(menu: MenuState): Promise<void> {
  const { device, options } = menu;
  const [folder, prefix] = await ask(menu, parentFolder(device, 'Folder'), text('Name prefix'));
  if (!(await device.supports(`${BULK}SET_VALUES_BY_OBJECT_LIST_START`, options))) {
    const reads = await device.supports(`${BULK}GET_VALUES_BY_OBJECT_LIST_START`, options);
    return print(reads ? 'Writing in bulk is not supported by this device.' : UNSUPPORTED);
  }
  const changes = await numberedNames(device, folder, prefix, options);
  if (changes.length === 0) return print(`${folder.path} is empty.`);
  if (!(await agrees(menu, `Rename ${count(changes.length, 'object')} in ${folder.path}?`))) return;
  const names = new Map(changes.map((values) => [values.WPD_OBJECT_ID, asString(values.WPD_OBJECT_NAME)]));
  await showBatches(device.bulkWrite(changes, options), (results) => {
    const id = asString(results.WPD_OBJECT_ID);
    const failure = entriesOf(results)
      .map(([, result]) => errorOf(result) ?? HR.S_OK)
      .find(isFailure);
    if (failure) menu.fail(errorFromHresult(failure, `Cannot rename ${id}`));
    else print(`${id} is now ${names.get(id)}`);
  });
}
