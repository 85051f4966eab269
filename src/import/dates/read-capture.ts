import { closeSync, fstatSync, openSync } from 'node:fs';
import { FileWindow } from './file-window';
import { readMovie, type MovieFacts } from './movie';
import { readPicture } from './picture';

/** What a local file says of its own making, whatever its extension. A damaged one says nothing. */
export async function readCapture(path: string): Promise<MovieFacts> {
  const descriptor = openSync(path, 'r');
  try {
    const file = new FileWindow(descriptor, 0, fstatSync(descriptor).size);
    const movie = await readMovie(file);
    // A HEIC picture may hold a movie too.
    const isPicture = !movie || /^(hei|mif1|msf1|avi)/.test(file.read(8, 4).toString('latin1'));
    return isPicture ? { ...movie, ...(await readPicture(file)) } : movie;
  } finally {
    closeSync(descriptor);
  }
}
