import { version } from '../../../package.json';
import { aboutDevice, serialsOf } from '../../doctor/about';
import { examine, platformText } from '../../doctor/examine';
import { requireReportPath, writeReport } from '../../doctor/report-file';
import { selfTest } from '../../doctor/self-test';
import { findStranded, namesOf, type StrandedFinding } from '../../doctor/stranded';
import { expandTilde } from '../../host/tilde';
import { throwIfAborted, WpdError } from '../../protocol/errors';
import type { Style } from '../../terminal/colour';
import { note, print } from '../../terminal/output';
import { printable } from '../../terminal/printable';
import { reword, rewordedJson } from '../../terminal/reword';
import { withSpinner } from '../../terminal/spinner';
import type { CommandSpec } from '../command';
import { EXIT_FAILED } from '../exit-codes';
import { meansSeveral, onEachDevice, type DevicesFlags } from '../runners/several-devices';
import type { Runtime } from '../runtime';
import { DEVICES_OPTIONS } from '../shared-options';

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

interface Options extends DevicesFlags {
  selfTest?: boolean;
  takePicture?: boolean;
  report?: string;
}

interface Report {
  json: object;
  lines: Line[];
  hasFailed: boolean;
  /** Their names are shown, and left out of the report's file. */
  stranded?: StrandedFinding[];
}

type Line = [text: string, style?: Style];

async function examination(runtime: Runtime): Promise<Report> {
  await runtime.waitForAny();
  const chosen = runtime.selectors.length > 0 || runtime.isOneOfSeveral ? await runtime.findDevice() : undefined;
  const stranded = findStranded();
  const findings = [
    ...(await examine(chosen, runtime.openOptions)),
    ...stranded.map(({ status, message, cure }) => ({ status, message, cure })),
  ];
  const lines = findings.flatMap(({ status, message, cure }): Line[] => [
    [`${status.padEnd(8)} ${reword(message)}`, STYLES[status]],
    ...(cure === undefined ? [] : reword(cure).split('\n')).map((line): Line => [`         ${line}`]),
  ]);
  return {
    json: { version, findings },
    stranded,
    lines: [[`wpd ${version}`, 'bold'], ...lines],
    hasFailed: findings.some(({ status }) => status === 'problem'),
  };
}

async function selfTestReport(runtime: Runtime, { takePicture }: Options): Promise<Report> {
  const { signal } = runtime;
  const picture = takePicture
    ? { onKept: (folder: string) => note(`What the camera has sent is in ${folder}.`, 'yellow') }
    : undefined;
  const device = await runtime.open();
  const details = await device.details({ signal });
  const about = { version, platform: platformText(), ...(await aboutDevice(device, details, { signal })) };
  const steps = await withSpinner(
    () => ['Testing in a scratch folder'],
    () => selfTest(device, { signal, picture }, [...serialsOf(device, details), details.name, device.info.name]),
  );
  const leftover = steps.find(({ step, status }) => step === 'delete' && status === 'failed');
  if (signal.aborted && leftover) note(leftover.detail, 'yellow');
  throwIfAborted(signal);
  return {
    json: { ...about, steps },
    lines: [
      ['wpd self-test', 'bold'],
      ...Object.entries(about).flatMap(([label, value]): Line[] => (value ? [[`${label.padEnd(12)}${value}`]] : [])),
      ...steps.map(({ step, status, detail, milliseconds }): Line => [
        `${status.padEnd(12)}${step} (${milliseconds} ms)${detail && `: ${reword(detail)}`}`,
        STYLES[status],
      ]),
    ],
    hasFailed: steps.some(({ status }) => status === 'failed'),
  };
}

async function showReport(runtime: Runtime, options: Options): Promise<Report> {
  const report = await (options.selfTest ? selfTestReport(runtime, options) : examination(runtime));
  const { json, lines, hasFailed, stranded = [] } = report;
  if (hasFailed) runtime.exitCode = EXIT_FAILED;
  const files = stranded.flatMap((finding) => finding.files);
  runtime.show(files.length > 0 ? { ...json, stranded: files } : json, () => {
    lines.forEach(([text, style]) => print(text, style));
    for (const name of stranded.flatMap(namesOf)) print(`         ${name}`);
  });
  return report;
}

async function run(runtime: Runtime, options: Options): Promise<void> {
  const path = options.report === undefined ? undefined : expandTilde(options.report);
  if (path !== undefined) requireReportPath(path);
  if (options.takePicture && !options.selfTest)
    throw new WpdError('usage', '--take-picture is a part of the self-test', { advice: 'Add --self-test.' });
  const reports: Report[] = [];
  await onEachDevice(runtime, options, async () => void reports.push(await showReport(runtime, options)));
  if (path === undefined || reports.length === 0) return;
  const devices = reports.map(({ json }) => json);
  const json = meansSeveral(runtime, options) ? { version, platform: platformText(), devices } : devices[0];
  const texts = reports.map(({ lines }) => lines.map(([text]) => printable(text)).join('\n'));
  writeReport(path, runtime.json ? rewordedJson(json, 2) : texts.join('\n\n'));
  note(`The report is in ${path}.`);
}

export const doctor: CommandSpec<Options> = {
  name: 'doctor',
  summary: 'say what is wrong, and how to cure it',
  details:
    'The self-test writes about 17 MB to one new folder, and removes it. On a device that takes no files it reads one ' +
    'that is there. Reports hold no serial numbers and none of your file names.',
  examples: ['wpd doctor', 'wpd doctor --self-test --report report.txt -d demo'],
  options: [
    { flags: '--self-test', help: 'try transfers, interruptions, names and dates on the device' },
    { flags: '--take-picture', help: "with --self-test, also try a camera's live view and take one picture" },
    { flags: '--report <file>', help: 'also write the report to this file, to send with an issue' },
    ...DEVICES_OPTIONS,
  ],
  writes: (_args, { selfTest }) => selfTest,
  run: (runtime, _args, options) => run(runtime, options),
};
