// What grows with use: a virtual device's history, a folder that a program writes into, and namesakes among contacts.
import { appendFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { at, check, compare, remove, runParts, sample, timed, wpd, wpdJson } from './folders.mjs';
import { report, WPD } from './harness.mjs';

/** As the first release wrote it, which never compacted. */
const record = (change) => `\n${JSON.stringify({ v: 1, ...change })}\n`;
const contacts = () => wpdJson('phone', 'contacts', 'list').length;

function importNamesakes(length) {
  const card = (_, index) => `BEGIN:VCARD\nVERSION:3.0\nFN:Sam\nNOTE:${index}\nEND:VCARD\n`;
  writeFileSync(at('cards.vcf'), Array.from({ length }, card).join(''));
  remove('home');
  const result = wpd('phone', 'contacts', 'import', at('cards.vcf'));
  check(contacts() === length, 'each card is a contact');
  return result;
}

function history() {
  const changes = Array.from({ length: 100_000 }, (_, index) => {
    const id = `o${index.toString(16).padStart(16, '0')}`;
    const place = { parentId: 's10001', name: `IMG_${index}.jpg` };
    return record({ op: 'place', id, place }) + record({ op: 'drop', id });
  });
  const log = () => at('home', 'folders', readdirSync(at('home', 'folders'))[0], 'state.jsonl');
  const { fresh, first, later } = sample({
    fresh: () => importNamesakes(1) && wpd('phone', 'ls'),
    first() {
      appendFileSync(log(), changes.join(''));
      return wpd('phone', 'ls');
    },
    later: () => wpd('phone', 'ls'),
  });
  check(contacts() === 1 && statSync(log()).size < 1000, 'the log is short, and the contact is kept');
  compare('The first `ls` after 100,000 moves and deletes, beside a new device', first, fresh);
  report({ work: 'The same, peak memory', samples: first.megabytes, unit: 'MB' });
  compare('Each later `ls`, beside a new device', later, fresh, 1.2);
  report({ work: 'The same, peak memory', samples: later.megabytes, unit: 'MB' });
}

function namesakes() {
  const { few, many } = sample({ few: () => importNamesakes(1000), many: () => importNamesakes(4000) });
  compare('`contacts import` of 4,000 cards of one name with no phone, beside 1,000', many, few, 4.4);
}

function writeFiles(count) {
  const script = `require('${join(WPD, '../..')}').openDevice('folder:${at('phone')}').then(async (device) => {
    await device.mkdir('/new');
    for (let index = 0; index < ${count}; index++) await device.writeFile('/new/' + index, 'data');
    await device.close();
  })`;
  const result = timed(process.execPath, ['-e', script]);
  check(readdirSync(at('phone', 'new')).length === count, 'the number of files');
  remove('phone', 'new');
  return result;
}

function writing() {
  const { few, many } = sample({ few: () => writeFiles(1000), many: () => writeFiles(10_000) });
  compare('`writeFile` of 10,000 files into one folder, beside 1,000', many, few, 11);
}

export default () => runParts({ history, namesakes, writing });
