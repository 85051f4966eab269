// bash says what a glob matches. wpd's documented differences are its options here: letter case is ignored, a wildcard
// matches a leading dot, and a name that is spelled like the pattern wins.
import fc from 'fast-check';
import { Rig } from '../support/phone';
import { judge } from './programs';

const LETTERS = [...'abK1.é'];
const PUNCTUATION = [...'()+|$^!@-, '];
const name = fc
  .string({ unit: fc.constantFrom(...LETTERS, ...LETTERS, ...PUNCTUATION, ...'[]{}*?'), minLength: 1, maxLength: 4 })
  .filter((text) => !/^(\.\.?|\*+)$/.test(text));
const plain = fc.constantFrom(...LETTERS, ...PUNCTUATION);
const member = fc.oneof(plain, fc.constantFrom('a-k', '0-9', 'b-a', '[:alpha:]', '[:upper:]', '[:punct:]', '*', '?'));
const set = fc
  .tuple(fc.constantFrom('', '!', '^', ']', '!]'), fc.array(member, { minLength: 1, maxLength: 3 }))
  .map(([start, members]) => `[${start}${members.join('')}]`)
  // POSIX leaves a range that ends in a class undefined.
  .filter((text) => !text.includes('-[:'));
const piece = fc.oneof(plain, set, fc.constantFrom('*', '*', '*', '?', '[', ']', '{a}'));
const run = fc.array(piece, { maxLength: 2 }).map((pieces) => pieces.join(''));
const braces = fc.array(run, { minLength: 2, maxLength: 3 }).map((choices) => `{${choices.join(',')}}`);
const part = fc
  .array(fc.oneof({ arbitrary: piece, weight: 5 }, braces), { minLength: 1, maxLength: 4 })
  .map((pieces) => pieces.join(''))
  .filter((text) => !/^\.\.?$|\[[.=]/.test(text));

/** Only what would end the word or start an expansion is quoted. */
const asWord = (pattern: string) => pattern.replace(/[()|$ ]/g, '\\$&');

it('a glob matches what it matches in bash', async () => {
  const names = [
    ...new Map(fc.sample(name, { seed: 1, numRuns: 250 }).map((text) => [text.toLowerCase(), text])).values(),
  ];
  const [folders, files] = [names.slice(0, 3), names.slice(3)];
  const paths = [
    ...files,
    ...folders.flatMap((folder) =>
      files.slice(0, 15).flatMap((file) => [`${folder}/${file}`, `${folder}/deep/${file}`]),
    ),
  ];
  const rig = new Rig(Object.fromEntries(paths.map((path) => [`D/${path}`, ''])));
  const pattern = fc.oneof(
    { arbitrary: part, weight: 8 },
    part.map((last) => `*/${last}`),
    part.filter((last) => !/\*.*\*/.test(last)).map((last) => `**/${last}`),
  );
  const patterns = fc
    .sample(pattern, { seed: 2, numRuns: 1000 })
    .filter((text) => !names.some((each) => each.toLowerCase() === text.split('/').at(-1).toLowerCase()));

  // In wpd, ** reaches into folders only as a whole part that is not the last.
  const script = patterns.map(
    (text) =>
      `shopt -${text.startsWith('**/') ? 's' : 'u'} globstar; for f in ./${asWord(text)}; do [[ -e $f ]] && printf '%s\\0' "$f"; done; echo`,
  );
  const answers = judge('bash', ['-O', 'nullglob', '-O', 'dotglob', '-O', 'nocaseglob'], {
    cwd: `${rig.phone}/D`,
    input: script.join('\n'),
  }).split('\n');

  const differences = [];
  await rig.use({}, async (device) => {
    for (const [index, text] of patterns.entries()) {
      const found = await device
        .expand(`/D/${text}`)
        .catch((error) => (error.kind === 'not-found' ? [] : Promise.reject(error)));
      const ours = new Set(found.map(({ path }) => path.replace('/Internal storage/D', '.')));
      // An empty choice or a dot in braces makes bash name the folder itself.
      const theirs = new Set(answers[index].split('\0').filter((path) => !/(^|\/)\.{0,2}$/.test(path)));
      // nocaseglob does not reach a choice that holds no wildcard.
      const lacking = [...theirs].filter((path) => !ours.has(path));
      const extra = [...ours].filter((path) => !theirs.has(path) && !(text.includes('{') && /k/i.test(path)));
      if (lacking.length + extra.length > 0)
        differences.push({ text, lacking: lacking.slice(0, 3), extra: extra.slice(0, 3) });
    }
  });
  expect(differences).toEqual([]);
  expect(answers.filter(Boolean).length).toBeGreaterThan(patterns.length / 4);
});
