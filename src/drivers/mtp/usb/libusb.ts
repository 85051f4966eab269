import type * as UsbPackage from 'usb';
import { IF_BUNDLED, requireNative } from '../../../host/own-files';
import { WpdError } from '../../../protocol/errors';

type Libusb = typeof UsbPackage.usb;

/** Loaded at first use, so that all else runs on a platform that lacks the package. */
export function loadLibusb(): Libusb {
  let usb: Libusb;
  try {
    ({ usb } = requireNative('usb') as typeof UsbPackage);
  } catch (cause) {
    const reason = (cause as Error).message.split('\n')[0];
    throw new WpdError('no-device', `The usb package cannot be loaded: ${reason}`, {
      cause,
      advice: `Install wpd again with its optional dependencies. On Linux, usb also needs libudev.so.1. ${IF_BUNDLED}`,
    });
  }
  if (usb.INIT_ERROR) {
    throw new WpdError('no-device', `USB cannot be reached (libusb error ${usb.INIT_ERROR})`, {
      advice: 'In a container or sandbox, allow access to the USB devices.',
    });
  }
  return usb;
}
