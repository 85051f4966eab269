import { readFileSync, writeFileSync } from 'node:fs';
import { ImportRecord } from '../../src/import/record';
import { scratchFolder, writeTree } from '../support/files';
import { jpeg } from '../support/media';
import { counts } from '../support/phone';
import { ImportRig, TAKEN } from './library';

async function withRecord(rewrite: (entry: object) => string) {
  const rig = new ImportRig({ 'DCIM/a.jpg': jpeg(TAKEN) });
  await rig.run();
  const path = rig.at('.wpd-import.jsonl');
  writeFileSync(path, rewrite(JSON.parse(readFileSync(path, 'utf8'))));
  return rig;
}

it.each([
  { to: 5 },
  { to: 'a\0b' },
  { key: 5 },
  { time: 'noon' },
  { zone: null },
  { digest: [] },
  { shot: null },
  { shot: { dateFrom: 'file', number: 'two' } },
  { shot: { dateFrom: 'file', number: 1, wall: 1e99 } },
  { shot: { dateFrom: 'file', number: 1, model: 5 } },
])('ignores a line with %j, and warns once', async (fields) => {
  const rig = await withRecord((entry) => JSON.stringify({ ...entry, ...fields }));
  const summary = await rig.run({ backup: scratchFolder() });
  expect(summary).toMatchObject({ skipped: [{ reason: 'same' }], failed: [] });
  expect(summary.warnings.filter((warning) => warning.includes('Ignored 1 damaged line'))).toHaveLength(1);
});

it('reads a line that was reformatted with spaces', async () => {
  const summary = await (await withRecord((entry) => JSON.stringify(entry, null, 1).replaceAll('\n', ''))).run();
  expect([summary.skipped[0].reason, summary.warnings]).toEqual(['imported', undefined]);
});

it('warns of an entry that was spread over several lines', async () => {
  const summary = await (await withRecord((entry) => JSON.stringify(entry, null, 1))).run();
  expect([counts(summary), summary.warnings]).toEqual([[0, 1, 0, 0], [expect.stringContaining('damaged lines')]]);
});

it('keeps only the wanted entries of a reformatted record in memory', () => {
  const lines = ['aaaaaaaa', 'bbbbbbbb'].map(
    (key) => `{"v": 1, "key": "${key}", "source": "", "time": 1, "zone": 0}\n`,
  );
  const record = new ImportRecord(writeTree(scratchFolder(), { '.wpd-import.jsonl': lines.join('') }));
  expect([...record.read(['bbbbbbbb']).keys()]).toEqual(['bbbbbbbb']);
});
