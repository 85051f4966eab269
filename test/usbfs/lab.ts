// Lets any program meet a scripted responder over USB: the real wpd, libmtp's tools, aft-mtp-cli or gphoto2.
//
//   const lab = await startLab(new ScriptedDevice(PHONE));   // and a camera's `{vendorId, productId}`, if need be
//   await lab.run('mtp-files');
//   await new Sandbox().start(['ls', '/'], lab.env).ended;
//   lab.unplug(); lab.plugIn(another);
//
// The responder runs in the test's own process, so programs must not be started with a call that blocks.
import type { Bus } from '../drivers/mtp/scripted/bus';
import { scratchFolder } from '../support/files';
import { openLab, type Identity } from './scripted-lab';

const toClose: { close(): void }[] = [];
afterEach(() => toClose.splice(0).forEach((lab) => lab.close()));

/** It is stopped after the test. */
export async function startLab(first: { bus: Bus }, identity: Identity = {}) {
  const lab = await openLab(scratchFolder(), first, identity);
  toClose.push(lab);
  return lab;
}
