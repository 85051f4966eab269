// Files and folders that are dropped or chosen go to the device one by one. Nothing is replaced unasked.
import { count } from '../helpers/text';
import { byId, element } from './dom';

interface Upload {
  /** Below the open folder. */
  names: string[];
  /** None for a folder. */
  file?: File;
  replaces?: boolean;
}

async function* uploadsIn(entry: FileSystemEntry, above: string[]): AsyncGenerator<Upload, void, void> {
  const names = [...above, entry.name];
  if (entry.isFile)
    return yield {
      names,
      file: await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)),
    };
  yield { names };
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const nextBatch = (): Promise<FileSystemEntry[]> =>
    new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let batch = await nextBatch(); batch.length > 0; batch = await nextBatch())
    for (const inner of batch) yield* uploadsIn(inner, names);
}

/** Only XMLHttpRequest reports an upload's progress. */
function send(
  { names, file, replaces }: Upload,
  bar: HTMLProgressElement,
  cancel: HTMLElement,
): Promise<XMLHttpRequest> {
  const request = new XMLHttpRequest();
  request.open(file ? 'PUT' : 'MKCOL', `./${names.map(encodeURIComponent).join('/')}`);
  if (file) request.setRequestHeader('X-OC-Mtime', String(file.lastModified / 1000));
  if (file && !replaces) request.setRequestHeader('If-None-Match', '*');
  request.upload.onprogress = ({ loaded, total }) => (bar.value = loaded / (total || 1));
  cancel.onclick = () => request.abort();
  return new Promise((resolve) => {
    request.onloadend = () => resolve(request);
    request.send(file);
  });
}

export class Uploads {
  readonly #waiting: Upload[] = [];
  readonly #onDone: () => void;
  #isRunning = false;

  constructor(onDone: () => void) {
    this.#onDone = onDone;
    const chooser = byId<HTMLInputElement>('chooser');
    Object.assign(byId('upload'), { hidden: false, onclick: () => chooser.click() });
    chooser.onchange = () => {
      for (const file of chooser.files ?? []) this.#add({ names: [file.name], file });
      chooser.value = '';
    };
    addEventListener('dragover', ({ dataTransfer }) => (byId('drop').hidden = !dataTransfer?.types.includes('Files')));
    addEventListener('dragleave', ({ relatedTarget }) => (byId('drop').hidden ||= relatedTarget === null));
    addEventListener('drop', ({ dataTransfer }) => void this.#addDropped([...(dataTransfer?.items ?? [])]));
    addEventListener('beforeunload', (event) => this.#isRunning && event.preventDefault());
  }

  async #addDropped(items: DataTransferItem[]): Promise<void> {
    byId('drop').hidden = true;
    // The items are good only until the event ends.
    for (const [entry, file] of items.map((item) => [item.webkitGetAsEntry(), item.getAsFile()] as const)) {
      try {
        if (entry) for await (const upload of uploadsIn(entry, [])) this.#add(upload);
        else if (file) this.#add({ names: [file.name], file });
      } catch {
        this.#complain({ names: [entry?.name ?? ''] }, 'The browser could not read all of it.', false);
      }
    }
  }

  #add(upload: Upload): void {
    this.#waiting.push(upload);
    if (!this.#isRunning) void this.#run();
  }

  async #run(): Promise<void> {
    this.#isRunning = true;
    const [label, bar, cancel] = [element('span'), element('progress'), element('button', {}, 'Cancel')];
    const row = byId('uploads').appendChild(element('li', {}, label, bar, cancel));
    let done = 0;
    for (let upload = this.#waiting.shift(); upload; upload = this.#waiting.shift()) {
      label.textContent = `${upload.names.join('/')}${this.#waiting.length > 0 ? `, and ${this.#waiting.length} more` : ''}`;
      bar.value = 0;
      const { status, responseText } = await send(upload, bar, cancel);
      if (status === 0) {
        const rest = this.#waiting.splice(0).length;
        this.#complain(upload, `It was stopped${rest > 0 ? `, and so were ${rest} more` : ''}.`, false);
      } else if (status === 412) this.#complain(upload, 'The device has a file of that name.', true);
      else if (status < 300) done += Number(upload.file !== undefined);
      else if (upload.file || status !== 405) this.#complain(upload, responseText, false);
    }
    this.#isRunning = false;
    row.replaceChildren(`Uploaded ${count(done, 'file')}`);
    setTimeout(() => row.remove(), done > 0 ? 4000 : 0);
    this.#onDone();
  }

  #complain(upload: Upload, text: string, canReplace: boolean): void {
    const row = element('li', {}, element('span', {}, upload.names.join('/')));
    const button = (label: string, act?: () => void): HTMLElement =>
      element(
        'button',
        {
          onclick: () => {
            row.remove();
            act?.();
          },
        },
        label,
      );
    if (canReplace) row.append(button('Replace', () => this.#add({ ...upload, replaces: true })));
    row.append(button(canReplace ? 'Skip' : 'Dismiss'), element('p', {}, text));
    byId('uploads').append(row);
  }
}
