// Why a device cannot be opened, and the cure.
import { accessSync, constants, existsSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { attempt } from '../../../helpers/attempt';
import { WpdError } from '../../../protocol/errors';
import { displayName, usbId, type Attached } from './attached';
import { claimant } from './sysfs';

const RULE = '70-wpd.rules';

/** By the start of the process's name, of which Linux keeps 15 characters. */
const CURES: [name: RegExp, cure: string][] = [
  [/^gvfs/, 'Eject the device in the file manager, or run: gio mount -s mtp; gio mount -s gphoto2'],
  [/^(kiod|kio|kmtpd)/, 'Close Dolphin, then end that process. KDE starts it again when it is needed.'],
  [/mtpfs|mtp-mount/, 'Unmount it with: fusermount -u MOUNTPOINT'],
];

const MACOS_CURE: string =
  'Quit Photos, Image Capture, Preview and Android File Transfer with its agent. ' +
  'If it is still held, end the daemons again and again while wpd starts, by putting this before the command: ' +
  '(for i in {1..20}; do killall -9 ptpcamerad mscamerad-xpc; sleep 0.2; done 2>/dev/null &);';

function nodeOf({ bus, address }: Attached): string {
  return `/dev/bus/usb/${String(bus).padStart(3, '0')}/${String(address).padStart(3, '0')}`;
}

/** This file lies deeper in the source than in the bundle. */
function shippedRule(): string {
  for (let folder = __dirname; folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, 'udev', RULE))) return join(folder, 'udev', RULE);
  }
  return `udev/${RULE}`;
}

/** Another user's processes cannot be looked into. */
function holderOf(device: Attached): { name: string; pid: string } | undefined {
  const node = nodeOf(device);
  const holds = (pid: string): boolean =>
    readdirSync(`/proc/${pid}/fd`).some((fd) => attempt(() => readlinkSync(`/proc/${pid}/fd/${fd}`)) === node);
  const others = (attempt(() => readdirSync('/proc')) ?? []).filter(
    (pid) => Number(pid) > 0 && Number(pid) !== process.pid,
  );
  const pid = others.find((other) => attempt(() => holds(other)));
  return pid
    ? { pid, name: attempt(() => readFileSync(`/proc/${pid}/comm`, 'utf8').trim()) ?? 'a program' }
    : undefined;
}

export function permissionError(device: Attached): WpdError {
  if (process.platform !== 'linux') return heldError(device);
  const subject = `${displayName(device)} (${usbId(device)})`;
  if (!existsSync(nodeOf(device))) {
    return new WpdError('no-device', `${subject} has no ${nodeOf(device)}`, {
      advice: 'In a container or sandbox, pass /dev/bus/usb through to it.',
    });
  }
  return new WpdError('no-device', `You have no permission to open ${subject} at ${nodeOf(device)}`, {
    advice:
      `Install the udev rule: sudo cp "${shippedRule()}" /etc/udev/rules.d/ && sudo udevadm control --reload. ` +
      'Then plug the device in again. Over SSH, you must also be in the plugdev group.',
  });
}

export function heldError(device: Attached): WpdError {
  const held = (by: string, advice: string): WpdError =>
    new WpdError('busy', `${displayName(device)} is held by ${by}`, { advice });
  if (process.platform !== 'linux')
    return held("another program, most likely macOS's ptpcamerad or mscamerad-xpc", MACOS_CURE);
  const holder = holderOf(device);
  if (!holder) {
    return held(
      "another program, most likely the desktop's file manager (GVFS or KDE)",
      'Eject the device in the file manager, and close other programs that use it.',
    );
  }
  const cure = CURES.find(([name]) => name.test(holder.name))?.[1] ?? 'Close that program, or wait until it is done.';
  return held(`${holder.name} (process ${holder.pid})`, cure);
}

/** What can be told without touching the device, which is nothing except on Linux. */
export function knownObstacle(device: Attached): 'permission' | 'held' | undefined {
  if (process.platform !== 'linux') return undefined;
  const permitted = attempt(() => accessSync(nodeOf(device), constants.R_OK | constants.W_OK) === undefined) ?? false;
  if (!permitted) return 'permission';
  return claimant(device) ? 'held' : undefined;
}
