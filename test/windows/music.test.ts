import { join } from 'node:path';
import { readTree, writeTree } from '../support/files';
import { folderWith, wpd } from './helpers';
import { LAB, windowsPath } from './wine/lab';

test('sync sends the playlists that Windows players save, and converts through ffmpeg.exe', async () => {
  const cwd = folderWith({ 'Music/Björk/Jóga & 100%.flac': 'one', 'Music/B/b.mp3': 'two', 'Music/B/c.mp3': 'three' });
  const top = windowsPath(join(cwd, 'Music'));
  const lines = [
    `${top.toUpperCase()}\\BJÖRK\\Jóga & 100%.flac`,
    `file:///${top.replaceAll('\\', '/')}/B/%62.mp3`,
    'Music\\b\\C.mp3',
  ];
  writeTree(cwd, { 'Run.m3u': Buffer.from(`\ufeff${lines.join('\r\n')}`, 'utf16le') });
  const options = { cwd, folder: folderWith({ 'Music/Old/x.mp3': 'old' }), faults: 'like=pixel' };
  const args = [
    'sync',
    'Music',
    'device:/Music',
    '--playlist',
    'Run.m3u',
    '--convert',
    'flac=mp3',
    '--delete',
    '--yes',
  ];
  const withFfmpeg = { ...options, env: { WINEPATH: windowsPath(LAB), WPD_HOME: windowsPath(folderWith()) } };

  expect((await wpd(args, options, 1)).stderr).toContain('winget install');
  expect(readTree(options.folder)).toEqual({ 'Music/Old/x.mp3': 'old' });
  await wpd(args, withFfmpeg);
  expect(readTree(join(options.folder, 'Music'))).toEqual({
    'Björk/Jóga & 100%.mp3': 'one',
    'B/b.mp3': 'two',
    'B/c.mp3': 'three',
    'Run.m3u': Buffer.from('#EXTM3U\r\nBjörk/Jóga & 100%.mp3\r\nB/b.mp3\r\nB/c.mp3\r\n').toString('latin1'),
  });
  expect((await wpd(args, withFfmpeg)).stdout).toContain('Copied 0 files');
});
