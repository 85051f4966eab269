import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { flagsOf } from '../../src/cli/command';
import { COMMAND_NAMES, loadCommands } from '../../src/cli/commands';
import { GLOBAL_OPTIONS } from '../../src/cli/shared-options';
import { phrase, PHRASES } from '../../src/helpers/phrases';
import { explain, WpdError } from '../../src/protocol/errors';
import { reword, rewordedJson } from '../../src/terminal/reword';
import { emptySummary, TransferError } from '../../src/transfer/job/summary';

describe("the library's strings", () => {
  const SOURCE = join(__dirname, '..', '..', 'src');
  const EXEMPT = /^(cli|menu|terminal)\/|^helpers\/phrases\.ts$/;
  /** These hold the flags of other programs, some of which are spelled as ours are. */
  const RUN_OTHER_PROGRAMS =
    /^(mount\/(rclone|system-clients|mount-point)|drivers\/mtp\/usb\/obstacles|files\/music\/(codecs|convert-track|pictures))\.ts$/;
  const sources = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })
    .map((name) => name.replaceAll('\\', '/'))
    .filter((name) => name.endsWith('.ts') && !EXEMPT.test(name))
    .map((name) => ({ name, text: readFileSync(join(SOURCE, name), 'utf8') }));

  function stringsIn(text: string) {
    const strings: string[] = [];
    const visit = (node: ts.Node) => {
      if (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) strings.push(node.text);
      ts.forEachChild(node, visit);
    };
    visit(ts.createSourceFile('source.ts', text, ts.ScriptTarget.Latest));
    return strings;
  }

  it('name no flag or command; such a sentence belongs in helpers/phrases.ts', async () => {
    const options = [...GLOBAL_OPTIONS, ...(await loadCommands()).flatMap(({ options = [] }) => options)];
    const flag = new RegExp(`(?<![\\w-])(${[...options.flatMap(flagsOf), '--help'].join('|')})(?![\\w-])`);
    const command = new RegExp(`\\bwpd (-|$|(${COMMAND_NAMES.join('|')})\\b)`);
    const namesOne = (text: string) => command.test(text) || flag.test(text);

    const found = sources.flatMap(({ name, text }) =>
      stringsIn(text)
        .filter((each) => (RUN_OTHER_PROGRAMS.test(name) ? command.test(each) : namesOne(each)))
        .map((each) => `${name}: ${each}`),
    );
    expect(found).toEqual([]);
    const phrases = Object.values(PHRASES);
    expect(phrases.filter(({ library }) => namesOne(library))).toEqual([]);
    expect(phrases.filter(({ commandLine }) => typeof commandLine === 'string' && !namesOne(commandLine))).toEqual([]);
  });

  it('use every phrase', () => {
    const isUsed = (key: string) => sources.some(({ text }) => text.includes(`phrase('${key}'`));
    expect(Object.keys(PHRASES).filter((key) => !isUsed(key))).toEqual([]);
  });
});

it.each(Object.entries(PHRASES))('gives %s its own form on the command line', (_name, { library, commandLine }) => {
  const value = 'a "$&" {}. b: c\nd';
  const plain = library.replace('{}', () => value);
  const worded = typeof commandLine === 'string' ? commandLine.replace('{}', () => value) : commandLine(value);
  expect(reword(plain)).toBe(worded);
  expect(reword(`It failed. ${plain.replace(/\.$/, '')}`)).toBe(`It failed. ${worded.replace(/\.$/, '')}`);
});

it('rewords an explained error, a TransferError and the summary in JSON, but no path', () => {
  const cause = new WpdError('usage', phrase('moveThumbnail'), { advice: phrase('overwrite') });
  const path = phrase('overwrite');
  const error = new TransferError(explain(cause, 'Cannot copy a'), emptySummary());
  const result = { failed: [{ path, error }], warnings: [phrase('excludeIdleInSource', '*.tmp')] };
  expect(JSON.parse(rewordedJson(result))).toMatchObject({
    failed: [
      {
        path,
        error: {
          message: 'Cannot copy a: a thumbnail is no copy, so --move cannot go with --thumbnail',
          advice: 'Use --overwrite to replace it.',
        },
      },
    ],
    warnings: ['--exclude "*.tmp" matched nothing in the source'],
  });
});

it("leaves a phrase in a file's name alone", () => {
  const name = phrase('overwrite');
  for (const text of [`${name} already exists`, `Cannot read /DCIM/${name}`]) expect(reword(text)).toBe(text);
  expect(reword(phrase('listFolder', `/a. ${name}`))).toBe(`See what is there with: wpd ls "/a. ${name}"`);
});

it('makes a command of each storage to restore', () => {
  expect(
    reword(phrase('restoreEachStorage', `"a to b, then c" to "device:/A", then 'it'\\''s $' to "device:/B"`)),
  ).toBe(
    `Or restore one storage at a time: wpd sync "a to b, then c" "device:/A" && wpd sync 'it'\\''s $' "device:/B"`,
  );
});
