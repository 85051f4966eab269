import fc from 'fast-check';

/** Seeded, so that a failure repeats. */
export const holds = (property) => fc.assert(property, { seed: 11, numRuns: 500 });
export const anyText = fc.string({ unit: 'binary', maxLength: 40 });
