// The habits of clients that we cannot run.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { LOCK_INFO, serving } from './client';

it('Finder: probes cost nothing, a copy arrives, and its own files stay off the device', () =>
  serving({ 'Été/a.jpg': 'a' }, async (dav, rig) => {
    expect((await dav.ask('OPTIONS', '')).headers.dav).toBe('1, 2');
    await dav.list();
    const commands = rig.commands.length;
    for (const name of [
      '._.',
      '.DS_Store',
      '.hidden',
      '.metadata_never_index',
      '.Spotlight-V100/Store-V2',
      '.Trashes/501',
      'x/._a.jpg',
    ])
      expect(await dav.status('PROPFIND', name, { Depth: 0 })).toBe(404);
    expect(rig.commands.length).toBe(commands);

    const folder = encodeURIComponent('Été'.normalize('NFD'));
    for (const name of ['new.jpg', '._new.jpg', '.DS_Store']) {
      const path = `${folder}/${name}`;
      expect(await dav.status('PUT', path, {}, '')).toBe(201);
      const token = (await dav.ask('LOCK', path, { Depth: 0, Timeout: 'Second-600' }, LOCK_INFO)).headers[
        'lock-token'
      ] as string;
      const { request, response } = dav.begin('PUT', path, {
        If: `(${token})`,
        'Transfer-Encoding': 'chunked',
        'X-Expected-Entity-Length': 6,
      });
      request.write('pic');
      request.end('ure');
      expect([
        (await response).statusCode,
        await dav.status('UNLOCK', path, { 'Lock-Token': token }),
        (await dav.ask('GET', path)).text,
      ]).toEqual([204, 204, 'picure']);
    }
    expect(await dav.relocate('MOVE', `${folder}/._new.jpg`, `${folder}/._b.jpg`)).toBe(201);
    expect([await dav.status('MKCOL', '.Trashes/'), await dav.status('DELETE', `${folder}/.DS_Store`)]).toEqual([
      403, 204,
    ]);
    expect([await dav.list(`${folder}/`), rig.onPhone()]).toEqual([
      ['._b.jpg', 'a.jpg', 'new.jpg'],
      { 'Été/a.jpg': 'a', 'Été/new.jpg': 'picure' },
    ]);
  }));

it("Windows: asks about each parent with no password, and sets a file's time", () =>
  serving({}, async (dav, rig) => {
    const secret = new URL(dav.url).pathname.slice(0, -1);
    for (const path of ['/', secret]) {
      expect((await dav.ask('OPTIONS', path)).headers['ms-author-via']).toBe('DAV');
      expect(await dav.ask('PROPFIND', path, { Depth: 0, translate: 'f' }, '')).toMatchObject({
        status: 207,
        text: expect.stringContaining('<D:collection/>'),
      });
    }
    expect([
      await dav.status('PROPFIND', 'desktop.ini', { Depth: 0 }),
      await dav.status('PUT', 'a.txt', {}, ''),
    ]).toEqual([404, 201]);
    const If = `(${(await dav.ask('LOCK', 'a.txt', { Timeout: 'Second-3600' }, LOCK_INFO)).headers['lock-token']})`;
    const times =
      '<D:propertyupdate xmlns:D="DAV:" xmlns:Z="urn:schemas-microsoft-com:"><D:set><D:prop><Z:Win32LastModifiedTime>Fri, 31 May 2024 12:00:00 GMT</Z:Win32LastModifiedTime><Z:Win32FileAttributes>00000020</Z:Win32FileAttributes></D:prop></D:set></D:propertyupdate>';
    expect([await dav.status('PUT', 'a.txt', {}, 'no'), await dav.status('PUT', 'a.txt', { If }, 'text')]).toEqual([
      423, 204,
    ]);
    expect((await dav.ask('PROPPATCH', 'a.txt', { If }, times)).text).toMatch(/Win32FileAttributes.*200 OK/);
    expect([rig.onPhone(), statSync(join(rig.phone, 'a.txt')).mtime.toISOString()]).toEqual([
      { 'a.txt': 'text' },
      '2024-05-31T12:00:00.000Z',
    ]);
  }));

it.each([10, 5 << 20])("rsync: a file of %i bytes whose temporary name looks like Finder's arrives", (size) =>
  serving({}, async (dav, rig) => {
    expect([
      await dav.status('PUT', '._DSC1.NEF.a1B2c3', {}, Buffer.alloc(size)),
      await dav.relocate('MOVE', '._DSC1.NEF.a1B2c3', '_DSC1.NEF'),
    ]).toEqual([201, 201]);
    expect([await dav.list(), rig.onPhone()['_DSC1.NEF'].length]).toEqual([['_DSC1.NEF'], size]);
  }),
);
