import { virtualDriver } from '../../src/drivers/virtual';
import { scratchFolder, writeTree } from '../support/files';
import { describeConformance } from './describe';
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
