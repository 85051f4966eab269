import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { noise, readTree } from '../support/files';
import { jpeg } from '../support/media';
import { CLEAN, folderWith, wpd } from './helpers';
import { until } from './scenarios/tools';
import { NODE, PACKAGE, start, windowsPath } from './wine/lab';

test('import files by date, remembers, and moves with a backup', async () => {
  const folder = folderWith({ 'DCIM/Camera/a.jpg': jpeg('2024-05-31T23:30'), 'DCIM/Camera/a.xmp': 'edits' });
  const cwd = folderWith();
  const run = async (...flags: string[]) =>
    JSON.parse((await wpd(['import', 'photos', '--json', ...flags], { folder, cwd })).stdout);
  expect((await run()).copied).toMatchObject([{ date: '2024-05-31T23:30:00' }, {}]);
  expect(await run('--move', '--backup', 'second')).toMatchObject({ copied: [], deleted: [{}, {}], failed: [] });
  expect([Object.keys(readTree(join(cwd, 'second'))), readTree(folder)]).toEqual([
    ['2024/2024-05-31/a.jpg', '2024/2024-05-31/a.xmp'],
    {},
  ]);
});

test('serve, from a program that is bundled as an ES module, takes and gives files', async () => {
  const video = noise(9_000_000);
  const [folder, cwd] = [folderWith({ 'video.mp4': video, 'note.txt': 'first' }), folderWith()];
  const contents = `import { existsSync, writeFileSync } from 'node:fs';
    import { openDevice, serve } from 'wpd';
    const device = await openDevice();
    const server = await serve(device, { path: (await device.storages())[0].path });
    writeFileSync('url', server.url);
    while (!existsSync('stop')) await new Promise((resolve) => setTimeout(resolve, 50));
    await server.close();
    await device.close();`;
  const outfile = join(PACKAGE, 'app', 'out', 'app.mjs');
  buildSync({ stdin: { contents, resolveDir: __dirname }, bundle: true, platform: 'node', format: 'esm', outfile });
  const { finished } = start(NODE, [outfile], { folder, cwd, env: { WPD_HOME: windowsPath(folderWith()) } });
  try {
    const isReady = () => existsSync(join(cwd, 'url')) && readFileSync(join(cwd, 'url'), 'utf8').endsWith('/');
    let hasEnded = false;
    void finished.then(() => (hasEnded = true));
    await until(() => hasEnded || isReady());
    if (hasEnded) throw new Error((await finished).stderr);
    const url = readFileSync(join(cwd, 'url'), 'utf8');
    const paused = await fetch(`${url}video.mp4`, { headers: { Range: 'bytes=1000-' } });
    expect((await fetch(`${url}saved.tmp`, { method: 'PUT', body: 'second' })).status).toBe(201);
    expect(
      (await fetch(`${url}saved.tmp`, { method: 'MOVE', headers: { Destination: `${url}note.txt` } })).status,
    ).toBe(204);
    expect(
      (await (await fetch(url, { method: 'PROPFIND', headers: { Depth: '1' } })).text())
        .match(/(?<=displayname>)\w+\.\w+/g)
        .sort(),
    ).toEqual(['note.txt', 'video.mp4']);
    expect(Buffer.from(await paused.arrayBuffer()).equals(video.subarray(1000))).toBe(true);
  } finally {
    writeFileSync(join(cwd, 'stop'), '');
  }
  expect([await finished, readFileSync(join(folder, 'note.txt'), 'utf8')]).toMatchObject([
    { status: 0, report: CLEAN },
    'second',
  ]);
});
