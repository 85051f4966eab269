import { renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { Faults } from '../../src';
import { asideName, uploadName } from '../../src/files/names/temporary-names';
import { onPosix, until } from '../support/cli';
import { noise, writeTree } from '../support/files';
import { numbered } from '../support/phone';
import { eventually, serving } from './client';

const VIDEO = Buffer.alloc(40_000_000, noise(10_007));

it('has the storages at its top, with their free space, and changes neither', () =>
  serving(
    { 'Phone/a': 'a', 'Card/b': 'b' },
    async (dav) => {
      expect([await dav.list(), await dav.list('card/')]).toEqual([['Card/', 'Phone/'], ['b']]);
      const quota = '<propfind xmlns="DAV:"><prop><quota-available-bytes/></prop></propfind>';
      expect((await dav.ask('PROPFIND', 'Card/', { Depth: 0 }, quota)).text).toMatch(/available-bytes>\d{5}/);
      expect([
        await dav.status('DELETE', 'Card/'),
        await dav.status('DELETE', ''),
        await dav.status('PUT', 'c', {}, 'c'),
        await dav.relocate('MOVE', 'Card/', 'Phone/x'),
      ]).toEqual([403, 403, 403, 403]);
    },
    { like: 'samsung' },
    { path: '/' },
  ));

it.each<Faults>([{}, { noSeek: true }])('answers ranges and conditions, with %j', (faults) =>
  serving(
    { 'a.txt': '0123456789', empty: '' },
    async (dav) => {
      const { etag, 'last-modified': modified } = (await dav.ask('HEAD', 'a.txt')).headers;
      const cases: [Record<string, string>, number, string?][] = [
        [{ Range: 'bytes=2-4' }, 206, '234'],
        [{ Range: 'bytes=7-99' }, 206, '789'],
        [{ Range: 'bytes=-2', 'If-Range': etag }, 206, '89'],
        [{ Range: 'bytes=2-4', 'If-Range': '"other"' }, 200, '0123456789'],
        [{ Range: 'bytes=10-' }, 416],
        [{ 'If-None-Match': `"x", W/${etag}` }, 304, ''],
        [{ 'If-Modified-Since': modified }, 304, ''],
        [{ 'If-Match': '"other"' }, 412],
        [{ 'If-Unmodified-Since': new Date(0).toUTCString() }, 412],
      ];
      for (const [headers, status, text] of cases)
        expect([headers, await dav.ask('GET', 'a.txt', headers)]).toMatchObject([
          headers,
          { status, ...(text !== undefined && { text }) },
        ]);
      expect((await dav.ask('GET', 'empty')).headers['content-length']).toBe('0');
      expect([
        await dav.status('PUT', 'a.txt', { 'If-None-Match': '*' }, 'x'),
        await dav.status('PUT', 'a.txt', { 'If-Match': etag }, 'x'),
        await dav.status('PUT', 'a.txt', { 'If-Match': etag }, 'y'),
      ]).toEqual([412, 204, 412]);
    },
    faults,
  ),
);

it.each<Faults>([{ unknownSize: true }, { listedSize: 0 }])('gives all of a file with %j', (faults) =>
  serving({ a: 'all of it' }, async (dav) => expect((await dav.ask('GET', 'a')).text).toBe('all of it'), faults),
);

it.each<Faults>([{ listedSize: 1 << 20 }, { truncateAfter: 2 << 20 }])(
  'never passes off a part as the whole, with %j',
  (faults) =>
    serving(
      { a: VIDEO.subarray(0, 3 << 20) },
      async (dav) => {
        expect(await dav.status('GET', 'a').catch(() => 500)).toBe(500);
      },
      faults,
    ),
);

it.each<Faults>([{}, { noSeek: true }])('a paused video blocks nobody and plays on, with %j', (faults) =>
  serving(
    { 'a.mp4': VIDEO, 'D/b': 'b' },
    async (dav) => {
      const { request, response } = dav.begin('GET', 'a.mp4');
      request.end();
      const paused = await response;
      expect([await dav.list('D/'), await dav.status('PUT', 'c', {}, 'c')]).toEqual([['b'], 201]);
      expect((await buffer(paused)).equals(VIDEO)).toBe(true);
    },
    faults,
  ),
);

describe.each<Faults>([{ like: undefined }, { noRename: true }, { like: 'pixel' }])('with %j', (faults) => {
  it.each([{ 'Content-Length': 2_000_000 }, {}])(
    'an upload with %j blocks nobody, and if it is cut leaves the old file whole',
    (headers) =>
      serving(
        { a: 'old', b: 'b' },
        async (dav, rig) => {
          const { request } = dav.begin('PUT', 'a', headers);
          await new Promise((resolve) => request.write(VIDEO.subarray(0, 1_000_000), resolve));
          if ('Content-Length' in headers) await until(() => rig.sent('WRITE_OBJECT_DATA') > 0);
          expect((await dav.ask('GET', 'b')).text).toBe('b');
          request.destroy();
          // It waits for the cut one.
          expect(await dav.status('MKCOL', 'a')).toBe(405);
          expect([rig.onPhone(), (await dav.ask('GET', 'a')).text]).toEqual([{ a: 'old', b: 'b' }, 'old']);
        },
        faults,
      ),
  );
});

it.each<Faults>([{}, { noMove: true }, { noRename: true, noMove: true }, { rescanAfter: 1 }])(
  'moves and copies, also onto a name, with %j',
  (faults) =>
    serving(
      { 'A/one': '1', 'A/Deep/two': '2', 'B/one': 'old', 'B/Deep/gone': '', saved: 'new', text: 'older' },
      async (dav, rig) => {
        expect([
          await dav.relocate('MOVE', 'saved', 'text', { Overwrite: 'F' }),
          await dav.relocate('MOVE', 'saved', 'text'),
          await dav.relocate('COPY', 'A/one', 'B/one'),
          await dav.relocate('MOVE', 'A/Deep/', 'B/Deep/'),
          await dav.relocate('MOVE', 'A/', 'C/'),
          await dav.relocate('MOVE', 'B/Deep/two', 'B/'),
        ]).toEqual([412, 204, 204, 204, 201, 403]);
        expect(rig.onPhone()).toEqual({ 'B/Deep/two': '2', 'B/one': '1', 'C/one': '1', text: 'new' });
        expect([await dav.list(), await dav.list('C/'), await dav.list('B/Deep/')]).toEqual([
          ['B/', 'C/', 'text'],
          ['one'],
          ['two'],
        ]);
      },
      faults,
    ),
);

it.each<Faults>([
  { noMove: true, unreadable: 'a' },
  { noMove: true, noLength: true },
])('a move that fails loses neither file, with %j', (faults) =>
  serving(
    { 'D/a': 'source', b: 'target' },
    async (dav, rig) => {
      expect(await dav.relocate('MOVE', 'D/a', 'b')).toBe(500);
      expect(Object.values(rig.onPhone())).toEqual(expect.arrayContaining(['source', 'target']));
      if (faults.unreadable) expect(rig.onPhone()).toEqual({ 'D/a': 'source', b: 'target' });
    },
    faults,
  ),
);

it('lists a folder once, and follows its own writes and those of others', () =>
  serving(numbered(30), async (dav, rig) => {
    await dav.list();
    const listings = rig.sent('START_FIND');
    await dav.ask('PUT', 'new', { 'X-OC-Mtime': 1e9 }, 'data');
    await dav.ask('DELETE', 'f0.jpg');
    await dav.relocate('MOVE', 'f1.jpg', 'F1.jpg');
    expect(statSync(join(rig.phone, 'new')).mtimeMs).toBeCloseTo(1e12);
    rmSync(join(writeTree(rig.phone, { theirs: '' }), 'f2.jpg'));
    await eventually(async () => expect(await dav.list()).toEqual(Object.keys(rig.onPhone()).sort()));
    expect([rig.sent('START_FIND'), (await dav.list()).slice(0, 2)]).toEqual([listings, ['F1.jpg', 'f10.jpg']]);
  }));

it('shows the old file that a cut replacement left aside, and replaces it', () =>
  serving({ [asideName('a')]: 'old', [uploadName('a')]: 'ne' }, async (dav, rig) => {
    expect([await dav.list(), (await dav.ask('GET', 'a')).text, await dav.status('PUT', 'a', {}, 'new')]).toEqual([
      ['a'],
      'old',
      204,
    ]);
    expect(rig.onPhone()).toEqual({ a: 'new' });
  }));

onPosix('answers 503 while the device is away, and goes on when it is back', () =>
  serving({ a: 'a' }, async (dav, rig) => {
    await dav.list();
    renameSync(rig.phone, `${rig.phone}-away`);
    expect(await dav.ask('GET', 'a')).toMatchObject({ status: 503, headers: { 'retry-after': '2' } });
    expect(await dav.status('PROPFIND', '')).toBe(503);
    renameSync(`${rig.phone}-away`, rig.phone);
    await eventually(async () => expect((await dav.ask('GET', 'a')).text).toBe('a'));
  }),
);

it('refuses at once an upload that cannot fit', () =>
  serving({}, async (dav) => expect(await dav.status('PUT', 'a', {}, 'data')).toBe(507), { full: true }));
