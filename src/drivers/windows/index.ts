// The driver for Windows: each command becomes a call to WPD's COM interfaces, through the shim DLL.
import type { Driver } from '../../protocol/driver';
import { connect } from './connection';
import { diagnose } from './diagnose';
import { listDevices } from './manager';
import { loadLibrary } from './shim/library';
import { Mailbox } from './shim/mailbox';

let loaded: Mailbox | undefined;

/** Loads ffi-rs and the DLL at first use. */
const mailbox = (): Mailbox => (loaded ??= new Mailbox(loadLibrary()));

export const windowsDriver: Driver = {
  list: async () => listDevices(mailbox()),
  open: async (id, options = {}) => connect(mailbox(), id, options),
  diagnose: () => diagnose(windowsDriver),
};
