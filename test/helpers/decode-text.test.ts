import { Readable } from 'node:stream';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { decodeCharset, decodeLines, decodeText } from '../../src/helpers/decode-text';
import { Sandbox } from '../support/cli';
import { holds } from '../support/properties';

const hex = (digits: string) => Buffer.from(digits.replaceAll(' ', ''), 'hex');

async function linesOf(chunks: Buffer[], longest = 100) {
  const lines = [];
  for await (const line of decodeLines(Readable.from(chunks), longest)) lines.push(line);
  return lines;
}

it.each([
  ['UTF-8', Buffer.from('Été €'), 'Été €'],
  ['Windows-1252', hex('c9 74 e9 20 80'), 'Été €'],
  ['Windows-1252 with a pair that is valid UTF-8', hex('84 47 72 75 df 93'), '„Gruß“'],
  ['UTF-8 with a stray byte', hex('c391 c391 80'), 'ÑÑ\ufffd'],
])('reads %s where no charset is stated', (_, bytes, text) => {
  expect(decodeText(bytes)).toBe(text);
});

it.each([
  ['gb2312', 'd0bb c7bf', '谢强'],
  ['gb2312', 'd0bb d0a1 d0a4', '谢小肖'],
  ['windows-1251', 'd0b8', 'Рё'],
  ['KOI8-R', 'e9d7c1ce', 'Иван'],
  ['ISO-8859-1', '80e9', '€é'],
  ['ISO-2022-JP', '1b2442 467c4b5c 1b2842', '日本'],
  ['UTF-7', '5a6f2b414f732d', 'Zoë'],
  ['UTF-16BE', '005a 00eb', 'Zë'],
  ['klingon', 'e9', undefined],
  ['hex', '41', 'A'],
])('honours the charset %s for %s', (charset, bytes, text) => {
  expect(decodeCharset(hex(bytes), charset)).toBe(text);
});

it.each([
  ['Windows-1252', 'Zoë', 'utf8'],
  ['windows-1251', 'Иван', 'utf8'],
  ['SHIFT_JIS', '東京都', 'utf8'],
  ['UTF-16', 'Zoë', 'utf8'],
  ['UTF-8', 'Zoë', 'windows-1252'],
])('sees that text labelled %s, %s, was saved again as %s', (charset, text, savedAs) => {
  expect(decodeCharset(iconv.encode(text, savedAs), charset)).toBe(text);
});

it('gives the same lines in any encoding, with any line ends, in chunks of any size', () =>
  holds(
    fc.asyncProperty(
      fc.array(fc.constantFrom('9', '10', 'Été', '€ 5', 'ÿ'), { maxLength: 3 }).map((rest) => ['5', ...rest]),
      fc.constantFrom('utf8', 'windows-1252', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'),
      fc.boolean(),
      fc.constantFrom('\n', '\r\n', '\r', '\r\r\n'),
      fc.boolean(),
      fc.integer({ min: 1, max: 9 }),
      async (lines, encoding, addBOM, end, endsLast, size) => {
        const bytes = iconv.encode(lines.join(end) + (endsLast ? end : ''), encoding, { addBOM });
        const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
          bytes.subarray(at * size, (at + 1) * size),
        );
        expect(await linesOf(chunks)).toEqual(lines);
      },
    ),
  ));

it('gives a short first line without waiting for more', async () => {
  const pipe = new Readable({ read: () => undefined });
  pipe.push('9\n');
  expect((await decodeLines(pipe, 100).next()).value).toBe('9');
});

it('refuses a line with no end', async () => {
  await expect(linesOf([Buffer.alloc(101, 'a')])).rejects.toMatchObject({ kind: 'usage' });
});

it('reads the answers to a menu in Windows-1252', () => {
  const box = new Sandbox({});
  box.run(['menu', 'device'], { input: iconv.encode('10\r\n/\r\nÉté\r\n', 'windows-1252') });
  expect(box.json('ls', '/Internal storage')).toMatchObject([{ name: 'Été' }]);
});
