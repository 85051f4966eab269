// What must be undone on a camera, written down before it is done. See docs/stored-formats.md.
import { uptime } from 'node:os';
import { join } from 'node:path';
import { attempt } from '../../helpers/attempt';
import { isRunning } from '../../host/processes';
import { WpdError } from '../../protocol/errors';
import { JsonLog } from '../../stored/json-log';

const VERSION = 1;

export const SCOPES = ['connection', 'control', 'shooting', 'live-view', 'buttons'] as const;

/** How long a change to the camera lasts. */
export type Scope = (typeof SCOPES)[number];

/** The operation that undoes one change. */
interface UndoStep {
  scope: Scope;
  name: string;
  operation: number;
  parameters: readonly number[];
  /** In hex. */
  data?: string;
}

/** A file in the memory of a camera that announces it only once. */
export interface WaitingFile {
  handle: number;
  name: string;
  size: number;
}

interface Entry {
  /** The process that controls the camera, and when it last wrote this. */
  pid?: number;
  time: number;
  undo: UndoStep[];
  waiting: WaitingFile[];
}

const isNumber = (value: unknown): boolean => Number.isSafeInteger(value);

function listOf<Item>(list: Item[] | undefined, isSound: (item: Item) => boolean): Item[] {
  return Array.isArray(list) ? list.filter((item) => attempt(() => isSound(item))) : [];
}

export class Journal {
  readonly undo: UndoStep[];
  readonly waiting: WaitingFile[];
  readonly #log: JsonLog<Entry>;
  #pid: number | undefined = process.pid;

  /** It takes over what a run that was killed has left. */
  constructor(folder: string) {
    this.#log = new JsonLog(join(folder, 'undo.jsonl'), VERSION);
    const { pid = process.pid, time = 0, undo, waiting } = this.#log.readNew().at(-1) ?? {};
    // After a restart, the id may be any other program's.
    const isSinceBoot = time > Date.now() - 1000 * uptime();
    if (pid !== process.pid && pid > 0 && isSinceBoot && isRunning(pid))
      throw new WpdError('busy', `Another program, process ${pid}, is controlling the camera`, {
        advice: 'Stop it, then try again.',
      });
    this.undo = listOf(
      undo,
      (step) => SCOPES.includes(step.scope) && [step.operation, ...step.parameters].every(isNumber),
    );
    this.waiting = listOf(
      waiting,
      ({ handle, name, size }) => typeof name === 'string' && [handle, size].every(isNumber),
    );
    this.save();
  }

  /** A camera can be used with a data folder that cannot be written. It then cannot be recovered after a kill. */
  save(): void {
    attempt(() => this.#log.replace([{ pid: this.#pid, time: Date.now(), undo: this.undo, waiting: this.waiting }]));
  }

  close(): void {
    this.#pid = undefined;
    this.save();
  }
}
