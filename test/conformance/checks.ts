// The conformance suite. It knows only the driver contract, and no test runner, so that it can run anywhere.
import { READING_CHECKS } from './reading-checks';
import { SERVICE_CHECKS } from './service-checks';
import type { Check, Feature } from './subject';
import { WRITING_CHECKS } from './writing-checks';

export const CHECKS: Check[] = [...READING_CHECKS, ...WRITING_CHECKS, ...SERVICE_CHECKS];

/** Why a check cannot run on a device with these features, if it cannot. */
export function reasonToSkip({ needs = [] }: Check, features: readonly Feature[]) {
  const lacking = needs.filter((feature) => !features.includes(feature));
  return lacking.length > 0 ? `the device has no ${lacking.join(', ')}` : undefined;
}
