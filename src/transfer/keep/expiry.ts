// Clears the data folder of old kept files. Pictures and videos stay until the user removes them.
import { closeSync, openSync, readSync, rmdirSync, unlinkSync } from 'node:fs';
import { listLocal, type LocalEntry } from '../../files/local/entries';
import { mediaKindOf } from '../../files/names/media-kinds';
import { attempt } from '../../helpers/attempt';
import { parseDate } from '../../protocol/dates';

/** A day's folder is named for its start, so this keeps each file for 30 days at least. */
const KEPT_FOR_MS: number = 31 * 86_400_000;
/** JPEG, PNG, GIF, TIFF and its RAW kin, RIFF, Matroska, and the MP4 family with HEIC. */
const MEDIA_START: RegExp = /^(ffd8ff|89504e47|47494638|4949|4d4d|52494646|1a45dfa3|.{8}66747970)/;

function mayBeMedia({ name, path }: LocalEntry): boolean {
  if (mediaKindOf(name)) return true;
  const start = Buffer.alloc(8);
  const file = openSync(path, 'r');
  try {
    readSync(file, start);
  } finally {
    closeSync(file);
  }
  return MEDIA_START.test(start.toString('hex'));
}

function expire(entry: LocalEntry): void {
  if (entry.kind === 'file' && !mayBeMedia(entry)) unlinkSync(entry.path);
  if (entry.kind !== 'folder') return;
  for (const inner of listLocal(entry.path)) attempt(() => expire(inner));
  rmdirSync(entry.path);
}

export function expireKeptFiles(folder: string): void {
  for (const day of listLocal(folder)) {
    if (Date.now() - (parseDate(day.name)?.getTime() ?? Infinity) > KEPT_FOR_MS) attempt(() => expire(day));
  }
}
