// Whether a file on the device and a local one are the same, read as seldom as is safe.
import type { ObjectInfo } from '../../operations/objects/description';
import { isExactSize } from '../../operations/streams/lengths';
import { asZoneGap } from '../../helpers/wall-clock';
import { commonHash } from '../job/compare-contents';
import type { Job } from '../job/job';
import type { Match } from '../job/ledger';
import type { LocalEntry } from '../../files/local/entries';
import type { Verdict } from './route';

/** FAT keeps times to two seconds. */
const ROUNDING_MS = 2000;
/** This many files that proved the same despite one shift in time show that the clock moved, not the files. */
const PROOFS_NEEDED = 20;

export function matchOf(object: ObjectInfo, local: Pick<LocalEntry, 'size' | 'modified'>): Match {
  return { size: local.size, local: local.modified.getTime(), device: object.modified?.getTime() ?? null };
}

export function needsLedger(object: ObjectInfo, match: Match): boolean {
  return object.size !== match.size || match.local !== match.device;
}

/** The change of zone that, with rounding, explains a device's time; undefined if none does. */
function shiftOf(now: Match, known: Match | undefined): number | undefined {
  if (now.device === null || now.local === null || (known && known.local !== now.local)) return undefined;
  const mayBeRounded = !known && (now.device % 1000 === 0 || now.local % 1000 === 0);
  return asZoneGap(now.device - (known?.device ?? now.local), mayBeRounded ? ROUNDING_MS : 0);
}

export class Sameness {
  readonly #job: Job;
  readonly #isDownload: boolean;
  /** By shift. One file that differs ends all trust in its shift. */
  readonly #proofs: Map<number | undefined, number> = new Map();

  constructor(job: Job, isDownload: boolean) {
    this.#job = job;
    this.#isDownload = isDownload;
  }

  check(object: ObjectInfo, local: LocalEntry): Verdict | Promise<Verdict> {
    const now = matchOf(object, local);
    if (isExactSize(object.size) ? object.size !== now.size : now.size < (object.size ?? 0)) return 'different';
    if (this.#job.options.checksum) return this.#compare(object, local, undefined);
    if (!needsLedger(object, now)) return 'same';

    const known = this.#job.ledger.get(object.path, local.path);
    // With no date, a new photo that reuses a name and a size would pass for the old one.
    const canTrustLedger = now.device !== null || (!this.#isDownload && object.size !== 0);
    if (canTrustLedger && known?.size === now.size && known.local === now.local && known.device === now.device)
      return 'same';
    const shift = object.size === now.size ? shiftOf(now, known) : undefined;
    const isTrusted = shift !== undefined && (this.#proofs.get(shift) ?? 0) >= PROOFS_NEEDED;
    return isTrusted ? 'trusted' : this.#compare(object, local, shift);
  }

  async #compare(object: ObjectInfo, local: LocalEntry, shift: number | undefined): Promise<Verdict> {
    this.#job.report('planning', object.path);
    const same = (await commonHash(this.#job, object, local.path)) !== undefined;
    this.#proofs.set(shift, same ? (this.#proofs.get(shift) ?? 0) + 1 : -Infinity);
    const now = matchOf(object, local);
    if (same && needsLedger(object, now)) this.#job.ledger.add(object.path, local.path, now);
    return same ? 'same' : 'different';
  }
}
