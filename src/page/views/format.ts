import { count, formatSize } from '../../helpers/text';
import type { EntryView, Totals } from '../../serve/app/messages';
import { extensionOf, isFolder } from '../model/items';

const dates: Intl.DateTimeFormat = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export function dateText(time: number | null): string {
  return time === null ? '' : dates.format(time);
}

export function sizeText(size: number | null): string {
  return size === null ? '' : formatSize(size);
}

export function typeText(entry: EntryView): string {
  return isFolder(entry) ? 'Folder' : extensionOf(entry.name).toUpperCase() || 'File';
}

export function timeLeftText(milliseconds: number | undefined): string | undefined {
  if (milliseconds === undefined) return undefined;
  const seconds = Math.max(1, Math.round(milliseconds / 1000));
  const minutes = Math.round(seconds / 60);
  return `${seconds < 90 ? `${seconds} s` : minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`} left`;
}

/** `3 files and 1 folder`. */
export function totalsText({ files, folders }: Omit<Totals, 'bytes'>): string {
  return [(files > 0 || folders === 0) && count(files, 'file'), folders > 0 && count(folders, 'folder')]
    .filter(Boolean)
    .join(' and ');
}

export function joined(...parts: (string | false | 0 | undefined)[]): string {
  return parts.filter(Boolean).join(' · ');
}
