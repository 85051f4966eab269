// Runs a job on each device as it is plugged in, for as long as the signal allows.
import type { Device } from '../api/device';
import { listDevices, POLL_MS } from '../api/list-devices';
import { findDevice, type OpenOptions } from '../api/open-device';
import { virtualDevice } from '../drivers/virtual';
import { attempt } from '../helpers/attempt';
import { pause } from '../helpers/timing';
import type { DeviceInfo } from '../protocol/driver';
import { hasKind, quietly, type WpdError } from '../protocol/errors';
import type { TransferSummary } from './job/summary';
import { outcomeOf, type DeviceOutcome } from './many-devices';

const RETRY_MS = 2000;
/** A device that was replugged between two looks, or whose permissions come a moment after it, gets this many more tries. */
const SECOND_CHANCES = 3;

interface Watch extends OpenOptions {
  signal: AbortSignal;
  /** As --device takes them; none means every device. */
  selectors: string[];
  open(info: DeviceInfo): Promise<Device>;
  run(device: Device): Promise<TransferSummary>;
  /** Once for each wait on a device that is locked or busy. */
  onHeld(info: DeviceInfo, reason: WpdError): void;
  onGone(info: DeviceInfo): void;
  onOutcome(outcome: DeviceOutcome, milliseconds: number): void;
}

async function runAndLetGo(watch: Watch, info: DeviceInfo): Promise<TransferSummary> {
  const device = await watch.open(info);
  try {
    return await watch.run(device);
  } finally {
    await quietly(device.close());
  }
}

async function serve(watch: Watch, info: DeviceInfo, isAttached: () => boolean): Promise<void> {
  for (let chances = SECOND_CHANCES, wasHeld = false; isAttached(); await pause(RETRY_MS, watch.signal)) {
    const start = Date.now();
    const outcome = await outcomeOf(info, runAndLetGo(watch, info));
    const { error, summary } = outcome;
    const isHeld: boolean = hasKind(error, 'locked', 'busy');
    if (error && isHeld && !wasHeld) watch.onHeld(info, error);
    if (!isHeld || summary.copied.length > 0) watch.onOutcome(outcome, Date.now() - start);
    wasHeld = isHeld;
    if (!isHeld && !(hasKind(error, 'disconnected', 'no-device', 'access-denied') && chances-- > 0)) return;
  }
}

/** Looking for a serial number opens devices, so a selector is tried anew only when the attached ones change. */
function chooser(watch: Watch): () => Promise<DeviceInfo[]> {
  let latest: { ids: string; chosen: (DeviceInfo | undefined)[] } | undefined;
  return async () => {
    const attached = await listDevices();
    if (watch.selectors.length === 0) return attached;
    const ids = [...attached, ...watch.selectors.map((selector) => attempt(() => virtualDevice(selector)))]
      .map((info) => info?.id)
      .join('\0');
    if (ids !== latest?.ids)
      latest = {
        ids,
        chosen: await Promise.all(
          watch.selectors.map((selector) => findDevice(selector, watch).catch(() => undefined)),
        ),
      };
    return latest.chosen.flatMap((info) => info ?? []);
  };
}

/** Rejects when the signal aborts, once every job has stopped. */
export async function onEachArrival(watch: Watch): Promise<never> {
  const choose = chooser(watch);
  /** Each visit of a device has a copy of its own. */
  const visits = new Map<string, DeviceInfo>();
  const jobs = new Map<string, Promise<void>>();
  try {
    for (let looks = 0; ; await pause(POLL_MS, watch.signal)) {
      // A list that fails once, as during a replug, says nothing of what is attached.
      const present = looks++ === 0 ? await choose() : await choose().catch(() => undefined);
      for (const [id, gone] of visits)
        if (present?.every((info) => info.id !== id) && visits.delete(id)) watch.onGone(gone);
      for (const info of present?.filter(({ id }) => !visits.has(id) && !jobs.has(id)) ?? []) {
        const visit = { ...info };
        visits.set(info.id, visit);
        jobs.set(
          info.id,
          quietly(serve(watch, info, () => visits.get(info.id) === visit)).then(() => void jobs.delete(info.id)),
        );
      }
    }
  } finally {
    await Promise.all(jobs.values());
  }
}
