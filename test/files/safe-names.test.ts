import fc from 'fast-check';
import { safeName } from '../../src/files/names/safe-names';
import { unfinishedFor, uploadName } from '../../src/files/names/temporary-names';
import { anyText, holds } from '../support/properties';

it('a safe name is one plain name that any disk takes', () => {
  const name = fc
    .array(fc.oneof(anyText, fc.constantFrom('.', '..', '/', '\\', ' ', 'CON', 'lpt1', ':', 'é'.repeat(100))), {
      maxLength: 4,
    })
    .map((parts) => parts.join(''));
  holds(
    fc.property(name, (text) => {
      const [posix, windows] = [false, true].map((rules) => safeName(text, { windows: rules, foldsCase: rules }));
      for (const safe of [posix, windows]) {
        expect(safe).not.toMatch(/[/\p{Cc}]|^\.{0,2}$/u);
        expect(Buffer.byteLength(safe)).toBeLessThanOrEqual(255);
      }
      expect(windows).not.toMatch(/[\\:]|[. ]$|^(con|lpt1) *(\.|$)/i);
      expect(Buffer.byteLength(uploadName(posix))).toBeLessThanOrEqual(255);
      expect(unfinishedFor(uploadName(posix))).toBeDefined();
    }),
  );
});
