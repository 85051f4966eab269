// Runs the suite where Jest cannot: bundle this file, then `node standalone.js [DEVICE] [--read-only]`.
// It prints one JSON line a check: {name, status: passed | failed | skipped, reason}.
import { findDevice } from '../../src/api/open-device';
import { platformDriver } from '../../src/drivers';
import { virtualDriver } from '../../src/drivers/virtual';
import { wpdHome } from '../../src/stored/data-folder';
import { CHECKS, reasonToSkip } from './checks';
import { withSubject, type Open } from './subject';

async function main(args: string[]) {
  const info = await findDevice(args.find((arg) => !arg.startsWith('--')));
  const driver = info.driver === 'virtual' ? virtualDriver(wpdHome()) : await platformDriver();
  const open: Open = (options) => driver.open(info.id, { readOnly: args.includes('--read-only'), ...options });
  const features = await withSubject(open, (subject) => subject.features());
  for (const check of CHECKS) {
    let reason = reasonToSkip(check, features);
    let status = reason ? 'skipped' : 'passed';
    try {
      if (!reason) await withSubject(open, check.run);
    } catch (error) {
      [status, reason] = ['failed', (error as Error).stack];
      process.exitCode = 1;
    }
    console.log(JSON.stringify({ name: check.name, status, reason }));
  }
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
