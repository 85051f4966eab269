// A camera's PTP operations, through whichever driver it has.
import type { Device } from '../../api/device';
import { pause } from '../../helpers/timing';
import { errorFromHresult, hasKind, isFatal, WpdError } from '../../protocol/errors';
import { hresultOfMtpResponse } from '../../protocol/hresults';
import { hex, nameOf, Operation, ResponseCode } from '../../ptp/codes';
import type { DeviceDescription } from '../../ptp/device-datasets';
import { DATASET_LIMIT, type PtpAnswer, type PtpRequest } from '../../ptp/passthrough';
import type { Journal, Scope } from './journal';

/** A camera is busy for a moment while it writes to its card, and so is Windows' driver while it looks at the camera. */
const BUSY_PAUSES_MS: number[] = [10, 40, 100, 250, 500, 1000];
const UNDO_MS = 4000;

export interface Request extends PtpRequest {
  /** It changes no file and no setting. */
  onlyReads?: boolean;
  patience?: number;
}

type Listed = Pick<DeviceDescription, 'operations' | 'properties'>;

export function cardFullError(): WpdError {
  return new WpdError('full', "The camera's card is full", { advice: 'Change the card, or free some space on it.' });
}

export function refusalOf(operation: number, response: number): WpdError {
  if (response === ResponseCode.StoreFull) return cardFullError();
  const action = `The camera answered ${nameOf(ResponseCode, response)} to ${nameOf(Operation, operation)}`;
  const error = errorFromHresult(hresultOfMtpResponse(response), action);
  if (error.kind !== 'busy') return error;
  return new WpdError('busy', error.message, {
    code: error.code,
    advice: 'Close its menus, wait until it has saved its pictures, and try again.',
  });
}

export class PtpLink {
  readonly device: Device;
  readonly description: Listed;
  readonly journal: Journal;
  /** That of the step that is running. Steps take turns. */
  signal: AbortSignal | undefined;

  constructor(device: Device, description: Listed, journal: Journal) {
    this.device = device;
    this.description = description;
    this.journal = journal;
  }

  has(operation: number): boolean {
    return this.description.operations.includes(operation);
  }

  /** Gives the answer, whatever its code. No operation goes out that the camera does not list. */
  async ask(request: Request, signal: AbortSignal | undefined = this.signal): Promise<PtpAnswer> {
    const { operation, onlyReads = false, patience } = request;
    if (!this.has(operation)) throw new WpdError('unsupported', `The camera has no operation ${hex(operation)}`);
    for (let tries = 0; ; tries++) {
      try {
        return await this.device.channel.transact(request, { signal, onlyReads, patience });
      } catch (error) {
        if (!hasKind(error, 'busy') || tries === BUSY_PAUSES_MS.length) throw error;
        await pause(BUSY_PAUSES_MS[tries] ?? 0, signal);
      }
    }
  }

  /** As `ask`, but it tries again for a while if the camera says that it is busy. */
  async insist(request: Request, signal: AbortSignal | undefined = this.signal): Promise<PtpAnswer> {
    for (const delay of BUSY_PAUSES_MS) {
      const answer = await this.ask(request, signal);
      if (answer.response !== ResponseCode.DeviceBusy) return answer;
      await pause(delay, signal);
    }
    return this.ask(request, signal);
  }

  /** Throws unless the answer is OK. */
  async run(request: Request, signal: AbortSignal | undefined = this.signal): Promise<PtpAnswer> {
    const answer = await this.insist(request, signal);
    if (answer.response !== ResponseCode.OK) throw refusalOf(request.operation, answer.response);
    return answer;
  }

  async get(operation: number, parameters: number[] = [], limit: number = DATASET_LIMIT): Promise<Buffer> {
    return (await this.run({ operation, parameters, limit, onlyReads: true })).data;
  }

  /** Notes how to undo a change that is about to be made. Of several changes of one name, the first knows the way back. */
  willUndo(scope: Scope, name: string, { operation, parameters = [], data }: PtpRequest): void {
    if (this.willBeUndone(name)) return;
    this.journal.undo.push({ scope, name, operation, parameters, data: data && Buffer.from(data).toString('hex') });
    this.journal.save();
  }

  willBeUndone(name: string): boolean {
    return this.journal.undo.some((step) => step.name === name);
  }

  /** Undoes the last change first. It runs after an abort too, and never rejects: what fails stays for the next run. */
  async undo(...scopes: Scope[]): Promise<void> {
    const { undo } = this.journal;
    for (const step of undo.filter(({ scope }) => scopes.includes(scope)).reverse()) {
      const data = step.data === undefined ? undefined : Buffer.from(step.data, 'hex');
      try {
        await this.run({ ...step, data, onlyReads: step.scope === 'connection' }, AbortSignal.timeout(UNDO_MS));
      } catch (error) {
        if (isFatal(error)) return;
        // Any other refusal comes from a camera that was switched off meanwhile, and has forgotten the change.
        if (hasKind(error, 'busy', 'transient')) continue;
      }
      undo.splice(undo.indexOf(step), 1);
      this.journal.save();
    }
  }
}
