import { CHECKS, reasonToSkip } from './checks';
import { FEATURES, withSubject, type Feature, type Open } from './subject';

/** `lacks` is itself checked against what the device says, so that no check is skipped unnoticed. */
export function describeConformance(title: string, open: Open, lacks: Feature[] = []) {
  const features = FEATURES.filter((feature) => !lacks.includes(feature));
  describe(title, () => {
    it(`has ${features.join(', ') || 'none of the optional features'}`, async () => {
      expect(await withSubject(open, (subject) => subject.features())).toEqual(features);
    });
    for (const check of CHECKS) {
      const reason = reasonToSkip(check, features);
      if (reason) it.skip(`${check.name} (${reason})`, () => undefined);
      else it(check.name, () => withSubject(open, check.run));
    }
  });
}
