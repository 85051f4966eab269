import { findAllDevices } from '../api/all-devices';
import type { ConfirmDelete } from '../api/changes/options';
import type { Content } from '../api/content';
import type { Device } from '../api/device';
import { findDevice, openDevice, type OpenOptions } from '../api/open-device';
import type { Service } from '../api/service';
import { retryUntilReady } from '../api/waiting';
import { parseFaults } from '../drivers/virtual/faults/faults';
import { count } from '../helpers/text';
import type { Problem } from '../operations/objects/listing';
import type { DeviceInfo } from '../protocol/driver';
import { quietly, WpdError } from '../protocol/errors';
import type { Interrupts } from '../terminal/interrupts';
import { note, noteError, noteProse, noteWarning, printJson } from '../terminal/output';
import { canPrompt, confirm } from '../terminal/prompts';
import { reword } from '../terminal/reword';
import { withoutSpinner } from '../terminal/spinner';
import { EXIT_FAILED } from './exit-codes';
import { createTracer } from './output/trace';

const PATHS_SHOWN = 10;

export interface GlobalOptions {
  device?: string[];
  json?: boolean;
  wait?: number;
  readOnly?: boolean;
  trace?: boolean;
  traceFile?: string;
  fault?: string[];
}

/** What a command works with: the options that all share, the devices that it opens, and its exit code. */
export class Runtime {
  readonly json: boolean;
  readonly interrupts: Interrupts;
  readonly signal: AbortSignal;
  /** As given by --device or WPD_DEVICE. */
  readonly selectors: string[];
  /** Whether --device itself was given, for a command that needs none. */
  readonly namesDevice: boolean;
  readonly openOptions: OpenOptions;
  exitCode = 0;
  /** Each may refuse a device, before the command sees it. */
  readonly checks: ((device: Device) => Promise<void>)[] = [];
  readonly #devices: Device[] = [];
  /** When --wait runs out, for all devices together. */
  readonly #deadline: number | undefined;
  /** Set while a command for one device runs on one of several. */
  #turn: { info: DeviceInfo; json?: unknown } | undefined;

  constructor(options: GlobalOptions, interrupts: Interrupts, dryRun?: boolean) {
    if (options.device?.includes(''))
      throw new WpdError('usage', 'The value of --device is empty', {
        advice: 'See the choices with: wpd devices --all',
      });
    this.json = options.json === true;
    this.interrupts = interrupts;
    this.signal = interrupts.signal;
    this.selectors = options.device ?? (process.env.WPD_DEVICE ? [process.env.WPD_DEVICE] : []);
    this.namesDevice = options.device !== undefined;
    this.#deadline = options.wait === undefined ? undefined : performance.now() + options.wait;
    this.openOptions = {
      signal: this.signal,
      readOnly: options.readOnly,
      dryRun,
      faults: parseFaults(options.fault?.join(',') ?? process.env.WPD_FAULTS ?? ''),
      onWaiting: () => note('Waiting for the device, which is slow to answer. Ctrl-C cancels.', 'yellow'),
      onWarning: noteWarning,
      trace: createTracer(options.trace === true, options.traceFile),
    };
  }

  get waits(): boolean {
    return this.#deadline !== undefined;
  }

  get isOneOfSeveral(): boolean {
    return this.#turn !== undefined;
  }

  async findDevice(): Promise<DeviceInfo> {
    if (this.#turn) return this.#turn.info;
    if (this.selectors.length <= 1) return this.find(this.selectors[0]);
    throw new WpdError('usage', 'This command takes one device at a time', { advice: 'Give --device once.' });
  }

  /** With --wait, the device is also unlocked. */
  async find(selector: string | undefined): Promise<DeviceInfo> {
    if (!this.waits) return findDevice(selector, this.openOptions);
    const device = await openDevice(selector, this.#probeOptions());
    await device.close();
    return device.info;
  }

  /** A camera under remote control may show no storage, so --wait waits only until the device opens. */
  async openEvenIfLocked(): Promise<Device> {
    if (!this.waits || this.selectors.length > 1) return this.open();
    const attempt = async (): Promise<Device> => this.open(await findDevice(this.selectors[0], this.openOptions));
    return retryUntilReady(attempt, this.#probeOptions());
  }

  findAll(expect?: number): Promise<DeviceInfo[]> {
    return findAllDevices({ ...this.#probeOptions(), expect });
  }

  /** Keeps --wait, for a command that can also start with no device. */
  async waitForAny(): Promise<void> {
    if (!this.waits || this.#turn) return;
    if (this.selectors.length === 0) await this.findAll();
    for (const selector of this.selectors) await this.find(selector);
  }

  /** Runs `work` as if only that device had been named, and gives the JSON that it would print. */
  async withDevice(info: DeviceInfo, work: () => Promise<void>): Promise<unknown> {
    const turn: { info: DeviceInfo; json?: unknown } = (this.#turn = { info });
    try {
      await work();
      return turn.json;
    } finally {
      this.#turn = undefined;
      await this.close();
    }
  }

  /** It is closed when the command ends. */
  async open(info?: DeviceInfo): Promise<Device> {
    const device = await this.openForCaller(info ?? (await this.findDevice()));
    this.#devices.push(device);
    return device;
  }

  /** The caller closes it, so that a command that runs for months does not hold on to every device that it saw. */
  async openForCaller(info: DeviceInfo): Promise<Device> {
    const device = await openDevice(info, this.openOptions);
    try {
      for (const check of this.checks) await check(device);
      return device;
    } catch (error) {
      await quietly(device.close());
      throw error;
    }
  }

  async service(name: string | undefined): Promise<Service> {
    return (await this.open()).openService(name, { signal: this.signal });
  }

  content(service: string | undefined): Promise<Content> {
    return service === undefined ? this.open() : this.service(service);
  }

  /** For a failure that does not end the command. */
  readonly onProblem = ({ error }: Pick<Problem, 'error'>): void => {
    noteError(error);
    this.exitCode = EXIT_FAILED;
  };

  show(json: unknown, printText: () => void): void {
    if (!this.json) printText();
    else if (this.#turn) this.#turn.json = json;
    else printJson(json);
  }

  /** The one gate for deleting. Without a terminal it refuses at once, before any work is done. */
  confirmation({ yes, dryRun }: { yes?: boolean; dryRun?: boolean }): ConfirmDelete | undefined {
    if (yes || dryRun) return undefined;
    if (!canPrompt())
      throw new WpdError('usage', 'Deleting needs a confirmation, and there is no terminal to ask on', {
        advice: 'Add --yes, or see what would go with --dry-run.',
      });
    let earlier: Promise<unknown> = Promise.resolve();
    const ask = (paths: string[]): Promise<boolean> => {
      for (const path of paths.slice(0, PATHS_SHOWN)) note(`  ${path}`);
      if (paths.length > PATHS_SHOWN) note(`  and ${paths.length - PATHS_SHOWN} more`);
      return confirm(`Delete ${count(paths.length, 'item')}?`, this.signal);
    };
    // Several devices take turns to ask.
    return (paths) => (earlier = quietly(earlier).then(() => withoutSpinner(() => ask(paths)))) as Promise<boolean>;
  }

  /** --move asks only when something looks wrong, and so goes on without a terminal. */
  confirmationOfMove(flags: { move?: boolean; yes?: boolean; dryRun?: boolean }): ConfirmDelete | undefined {
    return flags.move && canPrompt() ? this.confirmation(flags) : undefined;
  }

  async close(): Promise<void> {
    await Promise.all(this.#devices.splice(0).map((device) => quietly(device.close())));
  }

  #probeOptions(): OpenOptions {
    const { signal, faults, onWaiting } = this.openOptions;
    const wait = this.#deadline && Math.max(0, this.#deadline - performance.now());
    const onNotReady = ({ message }: WpdError): void => noteProse(`${reword(message)}. Waiting; Ctrl-C stops.`, 'dim');
    return { signal, faults, onWaiting, readOnly: true, wait, onNotReady };
  }
}
