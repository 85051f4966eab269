import fc from 'fast-check';
import { nameMatcher, pathChoices, pathMatcher } from '../../src/helpers/glob';
import { anyText, holds } from '../support/properties';

it.each([
  ['*(1).jpg', ['IMG_2(1).jpg'], ['IMG_11.jpg']],
  ['[!K]*', ['junk', '!'], ['Keep', 'keep']],
  ['[^K]*', ['junk'], ['Keep']],
  ['a+b|c$.*', ['A+B|c$.txt'], ['aab', 'c.txt']],
  ['@(a|b)*', ['@(a|b).jpg'], ['a.jpg']],
  ['*.{jpg,{mp,mo}?}', ['a.JPG', 'a.mp4', '.mov'], ['a.png', 'a.mp']],
  ['{1..3}{a}', ['{1..3}{a}'], ['1a', '1{a}']],
  ['[]a-c-][[:digit:]]', [']1', 'B2', '-3'], ['d1', 'aa']],
  ['[a*', ['[a.jpg'], ['a.jpg']],
  ['?.jpg', ['😀.jpg', 'e\u0301.jpg', '\n.jpg'], ['ab.jpg']],
  ['*Σ', ['οδος'], ['οδο']],
])('%s', (pattern, matching, others) => {
  expect([...matching, ...others].filter(nameMatcher(pattern))).toEqual(matching);
});

it('a pattern matches the name that is spelled like it', () => {
  const punctuated = fc.string({ unit: fc.constantFrom(...'ab*?[]{},!-\\()'), maxLength: 12 });
  holds(fc.property(fc.oneof(anyText, punctuated), (name) => nameMatcher(name)(name)));
});

it('does not try every way to place its stars', () => {
  expect(nameMatcher(`${'*a'.repeat(100)}*b`)('a'.repeat(250))).toBe(false);
  expect(pathMatcher([...'a'.repeat(40)].flatMap((name) => ['**', name]).concat('b'))([...'a'.repeat(100)])).toBe(
    false,
  );
});

it.each(['{a,b}'.repeat(40), '*'.repeat(9000)])('refuses a pattern past its limits (%#)', (pattern) => {
  expect(() => nameMatcher(pattern)).toThrow(expect.objectContaining({ kind: 'usage' }));
});

it('makes several paths only of braces that hold a slash', () => {
  expect(pathChoices('{a/b,c}/{d,e}').slice(1)).toEqual(['a/b/{d,e}', 'c/{d,e}']);
});
