// Tries on a real device what no emulated one can prove. Its results name nothing of the user's.
import type { Device } from '../api/device';
import { cameraDialect } from '../camera';
import { pause } from '../helpers/timing';
import type { Cancellable } from '../protocol/driver';
import { hasKind, isFatal, quietly, toWpdError, unlessRefused } from '../protocol/errors';
import { formatHresult } from '../protocol/hresults';
import { readLiveView, readSettings, reportDialect, takePicture } from './camera-checks';
import { Censor } from './censor';
import { lacks, type Sample, type Subject } from './checks';
import { cancelDownload, findFile, readFrom, readWhole, resumeDownload } from './read-checks';
import { ScratchFolder } from './scratch-folder';
import { WriteChecks } from './write-checks';

const SEEK_TO = 200_001;
const EVENT_WAIT_MS = 1500;

interface StepResult {
  step: string;
  status: 'passed' | 'failed' | 'unsupported' | 'skipped';
  detail: string;
  milliseconds: number;
}

type Check = () => Promise<string | void>;

class Steps {
  readonly results: StepResult[] = [];
  readonly censor: Censor = new Censor();
  /** The device is gone or hung, or the user has had enough. */
  stopped = false;

  /** Gives whether it passed. */
  run(step: string, isReady: boolean, check: Check): Promise<boolean> {
    return this.runRegardless(step, isReady && !this.stopped, check);
  }

  async runRegardless(step: string, isReady: boolean, check: Check): Promise<boolean> {
    const start = Date.now();
    let outcome: Pick<StepResult, 'status' | 'detail'> = { status: 'skipped', detail: '' };
    try {
      if (isReady) outcome = { status: 'passed', detail: (await check()) ?? '' };
    } catch (error) {
      const { message, code } = toWpdError(error);
      const detail = this.censor.clean(message);
      outcome = hasKind(error, 'unsupported')
        ? { status: 'unsupported', detail }
        : { status: 'failed', detail: `${detail} (hr = ${formatHresult(code)})` };
      this.stopped ||= isFatal(error);
    }
    this.results.push({ step, ...outcome, milliseconds: Date.now() - start });
    return outcome.status === 'passed';
  }
}

async function awaitEvent(hasCome: () => boolean, { signal }: Cancellable): Promise<void> {
  for (let waited = 0; !hasCome() && waited < EVENT_WAIT_MS; waited += 100) await pause(100, signal);
  if (!hasCome()) throw lacks("None came; many devices raise none for a computer's own changes");
}

async function readOwnersFile(subject: Subject, censor: Censor): Promise<Sample> {
  const file = await findFile(subject);
  censor.hide(file.path, '/STORAGE/FILE');
  censor.hide(file.name, 'FILE');
  return { file, data: await subject.device.readFile(file, subject.options) };
}

/** What may hang a device comes last, so that the rest is known by then. */
async function runChecks(
  subject: Subject,
  steps: Steps,
  folder: ScratchFolder,
  hasFolder: boolean,
  hasEvent: () => boolean,
): Promise<void> {
  const checks = new WriteChecks(subject, folder);
  const hasFile = await steps.run('create a file', hasFolder, () => checks.create());
  await steps.run('list', hasFile, () => checks.list());
  await steps.run('read', hasFile, async () => readWhole(subject, await checks.sample()));
  const renames = await steps.run('rename', hasFile, () => checks.rename());
  await steps.run('seek', hasFile, async () => readFrom(subject, await checks.sample(), SEEK_TO));
  await steps.run('events', hasFile, () => awaitEvent(hasEvent, subject.options));
  await steps.run('replace a file', renames, () => checks.replace());
  await steps.run('a name with an accent', hasFile, () => checks.accent());
  await steps.run('dates', hasFile, () => checks.dates());

  let large: Sample | undefined;
  if (hasFolder) {
    await steps.run('create a large file', hasFile, async () => void (large = await checks.createLarge()));
  } else {
    await steps.run('read a file that is there', true, async () => {
      large = await readOwnersFile(subject, steps.censor);
      return `${large.data.length} bytes`;
    });
  }
  await steps.run('a resumed download', large !== undefined, () => resumeDownload(subject, large as Sample));
  await steps.run('a cancelled download', large !== undefined, () => cancelDownload(subject, large as Sample));
  await steps.run('a refused upload', hasFile, () => checks.refusedUpload());
  await steps.run('a cancelled upload', hasFile, () => checks.cancelUpload());
}

interface SelfTestOptions extends Cancellable {
  /** A camera's shutter and mirror move only with this. `onKept` hears of a folder whose pictures may have no other copy. */
  picture?: { onKept: (folder: string) => void };
}

async function runCameraChecks(subject: Subject, steps: Steps, { picture }: SelfTestOptions): Promise<void> {
  // A phone's report says nothing of cameras, unless a picture was asked for. An error is for the step to report.
  const isNoCamera = (): Promise<boolean> =>
    cameraDialect(subject.device, subject.options).then(
      (name) => !name,
      () => false,
    );
  if (!picture && (steps.stopped || (await isNoCamera()))) return;
  if (!(await steps.run('camera control', true, () => reportDialect(subject)))) return;
  await steps.run('camera settings', true, () => readSettings(subject));
  await steps.run('live view', picture !== undefined, () => readLiveView(subject));
  await steps.run('take a picture', picture !== undefined, () =>
    takePicture(subject, steps.censor, (folder) => picture?.onKept(folder)),
  );
}

/** `secrets` are left out of the results, as the names of the user's storages, folders and files are. */
export async function selfTest(
  device: Device,
  options: SelfTestOptions,
  secrets: (string | null)[] = [],
): Promise<StepResult[]> {
  const subject = { device, options: { signal: options.signal } };
  const steps = new Steps();
  const folder = new ScratchFolder(subject, steps.censor);
  for (const secret of secrets) steps.censor.hide(secret, 'DEVICE');
  let hasEvent = false;
  const unsubscribe = await unlessRefused(device.subscribe(() => (hasEvent = true)));
  const hasFolder = await steps.run('create a folder', true, () => folder.create());
  await runChecks(subject, steps, folder, hasFolder, () => hasEvent);
  await steps.runRegardless('delete', hasFolder, () => folder.remove());
  if (unsubscribe) await quietly(unsubscribe());
  await runCameraChecks(subject, steps, options);
  return steps.results;
}
