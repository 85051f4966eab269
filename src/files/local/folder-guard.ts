// Notices when the disk of a local folder is unmounted during a job. Its path then leads to the system's own disk.
import { existsSync, readdirSync, statSync, type BigIntStats } from 'node:fs';
import { attempt } from '../../helpers/attempt';
import { locally } from '../../host/file-errors';
import { WpdError } from '../../protocol/errors';

/** Systems put these at the top of a disk or into any folder, unasked. */
export function isSystemLitter(name: string): boolean {
  return /^(\..*|lost\+found|System Volume Information|\$RECYCLE\.BIN|Thumbs\.db|desktop\.ini)$/is.test(name);
}

export function isMissingOrEmpty(folder: string): boolean {
  return !existsSync(folder) || locally(`Cannot list ${folder}`, () => readdirSync(folder)).every(isSystemLitter);
}

export class FolderGuard {
  /** Something that the job has put into the folder. */
  written: string | undefined;
  readonly #folder: string;
  readonly #before: BigIntStats;

  constructor(folder: string) {
    this.#folder = folder;
    this.#before = locally(`Cannot read ${folder}`, () => statSync(folder, { bigint: true }));
  }

  requirePresent(): void {
    if (this.#isPresent()) return;
    throw new WpdError('local', `${this.#folder} is gone, or its disk has been unmounted`, {
      advice: 'Connect and mount the disk, then repeat the command.',
    });
  }

  /** The inode number alone does not tell: FAT may change it, and a folder that is made anew may get the old one. */
  #isPresent(): boolean {
    const now = attempt(() => statSync(this.#folder, { bigint: true }));
    if (now?.dev !== this.#before.dev) return false;
    if (this.written && existsSync(this.written)) return true;
    return now.ino === this.#before.ino && !(this.written && isMissingOrEmpty(this.#folder));
  }
}
