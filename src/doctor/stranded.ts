import { count } from '../helpers/text';
import type { Finding } from '../protocol/driver';
import { wpdHome } from '../stored/data-folder';
import { strandedFiles } from '../stored/stranded-files';

const MOST_NAMED = 20;

export interface StrandedFinding extends Finding {
  /** Kept apart from the message, since a report holds no file names. */
  files: string[];
}

/** The files in the data folder that wait for their owner. */
export function findStranded(): StrandedFinding[] {
  const { unsent, rescued } = strandedFiles(wpdHome());
  const kinds: [string[], string][] = [
    [unsent, 'saved to a drive never reached the device'],
    [rescued, 'left the device in a replacement that was cut short'],
  ];
  return kinds
    .filter(([files]) => files.length > 0)
    .map(([files, fate]) => ({
      status: 'warning',
      message: `${count(files.length, 'file')} ${fate}`,
      cure: 'Copy what you need from the data folder, and then delete it there.',
      files,
    }));
}

export function namesOf({ files }: StrandedFinding): string[] {
  const more = files.length - MOST_NAMED;
  return [...files.slice(0, MOST_NAMED), ...(more > 0 ? [`and ${more} more`] : [])];
}
