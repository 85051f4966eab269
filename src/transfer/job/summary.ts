import type { Problem } from '../../operations/objects/listing';
import { WpdError } from '../../protocol/errors';

export interface Copied {
  /** Of the source. */
  path: string;
  to: string;
  size: number | null;
  /** The new object, for an upload. */
  id?: string;
  /** It replaced a different file. */
  replaced?: boolean;
  /** Where the file that it replaced is kept: an absolute local path. */
  kept?: string;
  /** The destination could not take its name, or that of one of its folders, as it was. */
  renamed?: boolean;
  /** It was converted on its way. In a dry run its size is an estimate. */
  converted?: boolean;
  /** The number of bytes that an earlier run had fetched. */
  resumedFrom?: number;
  /** If it was verified. */
  sha256?: string;
}

export interface Skipped {
  path: string;
  reason: 'same' | 'symlink' | 'not-a-file' | 'unfinished' | 'newer' | 'exists' | 'imported' | 'marked';
  /** It was taken for the same, unread, because its time has shifted as that of many others has. */
  trusted?: boolean;
}

export interface TransferSummary {
  copied: Copied[];
  skipped: Skipped[];
  deleted: { path: string; kept?: string }[];
  failed: Problem[];
  /** The size of all that was copied. */
  bytes: number;
  /** What the user should know of, though nothing failed. */
  warnings?: string[];
  /** The folder that holds the `kept` files, if there are any. */
  keptIn?: string;
}

export function emptySummary(): TransferSummary {
  return { copied: [], skipped: [], deleted: [], failed: [], bytes: 0 };
}

/** A transfer could not go on. `summary` says what it had done by then. */
export class TransferError extends WpdError {
  readonly summary: TransferSummary;

  constructor(cause: WpdError, summary: TransferSummary) {
    super(cause.kind, cause.message, { code: cause.code, advice: cause.advice, cause });
    this.summary = summary;
  }
}
