import { version } from '../../../package.json';
import { examine, modelText, platformText } from '../../doctor/examine';
import { selfTest } from '../../doctor/self-test';
import { throwIfAborted } from '../../protocol/errors';
import { print } from '../../terminal/output';
import { withSpinner } from '../../terminal/spinner';
import type { CommandSpec } from '../command';
import { EXIT_FAILED } from '../exit-codes';
import type { Session } from '../session';

const STYLES = {
  ok: undefined,
  passed: undefined,
  skipped: 'dim',
  waiting: 'yellow',
  warning: 'yellow',
  unsupported: 'yellow',
  problem: 'red',
  failed: 'red',
} as const;

async function runExamination(session: Session): Promise<void> {
  const findings = await examine(
    session.selectors.length > 0 ? await session.findDevice() : undefined,
    session.openOptions,
  );
  if (findings.some(({ status }) => status === 'problem')) session.exitCode = EXIT_FAILED;
  session.show({ version, findings }, () => {
    print(`wpd ${version}`, 'bold');
    for (const { status, message, cure } of findings) {
      print(`${status.padEnd(8)} ${message}`, STYLES[status]);
      for (const line of cure?.split('\n') ?? []) print(`         ${line}`);
    }
  });
}

async function runSelfTest(session: Session): Promise<void> {
  const { signal } = session;
  const device = await session.open();
  const { model, firmware, protocol } = await device.details({ signal });
  const steps = await withSpinner(
    () => ['Testing in a scratch folder'],
    () => selfTest(device, { signal }),
  );
  throwIfAborted(signal);
  if (steps.some(({ status }) => status === 'failed')) session.exitCode = EXIT_FAILED;
  const about = {
    version,
    platform: platformText(),
    device: modelText({ ...device.info, description: model }),
    firmware,
    protocol,
  };
  session.show({ ...about, steps }, () => {
    print('wpd self-test', 'bold');
    for (const [label, value] of Object.entries(about)) if (value) print(`${label.padEnd(12)}${value}`);
    for (const { step, status, detail, milliseconds } of steps)
      print(`${status.padEnd(12)}${step} (${milliseconds} ms)${detail && `: ${detail}`}`, STYLES[status]);
  });
}

export const doctor: CommandSpec<{ selfTest?: boolean }> = {
  name: 'doctor',
  summary: 'say what is wrong, and how to cure it',
  details: 'Its reports hold no serial numbers and none of your file names.',
  examples: ['wpd doctor', 'wpd doctor --self-test -d demo'],
  options: [{ flags: '--self-test', help: 'try a round trip in one new scratch folder on the device' }],
  writes: (_args, { selfTest }) => selfTest,
  run: (session, _args, options) => (options.selfTest ? runSelfTest(session) : runExamination(session)),
};
