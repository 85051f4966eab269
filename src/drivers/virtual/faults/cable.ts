import { pause } from '../../../helpers/timing';
import { WpdError } from '../../../protocol/errors';
import type { Faults } from './faults';

const STEPS_PER_SECOND = 20;

/** Meters the file data of one connection, for the faults that count bytes. */
export class Cable {
  readonly #faults: Faults;
  #moved = 0;
  #stored = 0;
  #unplugged = false;

  constructor(faults: Faults) {
    this.#faults = faults;
  }

  get isMetered(): boolean {
    const { slow, unplugAfter, full, fullAfter } = this.#faults;
    return [slow, unplugAfter, full, fullAfter].some((fault) => fault !== undefined);
  }

  check(): void {
    if (this.#unplugged) throw new WpdError('disconnected', 'The device was unplugged');
  }

  /** How many of the bytes wanted may move now. */
  allow(wanted: number, direction: 'read' | 'write'): number {
    const { slow, unplugAfter = Infinity, full, fullAfter = Infinity } = this.#faults;
    this.#unplugged = this.#moved >= unplugAfter;
    this.check();
    const room = direction === 'read' ? Infinity : (full ? 0 : fullAfter) - this.#stored;
    if (room <= 0) throw new WpdError('full', 'The storage is full');
    return Math.min(wanted, room, unplugAfter - this.#moved, slow ? Math.ceil(slow / STEPS_PER_SECOND) : Infinity);
  }

  async carry(bytes: number, direction: 'read' | 'write', signal: AbortSignal | undefined): Promise<void> {
    this.#moved += bytes;
    if (direction === 'write') this.#stored += bytes;
    if (this.#faults.slow) await pause((1000 * bytes) / this.#faults.slow, signal);
  }
}
