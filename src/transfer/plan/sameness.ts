// Whether two files are the same, reading them as seldom as is safe.
import { DeviceTree } from '../../files/device/device-tree';
import { commonHash, withData } from '../../files/reading';
import type { Entry, FileTree, Stored, Version } from '../../files/tree';
import { asZoneGap } from '../../helpers/wall-clock';
import { describeObject, OBJECT_KEYS, ROOT, type ObjectInfo } from '../../operations/objects/description';
import { readMany } from '../../operations/objects/listing';
import { isExactSize } from '../../operations/streams/lengths';
import type { Job } from '../job/job';
import { Ledger, type Match } from '../job/ledger';

/** FAT keeps times to two seconds. */
const ROUNDING_MS = 2000;
/** This many files that proved the same despite one shift in time show that the clock moved, not the files. */
const PROOFS_NEEDED = 20;

/** `trusted` is the same by a guess, which is never stored. */
export type Verdict = 'same' | 'trusted' | 'different';

type Noted = Version & Pick<Entry, 'path' | 'conversion'>;

function matchOf(onDevice: Version, other: Noted): Match {
  return {
    size: other.size ?? -1,
    local: other.modified?.getTime() ?? null,
    device: onDevice.modified?.getTime() ?? null,
    recipe: other.conversion?.recipe,
  };
}

function needsLedger(onDevice: Version, match: Match): boolean {
  return onDevice.size !== match.size || match.local !== match.device || match.recipe !== undefined;
}

/** A converted file cannot be compared with its source, so only the record of its upload shows that it is up to date. */
function isResultOf(source: Entry, onDevice: Version, known: Match | undefined): boolean {
  if (!known || known.recipe !== source.conversion?.recipe || known.local !== source.modified?.getTime()) return false;
  const time = onDevice.modified?.getTime() ?? null;
  if (!isExactSize(onDevice.size)) return time === known.device && (time !== null || onDevice.size !== 0);
  const keepsItsTime = time === null || known.device === null || asZoneGap(time - known.device, 0) !== undefined;
  return onDevice.size === known.size && keepsItsTime;
}

function asUploaded({ path, conversion, modified }: Entry, { entry, sent }: Stored<Entry>): Noted {
  return { path, conversion, size: entry.size, modified: conversion ? modified : sent.modified };
}

/** The change of zone that, with rounding, explains a device's time; undefined if none does. */
function shiftOf(now: Match, known: Match | undefined): number | undefined {
  if (now.device === null || now.local === null || (known && known.local !== now.local)) return undefined;
  const mayBeRounded = !known && (now.device % 1000 === 0 || now.local % 1000 === 0);
  return asZoneGap(now.device - (known?.device ?? now.local), mayBeRounded ? ROUNDING_MS : 0);
}

/** The ledger is the destination's, if that is a device. The other side is local, or a second device. */
export class Sameness<S extends Entry, T extends Entry> {
  readonly #job: Job;
  readonly #from: FileTree<S>;
  readonly #to: FileTree<T>;
  readonly #ledger: Ledger;
  readonly #isDownload: boolean;
  /** Stands before the paths of a second device. */
  readonly #prefix: string;
  /** By shift. One file that differs ends all trust in its shift. */
  readonly #proofs: Map<number | undefined, number> = new Map();
  readonly #uploads: [S, Stored<T>][] = [];

  constructor(job: Job, from: FileTree<S>, to: FileTree<T>) {
    this.#job = job;
    this.#from = from;
    this.#to = to;
    this.#isDownload = !(to instanceof DeviceTree);
    const { state, resource } = (this.#isDownload ? from : to) as FileTree as DeviceTree;
    this.#ledger = new Ledger(state, resource);
    this.#prefix = from instanceof DeviceTree && !this.#isDownload ? `${from.state.key}:` : '';
  }

  check(source: S, target: T): Verdict | Promise<Verdict> {
    if (source.conversion && this.#job.options.checksum) return this.#compare(source, target, undefined);
    if (source.conversion)
      return isResultOf(source, target, this.#ledger.get(target.path, source.path)) ? 'same' : 'different';
    const [onDevice, other] = this.#isDownload ? [source, target] : [target, source];
    // A second device's sizes and times may be as doubtful as the first one's.
    if (this.#prefix && !isExactSize(other.size)) return this.#compare(source, target, undefined);
    const now = matchOf(onDevice, other);
    if (isExactSize(onDevice.size) ? onDevice.size !== now.size : now.size < (onDevice.size ?? 0)) return 'different';
    if (this.#job.options.checksum || now.local === null) return this.#compare(source, target, undefined);
    if (!needsLedger(onDevice, now)) return 'same';

    const known = this.#ledger.get(onDevice.path, this.#prefix + other.path);
    // With no date, a new photo that reuses a name and a size would pass for the old one.
    const canTrustLedger = now.device !== null || (!this.#isDownload && onDevice.size !== 0);
    if (canTrustLedger && known?.size === now.size && known.local === now.local && known.device === now.device)
      return 'same';
    const shift = onDevice.size === now.size ? shiftOf(now, known) : undefined;
    const isTrusted = shift !== undefined && (this.#proofs.get(shift) ?? 0) >= PROOFS_NEEDED;
    return isTrusted ? 'trusted' : this.#compare(source, target, shift);
  }

  /** Spares the next run from reading a file that this one has copied. */
  noteCopy(source: S, stored: Stored<T>): void {
    if (this.#isDownload) this.#note(source, stored.entry);
    else this.#uploads.push([source, stored]);
    if (!source.conversion) return;
    // An interrupted run must not cost the conversions of a whole folder. The device's time follows at its end.
    this.#note(asUploaded(source, stored), { ...stored.entry, modified: null });
    this.save();
  }

  /** Many devices stamp an upload with their own time, so they are asked for the times of a whole folder's. */
  async endFolder(): Promise<void> {
    const uploads = this.#uploads.splice(0) as [Entry, Stored<Entry>][] as [Entry, Stored<ObjectInfo>][];
    if (uploads.length > 0) {
      const { state, signal } = this.#to as FileTree as DeviceTree;
      const ids = uploads.map(([, { entry }]) => entry.id);
      const described = await readMany(state.channel, ids, OBJECT_KEYS, { signal }, () => undefined);
      for (const [source, stored] of uploads) {
        const { id, path } = stored.entry;
        const values = described.get(id);
        if (values) this.#note(asUploaded(source, stored), { ...describeObject(id, ROOT, values), path });
      }
    }
    this.save();
  }

  save(): void {
    if (!this.#job.options.dryRun) this.#ledger.save();
  }

  #note(source: Noted, target: Noted): void {
    const [onDevice, other] = this.#isDownload ? [source, target] : [target, source];
    const match = matchOf(onDevice, other);
    if (needsLedger(onDevice, match)) this.#ledger.add(onDevice.path, this.#prefix + other.path, match);
  }

  async #compare(source: S, target: T, shift: number | undefined): Promise<Verdict> {
    this.#job.report('planning', (this.#isDownload ? source : target).path);
    return withData(this.#from, [source], async (data) => {
      const same = (await commonHash(data, this.#to.read(target), this.#from.signal)) !== undefined;
      this.#proofs.set(shift, same ? (this.#proofs.get(shift) ?? 0) + 1 : -Infinity);
      const { path, size, modified, conversion } = source;
      if (same) this.#note({ path, modified, conversion, size: conversion ? data.size : size }, target);
      return same ? 'same' : 'different';
    });
  }
}
