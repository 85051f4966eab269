import { closeSync, openSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { readRecords } from '../../src/stored/json-lines';
import { scratchFolder, writeTree } from '../support/files';

const folder = scratchFolder();

function read(text: string, { from = 0, to = Buffer.byteLength(text), ...format } = {}) {
  const file = openSync(join(writeTree(folder, { log: text }), 'log'), 'r');
  const result = { records: [], bad: 0, next: 0 };
  const visitor = { onRecord: (record) => result.records.push(record), onBadLine: () => result.bad++ };
  result.next = readRecords(file, [from, to], { path: 'log', version: 1, ...format }, visitor);
  closeSync(file);
  return result;
}

it('gives each record once, however long it is and wherever a reading stops', () => {
  const lengths = fc.array(fc.oneof(fc.nat(20), fc.integer({ min: 131_050, max: 131_080 }), fc.constant(300_000)), {
    maxLength: 5,
  });
  const property = fc.property(lengths, fc.nat(), fc.constantFrom('\n', '\n\n', '\r\n'), (each, cut, end) => {
    const records = each.map((length) => ({ v: 1, text: 'é'.repeat(length) }));
    const text = records.map((record) => JSON.stringify(record) + end).join('');
    const first = read(text, { to: cut % (Buffer.byteLength(text) + 1) });
    const second = read(text, { from: first.next });
    expect([[...first.records, ...second.records], first.bad + second.bad]).toEqual([records, 0]);
  });
  fc.assert(property, { seed: 21, numRuns: 40 });
});

it('counts the lines that are no records, but not one that a kill has cut', () => {
  const text = `null\n{"v":"1"}\n{"v":1,"a":"cu\n{"v":1,"a":"${'x'.repeat(3 << 20)}"}\n{"v":1}\n{"v":1,"last":1}`;
  expect(read(text, { longestLine: 1 << 20, readsOpenLine: true })).toMatchObject({
    records: [{ v: 1 }, { v: 1, last: 1 }],
    bad: 3,
  });
});
