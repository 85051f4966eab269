// How a step's device misbehaves, besides the limits of its profile.
import fc from 'fast-check';
import type { Faults } from '../../../src';

const FAULTS: Faults[] = [
  { noRename: true },
  { noRename: true, fullAfter: 30 },
  { noMove: true, noSeek: true },
  { unplugAfter: 30 },
  { unplugAfter: 5000 },
  { fullAfter: 30 },
  { unknownSize: true },
  { unknownSize: true, truncateAfter: 0 },
  { unknownSize: true, truncateAfter: 4096 },
  { listedSize: 0, truncateAfter: 10 },
  { listedSize: 0 },
  { noLength: true },
  { noDates: true },
  { player: true },
  { corrupt: true },
  { corrupt: true, noMove: true },
  { noMove: true, fullAfter: 30 },
  { flakyOpen: 2 },
  { rescanAfter: 2 },
  { stampTime: true, roundTimes: true },
  { clockShift: 60 },
  { unreadable: 'a.jpg' },
  { undescribable: 'a.jpg' },
];

export const anyFaults = fc.oneof(fc.constant<Faults>({}), fc.constantFrom(...FAULTS));
