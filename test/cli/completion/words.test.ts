import fc from 'fast-check';
import { splitWords } from '../../../src/cli/completion/words';
import { holds } from '../../support/properties';

it('a quoted word comes back from a command line as it was', () => {
  const word = fc.string({ minLength: 1 });
  holds(fc.property(word, (text) => splitWords(`wpd '${text.replaceAll("'", "'\\''")}'`).words[1] === text));
  holds(fc.property(word, (text) => splitWords(`wpd ${text.replace(/./g, '\\$&')}`).words[1] === text));
});
