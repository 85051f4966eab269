import fc from 'fast-check';
import { printable, printableJson } from '../../src/terminal/printable';
import { anyText, holds } from '../support/properties';

it('printed text holds no control character, and JSON keeps its value', () => {
  holds(
    fc.property(
      anyText,
      (text) => !/\p{Cc}/u.test(printable(text) + printableJson(text)) && JSON.parse(printableJson(text)) === text,
    ),
  );
});
