// Chooses how a file travels to a device, so that whatever stands under its final name is whole.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { locally } from '../../host/file-errors';
import type { ObjectInfo } from '../../operations/objects/description';
import { changedMeanwhile } from '../../operations/objects/look-again';
import { isExactSize } from '../../operations/streams/lengths';
import { hasKind, isFatal, quietly, unlessRefused, WpdError } from '../../protocol/errors';
import { LocalEntry } from '../local/entries';
import { LocalTree } from '../local/local-tree';
import { unfinishedFor, uploadName } from '../names/temporary-names';
import { StreamSource } from '../plain-sources';
import type { PutOptions, Slot, Source, Stored } from '../tree';
import type { DeviceSteps } from './device-steps';
import { sendNewFile, type Upload } from './new-file';
import { replace } from './replace';

/** Some devices show a file while it arrives, and keep what they have if we are killed. Below this, it is one write. */
const LARGE_FILE_BYTES: number = 1 << 20;

type Put = Stored<ObjectInfo>;

async function add(steps: DeviceSteps, upload: Upload, name: string): Promise<Put> {
  const { state, options } = steps;
  const size = upload.source.size ?? 0;
  const needsTemporaryName =
    size >= LARGE_FILE_BYTES &&
    !unfinishedFor(name) &&
    !(await state.dropsBrokenUpload(size, options)) &&
    (await state.renames(name, options));
  if (!needsTemporaryName) return sendNewFile(steps, upload, name);
  const stored = await sendNewFile(steps, upload, uploadName(name));
  try {
    return { ...stored, entry: await steps.rename(stored.entry, name) };
  } catch (error) {
    if (isFatal(error)) throw error;
    await quietly(steps.discard(stored.entry));
    if (hasKind(error, 'exists')) throw error;
  }
  // If this works, the name was not at fault: the device said that it renames, and does not.
  const second = await sendNewFile(steps, upload, name);
  state.noteRefusedRename(name);
  return second;
}

/** An old file gives way only to one that the device lists at its full size. */
async function sendWhole(steps: DeviceSteps, upload: Upload, name: string): Promise<Put> {
  const stored = await sendNewFile(steps, upload, name);
  const { entry } = stored;
  const { size } = (await unlessRefused(steps.lookAgain(entry, {}))) ?? entry;
  if (!isExactSize(size) || size === entry.size) return stored;
  await quietly(steps.discard(entry));
  throw new WpdError('transient', `The device stored ${size} of its ${entry.size} bytes`);
}

/** A stream may stall or break off, so it never takes the short way. */
async function overwrite(
  steps: DeviceSteps,
  upload: Upload,
  slot: Slot<ObjectInfo>,
  existing: ObjectInfo,
): Promise<Put> {
  const { source } = upload;
  const kept = await upload.keep?.(existing);
  let stored!: Put;
  const create = async (name: string): Promise<ObjectInfo> => (stored = await sendWhole(steps, upload, name)).entry;
  const rehearse = async (): Promise<void> => {
    await steps.discard(await create(uploadName(slot.name)));
    if (source instanceof StreamSource) await source.collect();
  };
  const isAtomic =
    source.localPath !== undefined && (await steps.state.dropsBrokenUpload(source.size ?? 0, steps.options));
  const entry = await replace(steps, { ...slot, existing, create, isAtomic, ...(!source.localPath && { rehearse }) });
  return { ...stored, entry, kept };
}

/** A device has one stream open at a time, so its own data must rest on this computer first. */
async function putThroughHost(
  steps: DeviceSteps,
  source: Source,
  slot: Slot<ObjectInfo>,
  options: PutOptions<ObjectInfo>,
): Promise<Put> {
  const folder = locally(`Cannot use ${tmpdir()}`, () => mkdtempSync(join(tmpdir(), 'wpd-')));
  try {
    const { verify, onVerify, onBytes } = options;
    const { fingerprint } = source;
    const host = new LocalTree(folder, steps.options);
    // Each byte travels twice, and counts once.
    const fetching = { verify, onVerify, onBytes: (done: number) => onBytes?.(Math.floor(done / 2)) };
    const { entry } = await host.put(source, { folder: new LocalEntry('', folder, 'folder'), name: 'data' }, fetching);
    if (options.exactVersion && source.fingerprint !== fingerprint) throw changedMeanwhile();
    const sending = { ...options, onBytes: (done: number) => onBytes?.(Math.floor((entry.size + done) / 2)) };
    return { ...(await putFile(steps, host.read(entry), slot, sending)), sent: source };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function putFile(
  steps: DeviceSteps,
  source: Source,
  slot: Slot<ObjectInfo>,
  options: PutOptions<ObjectInfo>,
): Promise<Put> {
  if (source.holdsDevice) return putThroughHost(steps, source, slot, options);
  const { folder, name, existing } = slot;
  // A device needs the size in advance.
  if (source instanceof StreamSource && source.size === null) await source.collect();
  const { tags, cover } = await steps.state.tags.of(source, name, steps.options);
  const upload = { source, folder, tags, ...options };
  const stored = await (existing ? overwrite(steps, upload, slot, existing) : add(steps, upload, name));
  // The track is whole and has its name, so nothing that befalls its cover makes it a failure.
  if (cover) await quietly(steps.state.covers.send(stored.entry, cover, steps));
  return stored;
}
