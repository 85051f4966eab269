// What a job says of the names that a device refuses, or is likely to.
import { nameForDevices } from '../../files/names/safe-names';
import type { Entry } from '../../files/tree';
import { phrase } from '../../helpers/phrases';
import { count } from '../../helpers/text';
import { hasKind, WpdError } from '../../protocol/errors';
import type { Job } from '../job/job';
import type { FolderStep, Plan } from './steps';

type Folder = FolderStep<Entry, Entry>;

const isRisky = (name: string): boolean => nameForDevices(name) !== name;

/** For a dry run, in which no device gets to refuse. It speaks once for each folder. */
export function warnOfRiskyNames(job: Job, plan: Plan): void {
  for (const { source, name, target, needed, files } of plan.folders) {
    const [first, ...others] = files.filter((file) => !file.existing && isRisky(file.name));
    const more = others.length > 0 ? ` and of ${count(others.length, 'more file')} beside it` : '';
    if (source && needed && !target && isRisky(name)) job.warn(phrase('riskyName', source.path));
    else if (first) job.warn(phrase('riskyName', first.source.path + more));
  }
}

export class RefusedNames {
  readonly #refused: Set<Folder | undefined> = new Set();
  readonly #advised: Set<Folder | undefined> = new Set();

  /** For a folder that could not be made. The error then stands for all that it holds. */
  ofFolder(error: unknown, folder: Folder): unknown {
    if (!folder.source || !hasKind(error, 'invalid') || !isRisky(folder.name)) return error;
    this.#refused.add(folder);
    return this.#advising(error as WpdError, phrase('useSafeNames'));
  }

  /** Only the first file of a folder gets the advice. */
  ofFile(error: WpdError, name: string, folder: Folder): WpdError {
    if (error.kind !== 'invalid' || !isRisky(name)) return error;
    const isFirst = this.#advised.size < this.#advised.add(folder).size;
    return this.#advising(error, isFirst ? phrase('useSafeNames') : '');
  }

  /** Whether the folder is missing because its name was refused, or that of a folder above it. */
  explains(folder: Folder | undefined): boolean {
    return folder !== undefined && (this.#refused.has(folder) || this.explains(folder.parent));
  }

  #advising({ kind, message, code, cause }: WpdError, advice: string): WpdError {
    return new WpdError(kind, message, { code, advice, cause });
  }
}
