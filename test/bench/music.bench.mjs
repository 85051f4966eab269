// Playlists beside a plain sync, and conversions beside ffmpeg under xargs. It needs GNU time and ffmpeg.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, linkSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { delimiter, dirname } from 'node:path';
import { at, check, compare, remove, runParts, sample, timed, wpd, wpdJson } from './folders.mjs';

const TRACKS = 50;
/** Shorter than most songs, so that what wpd adds to each weighs more. */
const TRACK_SECONDS = 30;

/** 500 artists with 10 albums of 10 tracks. Each chosen track is from another album, which is the slowest case. */
function choosing() {
  const paths = Array.from({ length: 50_000 }, (_, index) => {
    return `Artist ${Math.floor(index / 100)}/Album ${Math.floor(index / 10)}/${index % 10} Track.mp3`;
  });
  const chosen = paths.filter((_, index) => index % 50 === 0);
  for (const path of paths) {
    mkdirSync(dirname(at('library', path)), { recursive: true });
    writeFileSync(at('library', path), path);
  }
  for (const path of chosen) {
    mkdirSync(dirname(at('few', path)), { recursive: true });
    linkSync(at('library', path), at('few', path));
  }
  writeFileSync(at('Run.m3u'), chosen.map((path) => `#EXTINF:180,A title\n${at('library', path)}\n`).join(''));
  const withPlaylist = ['sync', at('library'), 'device:/Chosen', '--playlist', at('Run.m3u')];
  const plainly = ['sync', at('few'), 'device:/Plain'];
  for (const args of [withPlaylist, plainly]) wpd('phone', ...args);
  const { copied, skipped } = wpdJson('phone', ...withPlaylist);
  check(copied.length === 0 && skipped.length === 1001, 'the second run had something to do');
  const { ours, plain } = sample({
    plain: () => wpd('phone', ...plainly),
    ours: () => wpd('phone', ...withPlaylist),
  });
  compare('`sync --playlist`, 1,000 of 50,000 tracks, nothing to do, beside a plain `sync` of those', ours, plain, 1.5);
}

/** The arguments of each conversion that wpd starts, with the output in `folder`, each ended by a null. */
function recordCalls(args, folder) {
  const { PATH } = process.env;
  mkdirSync(at('spy'));
  const script = `[ "$#" -gt 9 ] && printf '%s\\0' "$@" >"${at('spy')}/call-$$"\nPATH='${PATH}' exec ffmpeg "$@"`;
  writeFileSync(at('spy', 'ffmpeg'), `#!/bin/sh\n${script}\n`);
  chmodSync(at('spy', 'ffmpeg'), 0o755);
  process.env.PATH = at('spy') + delimiter + PATH;
  wpd('phone', ...args);
  process.env.PATH = PATH;
  return readdirSync(at('spy'))
    .filter((name) => name.startsWith('call-'))
    .map((name) => [...readFileSync(at('spy', name), 'utf8').split('\0').slice(0, -2), `${folder}/${name}.mp3`]);
}

function converting() {
  mkdirSync(at('flac'));
  const inputs = [`anoisesrc=d=${TRACK_SECONDS}:c=pink:r=44100`, 'testsrc=s=600x600:d=1:r=1'];
  const output = [
    '-ac',
    '2',
    '-sample_fmt',
    's16',
    '-c:v',
    'mjpeg',
    '-disposition:v',
    'attached_pic',
    '-map',
    '0',
    '-map',
    '1',
  ];
  execFileSync('ffmpeg', [
    '-v',
    'error',
    ...inputs.flatMap((input) => ['-f', 'lavfi', '-i', input]),
    ...output,
    at('one.flac'),
  ]);
  for (let index = 0; index < TRACKS; index++) copyFileSync(at('one.flac'), at('flac', `${index}.flac`));
  const args = ['sync', at('flac'), 'device:/Converted', '--convert', 'flac=mp3'];
  const calls = recordCalls(args, at('out'));
  check(calls.length === TRACKS, `${calls.length} conversions ran`);
  writeFileSync(at('calls'), calls.flat().join('\0'));

  const filling = (folder, run) => () => {
    remove(folder);
    mkdirSync(at(folder));
    const result = run();
    check(readdirSync(at(folder)).length === TRACKS, `${folder} lacks tracks`);
    return result;
  };
  const parallel = ['-0', '-a', at('calls'), '-n', String(calls[0].length), '-P', String(availableParallelism())];
  const { ours, xargs } = sample({
    xargs: filling('out', () => timed('xargs', [...parallel, 'ffmpeg'])),
    ours: filling('phone/Converted', () => wpd('phone', ...args)),
  });
  compare(`\`sync --convert flac=mp3\`, ${TRACKS} tracks, beside the same calls under \`xargs -P\``, ours, xargs, 1.2);
}

export default () => runParts({ choosing, converting });
