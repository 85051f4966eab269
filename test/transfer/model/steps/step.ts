// What a kind of step must say of itself.
import type fc from 'fast-check';
import type { Device, Faults } from '../../../../src';
import type { File, Snapshot, World } from '../world';

/** A file `stays` where it is; `stays or is kept` on this computer; `travels` anywhere but survives; or `goes`. */
export type Fate = 'stays' | 'stays or is kept' | 'travels' | 'goes';

export interface Step {
  /** `faults` are the device's, for a step that opens another. */
  run(device: Device, signal: AbortSignal, faults: Faults): Promise<unknown>;
  /** What the manual says a user does next, where a step may leave its work to the next run. Nothing cuts it short. */
  followUp?(): Promise<unknown>;
  /** Hears of each change to the disk. No kill or Ctrl-C comes at one for which it holds. */
  isSpared?(change: string): boolean;
  onKill?(): void;
  /** The command line that means the same, if there is one. */
  words?: string[];
  /** The WebDAV requests that it has sent, with their statuses, for a failure to show. */
  requests?: string[];
  /** What the manual lets the step do to a file. Without it, every file stays. */
  fateOf?(file: File, after: File[]): Fate;
  /** It compares what it has read before it deletes, so it must cope with a device that reads back wrong bytes. */
  verifies?: boolean;
  /** Files that another program saved while the step ran. They count as if they had been there before. */
  latecomers?: File[];
}

export interface Kind<Spec> {
  /** Plain data, which a failure prints. */
  spec: fc.Arbitrary<Spec>;
  /** Sets the scene, before the model looks at what exists. */
  prepare?(spec: Spec, world: World): Promise<void>;
  plan(spec: Spec, world: World, before: Snapshot): Step;
}

export const kind = <Spec>(spec: fc.Arbitrary<Spec>, plan: Kind<Spec>['plan']): Kind<Spec> => ({ spec, plan });
