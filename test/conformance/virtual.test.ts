import { virtualDriver } from '../../src/drivers/virtual';
import { scratchFolder, writeTree } from '../support/files';
import { describeConformance } from './describe';
import { LACKS, profileFiles, PROFILES } from './profiles';
import { FEATURES } from './subject';

const home = scratchFolder();
const folder = `folder:${writeTree(scratchFolder(), { 'a.txt': 'alpha', 'DCIM/b.jpg': 'beta' })}`;

describeConformance('demo', (options) => virtualDriver(home).open('demo', options));
describeConformance('a folder', (options) => virtualDriver(home).open(folder, options));
describeConformance('sensor', (options) => virtualDriver(home).open('sensor', options), [...FEATURES]);
describeConformance(
  'a folder with few abilities',
  (options) => virtualDriver(home, { noBulk: true, noSeek: true, noRename: true, noMove: true }).open(folder, options),
  ['bulk', 'seek', 'rename', 'move', 'copy'],
);

for (const like of PROFILES) {
  const root = `folder:${writeTree(scratchFolder(), profileFiles(like))}`;
  describeConformance(`like=${like}`, (options) => virtualDriver(home, { like }).open(root, options), [
    ...LACKS[like],
    'seek',
  ]);
}
