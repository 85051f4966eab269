import { readdirSync } from 'node:fs';
import { buildWriter, expectNothingLost } from '../stored/writers';
import { folderWith } from './helpers';
import { NODE, start, windowsPath } from './wine/lab';

test("three processes in node.exe lose no record of a virtual device's state while they compact it", async () => {
  const [folder, program] = [folderWith(), windowsPath(buildWriter())];
  const write = async (name: string, rounds: number) => {
    const result = await start(NODE, [program, windowsPath(folder), name, String(rounds), 'wine']).finished;
    expect(result).toMatchObject({ status: 0, stderr: '' });
    return { name, rounds };
  };
  const writers = await Promise.all(['a', 'b', 'c'].map((name) => write(name, 300)));
  // Busy writers may have stopped each other's compactions, so one more goes on alone.
  writers.push(await write('d', 1));
  expectNothingLost(folder, writers);
  expect(readdirSync(folder)).toEqual(['state.jsonl']);
});
