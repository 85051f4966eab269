// A transfer that waits for devices, and runs on each as it comes.
import { WpdError } from '../../protocol/errors';
import { note, noteError, noteWarning, printRaw } from '../../terminal/output';
import { rewordedJson } from '../../terminal/reword';
import { onEachArrival } from '../../transfer/each-arrival';
import { printOutcome } from '../output/transfer-report';
import type { Runtime } from '../runtime';
import type { TransferCall, TransferFlags } from './transfer';

export async function runOnEachArrival(runtime: Runtime, flags: TransferFlags, call: TransferCall): Promise<never> {
  if (flags.expect !== undefined)
    throw new WpdError('usage', '--expect cannot go with --watch, which takes devices as they come', {
      advice: 'Leave one of them out.',
    });
  await runtime.waitForAny();
  const { signal } = runtime;
  const confirmDelete = runtime.confirmationOfMove(flags);
  note('Waiting for a device. Ctrl-C stops.', 'dim');
  return onEachArrival({
    ...runtime.openOptions,
    signal,
    selectors: flags.allDevices ? [] : runtime.selectors,
    open: (info) => runtime.openForCaller(info),
    run(device) {
      const onWarning = (warning: string): void => noteWarning(warning, `${device.info.name}: `);
      return call.run(device, { ...flags, signal, onWarning, confirmDelete }, '');
    },
    onHeld: ({ name }, reason) => noteError(reason, `${name} is waiting: `),
    onGone: ({ name }) => note(`${name} was unplugged.`, 'dim'),
    onOutcome(outcome, milliseconds) {
      const { device, summary, error } = outcome;
      printOutcome(runtime, { ...flags, linesOf: call.linesOf }, outcome, `${device.name}: `, milliseconds);
      if (runtime.json) printRaw(`${rewordedJson({ ...summary, device: device.id, error })}\n`);
    },
  });
}
