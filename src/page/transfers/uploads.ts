// From what is dropped or chosen to the steps of an upload.
import { isClientFileName } from '../../serve/dav/client-files';
import { objectionToAdding } from '../model/commands';
import { tell, update, type Names } from '../model/store';
import { isActive, type Batch, type Step } from './batch';
import { addBatch, noteEnd, runQueue } from './queue';

/** `names` are below the folder that it is dropped on. No `file` means a folder. */
type Add = (names: string[], file?: File, error?: string) => void;

async function addEntry(entry: FileSystemEntry, above: string[], add: Add, batch: Batch): Promise<void> {
  const names = [...above, entry.name];
  try {
    if (entry.isFile)
      return add(
        names,
        await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)),
      );
    add(names);
    if (isClientFileName(entry.name)) return;
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    const read = (): Promise<FileSystemEntry[]> =>
      new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    for (let some = await read(); some.length > 0; some = await read())
      for (const inner of some) if (batch.isGrowing) await addEntry(inner, names, add, batch);
  } catch {
    add(names, undefined, 'The browser could not read it.');
  }
}

async function upload(folder: Names, fill: (add: Add, batch: Batch) => Promise<void> | void): Promise<void> {
  const objection = objectionToAdding(folder);
  if (objection) return tell(`Nothing was uploaded. ${objection}`);
  const batch = addBatch('upload', folder, []);
  batch.isGrowing = true;
  await fill((names, file, error) => {
    if (!batch.isGrowing) return;
    if (names.some(isClientFileName)) return void (batch.leftOut = (batch.leftOut ?? 0) + 1);
    const step: Step = {
      label: names.join('/'),
      isFolder: !file && !error,
      target: [...folder, ...names],
      file: () => (file ? Promise.resolve(file) : Promise.reject(new Error(error))),
      size: file?.size ?? 0,
      modified: file?.lastModified ?? null,
      state: error ? 'failed' : 'waiting',
      error,
    };
    // Drawing after each of many thousand files would take longer than reading them.
    if (batch.steps.push(step) % 200 === 1) void runQueue();
  }, batch);
  batch.isGrowing = false;
  if (!isActive(batch)) noteEnd(batch);
  update();
  await runQueue();
}

export function uploadDropped(items: DataTransferItem[], folder: Names): Promise<void> {
  // The items are good only until the event ends.
  const dropped = items
    .filter(({ kind }) => kind === 'file')
    .map((item) => [item.webkitGetAsEntry(), item.getAsFile()] as const);
  return upload(folder, async (add, batch) => {
    for (const [entry, file] of dropped) {
      if (entry) await addEntry(entry, [], add, batch);
      else if (file) add([file.name], file);
    }
  });
}

/** The files of a chosen folder carry their paths. */
export function uploadChosen(files: File[], folder: Names): Promise<void> {
  return upload(folder, (add) => {
    const made = new Set<string>();
    for (const file of files) {
      const names = file.webkitRelativePath ? file.webkitRelativePath.split('/') : [file.name];
      for (let depth = 1; depth < names.length; depth++)
        if (made.size < made.add(names.slice(0, depth).join('/')).size) add(names.slice(0, depth));
      add(names, file);
    }
  });
}
