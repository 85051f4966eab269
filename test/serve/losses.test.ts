// A WebDAV client is not the user: it deletes on the strength of what it was told.
import { readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { serve, upload, type Faults } from '../../src';
import { onPosix, Sandbox, until } from '../support/cli';
import { noise, readTree, writeTree } from '../support/files';
import { numbered, Rig } from '../support/phone';
import { DavClient, eventually, serving } from './client';

const RCLONE = 'rclone/v1.73.3';
const FINDER = 'WebDAVFS/3.0.0 (03008000) Darwin/23.0.0 (arm64)';
const probe = (dav: DavClient, path: string) => dav.status('PROPFIND', path, { Depth: 0 });
const lengthOf = async (dav: DavClient, path: string, Depth: number) =>
  /getcontentlength>(\d+)/.exec((await dav.ask('PROPFIND', path, { Depth })).text)?.[1];

describe('a spelling that no listing shows', () => {
  const FILES = { 'Notes/note.md': 'note', other: 'other', é: 'accent' };

  it.each(['curl/8', RCLONE, FINDER, 'Microsoft-WebDAV-MiniRedir/10.0'])('changes nothing for %s', (agent) =>
    serving(FILES, async (plain, rig) => {
      const dav = plain.as(agent);
      for (const path of ['Notes/Note.md', 'notes/note.md', 'NOTES/']) {
        expect([path, await dav.status('DELETE', path), await dav.relocate('MOVE', path, 'x')]).toEqual([
          path,
          404,
          404,
        ]);
        for (const status of [
          await dav.relocate('MOVE', 'other', path),
          await dav.relocate('COPY', 'other', path),
          await dav.status('MKCOL', `${path.replace(/\/$/, '')}/new`),
        ])
          expect([403, 409]).toContain(status);
      }
      for (const path of ['Notes/Note.md', 'notes/note.md', 'notes/new.md'])
        expect([403, 409]).toContain(await dav.status('PUT', path, {}, 'new'));
      expect(rig.onPhone()).toEqual(FILES);
    }),
  );

  it('is not found by rclone, so that a change of case is a plain rename', () =>
    serving({ 'IMG_1.JPG': 'photo' }, async (plain, rig) => {
      const dav = plain.as(RCLONE);
      expect([await probe(dav, 'IMG_1.jpg'), await dav.relocate('MOVE', 'IMG_1.JPG', 'IMG_1.jpg')]).toEqual([404, 201]);
      expect(rig.onPhone()).toEqual({ 'IMG_1.jpg': 'photo' });
    }));

  it('with decomposed accents names a file only for macOS', () =>
    serving(FILES, async (dav, rig) => {
      const path = encodeURIComponent('é'.normalize('NFD'));
      expect([await dav.status('DELETE', path), await dav.as(FINDER).status('PUT', path, {}, 'new')]).toEqual([
        404, 204,
      ]);
      expect(rig.onPhone()).toEqual({ ...FILES, é: 'new' });
    }));
});

describe.each<Faults>([{ like: 'pixel' }, { like: 'nikon' }])('on %j', (like) => {
  it.each<Faults>([{ fullAfter: 1000 }, { unplugAfter: 1000 }])(
    'a save that fails with %j leaves the old file',
    (fault) =>
      serving(
        { 'thesis.doc': 'old' },
        async (plain, rig) => {
          const dav = plain.as(RCLONE);
          expect(await dav.status('PUT', 'thesis.doc', {}, noise(5000))).toBeGreaterThan(500);
          expect(await dav.status('DELETE', 'thesis.doc')).toBe(403);
          expect((await dav.ask('GET', 'thesis.doc')).text).toBe('old');
          expect(Object.values(rig.onPhone())).toContain('old');
          // Its user can still delete it.
          expect([await dav.status('DELETE', 'thesis.doc'), await probe(dav, 'thesis.doc')]).toEqual([204, 404]);
        },
        { ...like, ...fault },
      ),
  );
});

it("rclone's DELETE before a rename waits for the MOVE, which may fail", () =>
  serving(
    { 'D/a': 'source', b: 'target', c: 'c', d: 'd' },
    async (plain, rig) => {
      const dav = plain.as(RCLONE);
      // With no MOVE, it is an ordinary deletion.
      expect([await probe(dav, 'c'), await dav.status('DELETE', 'c'), await dav.status('MKCOL', 'c')]).toEqual([
        207, 204, 201,
      ]);
      expect([await probe(dav, 'b'), await dav.status('DELETE', 'b'), await dav.list()]).toEqual([
        207,
        204,
        ['D/', 'c/', 'd'],
      ]);
      expect([await dav.status('MKCOL', ''), await dav.relocate('MOVE', 'D/a', 'b')]).toEqual([405, 500]);
      expect(rig.onPhone()).toMatchObject({ 'D/a': 'source', b: 'target' });
      expect([await dav.status('DELETE', 'd'), rig.onPhone().d]).toEqual([204, undefined]);
    },
    { noMove: true, unreadable: 'a' },
  ));

describe('a DELETE whose MOVE does not come', () => {
  const FILES = { 'From/a': 'new a', 'From/b': 'new b', 'To/a': 'old a', 'To/b': 'old b', 'To/c': 'old c' };
  const deleteTarget = async (dav: DavClient, path: string) =>
    expect([await probe(dav, path), await dav.status('DELETE', path)]).toEqual([207, 204]);

  /** The server has been closed when this returns, and so has done what it had put off. */
  async function outcomeOf(work: (dav: DavClient) => Promise<unknown>) {
    let seen: { rig: Rig; warnings: string[] };
    await serving(FILES, (dav, rig, warnings) => ((seen = { rig, warnings }), work(dav.as(RCLONE))));
    return { files: seen.rig.onPhone(), warnings: seen.warnings.join('\n') };
  }

  it('is dropped if another rename fails, since rclone then stops those beside it', async () => {
    const { files, warnings } = await outcomeOf(async (dav) => {
      await deleteTarget(dav, 'To/a');
      expect(await dav.relocate('MOVE', 'From/b', 'To/B')).toBe(409);
      // This one was on its way.
      await deleteTarget(dav, 'To/c');
      expect(await dav.list('To')).toEqual(['a', 'b', 'c']);
    });
    expect(files).toEqual(FILES);
    expect(warnings).toMatch(/To\/a was not deleted[^]*To\/c was not deleted/);
  });

  it('is carried out after the refusals that are part of every rename', async () => {
    const { files, warnings } = await outcomeOf(async (dav) => {
      await deleteTarget(dav, 'To/a');
      expect([await probe(dav, 'To/none'), await dav.status('MKCOL', 'To')]).toEqual([404, 405]);
    });
    expect([files['To/a'], warnings]).toEqual([undefined, '']);
  });

  it('is dropped if the server ends while rclone is held up', async () => {
    const { files } = await outcomeOf(async (dav) => {
      dav.begin('PUT', 'To/long', { 'Content-Length': 2 }).request.write('x');
      await deleteTarget(dav, 'To/a');
      dav.begin('MKCOL', 'To').request.end();
      await dav.list();
    });
    expect(files).toEqual(FILES);
  });

  it('still waits while rclone is held up behind a long upload', async () => {
    jest.useFakeTimers({ advanceTimers: true, doNotFake: ['nextTick', 'setImmediate', 'queueMicrotask'] });
    const { files } = await outcomeOf(async (dav) => {
      const upload = dav.begin('PUT', 'To/long', { 'Content-Length': 2 });
      upload.request.write('x');
      await deleteTarget(dav, 'To/a');
      const folder = dav.status('MKCOL', 'To');
      await dav.list();
      await jest.advanceTimersByTimeAsync(20_000);
      upload.request.end('y');
      expect([await folder, await dav.relocate('MOVE', 'From/gone', 'To/a')]).toEqual([405, 404]);
    }).finally(() => jest.useRealTimers());
    expect(files).toEqual({ ...FILES, 'To/long': 'xy' });
  });
});

describe('a doubtful size', () => {
  it.each<Faults>([{ listedSize: 0 }, { listedSize: 0xffffffff }, { unknownSize: true }, { noLength: true }])(
    'gives way to the true length, with %j',
    (faults) =>
      serving(
        { 'a.mp4': 'a video' },
        async (dav) => {
          const head = await dav.ask('HEAD', 'a.mp4');
          expect([await lengthOf(dav, '', 1), await lengthOf(dav, 'a.mp4', 0), head.headers['content-length']]).toEqual(
            ['7', '7', '7'],
          );
          expect(JSON.parse((await dav.ask('GET', '?json')).text).entries[0].size).toBe(faults.noLength ? null : 7);
        },
        faults,
      ),
  );

  it('that nothing proves keeps the file from the DELETE that follows a read', () =>
    serving(
      { 'a.mp4': 'a video' },
      async (dav, rig) => {
        expect([(await dav.ask('GET', 'a.mp4')).text, await dav.status('DELETE', 'a.mp4')]).toEqual(['a v', 403]);
        expect(rig.onPhone()).toEqual({ 'a.mp4': 'a video' });
      },
      { noLength: true, truncateAfter: 3 },
    ));

  it('fails a range that ends where the listing does, and the file does not', () =>
    serving(
      { a: 'longer than listed' },
      async (dav) => expect(await dav.status('GET', 'a', { Range: 'bytes=0-3' }).catch(() => 500)).toBe(500),
      { listedSize: 4 },
    ));
});

describe('only what a client was shown, unchanged, is deleted or replaced', () => {
  it('not a photo that was taken into a folder', () =>
    serving({ 'Empty/': '', 'Full/Deep/': '', 'Other/': '' }, async (dav, rig, warnings) => {
      for (const folder of ['', 'Empty/', 'Full/', 'Full/Deep/']) await dav.list(folder);
      writeTree(rig.phone, { 'Empty/new.jpg': 'photo', 'Full/Deep/new.jpg': 'photo' });
      expect([
        await dav.status('DELETE', 'Empty/'),
        await dav.status('DELETE', 'Full/'),
        await dav.relocate('MOVE', 'Other/', 'Empty/'),
      ]).toEqual([412, 412, 412]);
      expect([rig.onPhone()['Empty/new.jpg'], rig.onPhone()['Full/Deep/new.jpg'], warnings[0]]).toEqual([
        'photo',
        'photo',
        expect.stringContaining('new.jpg was kept'),
      ]);
      expect([await dav.list('Empty/'), await dav.status('DELETE', 'Empty/')]).toEqual([['new.jpg'], 204]);
    }));

  it('not one that is taken while the folder is being deleted', () =>
    serving({ 'D/a': 'a' }, async (dav, rig) => {
      rig.before('DELETE_OBJECTS', 1, () => writeTree(rig.phone, { 'D/new.jpg': 'photo' }));
      expect([await dav.status('DELETE', 'D/'), rig.onPhone(), rig.sent('DELETE_OBJECTS')]).toEqual([
        409,
        { 'D/new.jpg': 'photo' },
        1,
      ]);
    }));

  it('not a file that has changed, whatever another client has seen', () =>
    serving({ a: 'first', b: 'b' }, async (dav, rig) => {
      const rclone = dav.as(RCLONE);
      for (const client of [dav, rclone]) await client.list();
      writeTree(rig.phone, { a: 'the second' });
      await eventually(async () => expect(await lengthOf(dav.as('other'), 'a', 0)).toBe('10'));
      expect([
        await dav.status('DELETE', 'a'),
        await dav.status('PUT', 'a', {}, 'x'),
        await dav.relocate('MOVE', 'b', 'a'),
        await rclone.status('GET', 'a'),
      ]).toEqual([412, 412, 412, 412]);
      expect(rig.onPhone()).toEqual({ a: 'the second', b: 'b' });
    }));

  it('not a file that took a free name first, when rclone repeats its upload', () =>
    serving({}, async (dav, rig) => {
      const rclone = dav.as(RCLONE);
      await rclone.list();
      writeTree(rig.phone, { a: 'theirs' });
      await eventually(async () => expect(await dav.list()).toEqual(['a']));
      expect([
        await rclone.status('PUT', 'a', {}, 'ours'),
        await rclone.list(),
        await rclone.status('DELETE', 'a'),
        await rclone.status('PUT', 'a', {}, 'ours'),
      ]).toEqual([412, ['a'], 403, 412]);
      expect(rig.onPhone()).toEqual({ a: 'theirs' });
    }));

  it('but its own files are', () =>
    serving({}, async (dav, rig) => {
      await dav.list();
      expect([
        await dav.status('MKCOL', 'D'),
        await dav.list('D/'),
        await dav.status('PUT', 'D/a', {}, 'a'),
        await dav.status('PUT', 'D/a', {}, 'again'),
        await dav.relocate('COPY', 'D/a', 'D/b'),
        await dav.relocate('MOVE', 'D/b', 'D/a'),
        await dav.relocate('MOVE', 'D/', 'E/'),
        await dav.status('DELETE', 'E/'),
      ]).toEqual([201, [], 201, 204, 201, 204, 201, 204]);
      expect(readdirSync(rig.phone)).toEqual([]);
    }));
});

it('follows the new ids after a rescan, also of the folder that is served', () =>
  serving(
    { 'DCIM/a': 'a', 'DCIM/b': 'b', 'DCIM/Sub/c': 'c' },
    async (dav) => {
      for (const name of ['a', 'b', 'Sub/c', 'a']) expect((await dav.ask('GET', name)).text).toBe(name.at(-1));
      await new Promise((resolve) => setTimeout(resolve, 400));
      expect([await dav.list(), await dav.list('Sub/')]).toEqual([['Sub/', 'a', 'b'], ['c']]);
    },
    { rescanAfter: 2 },
    { path: '/DCIM' },
  ));

describe('what is away is not taken for deleted', () => {
  onPosix('an unplugged phone, once its events have come', () =>
    serving({ 'D/a': 'a' }, async (dav, rig, warnings) => {
      await dav.list('D/');
      renameSync(rig.phone, `${rig.phone}-away`);
      await until(() => warnings.length > 0);
      expect([await probe(dav, 'D/a'), await probe(dav.as(FINDER), 'D/a')]).toEqual([503, 423]);
      renameSync(`${rig.phone}-away`, rig.phone);
      expect((await dav.ask('GET', 'D/a')).text).toBe('a');
    }),
  );

  it.each([
    ['a card', '/', 'Card/'],
    ['the folder that is served', '/Card', ''],
  ])('%s', (_, path, inner) =>
    serving(
      { 'Phone/a': 'a', 'Card/b': 'b' },
      async (dav, rig) => {
        await dav.list(inner);
        rmSync(join(rig.phone, 'Card'), { recursive: true });
        await eventually(async () => expect(await dav.status('PROPFIND', inner, { Depth: 1 })).toBe(503));
      },
      { like: 'samsung' },
      { path },
    ),
  );
});

it.each<Faults>([{ undescribable: 'b.jpg' }, { unreadable: 'b.jpg', unknownSize: true }])(
  'lists the rest of a folder, and something that ends a copy in an error, with %j',
  (faults) =>
    serving(
      { 'a.jpg': 'a', 'b.jpg': 'b' },
      async (dav, _rig, warnings) => {
        const names = await dav.list();
        expect(names).toEqual(['a.jpg', expect.stringMatching(/^wpd-unreadable-.*\/$/)]);
        expect([await dav.status('PROPFIND', names[1], { Depth: 1 }), await dav.status('GET', 'b.jpg')]).toEqual([
          403, 500,
        ]);
        expect(warnings[0]).toMatch(/could not read it/);
      },
      faults,
    ),
);

it('no new name is made beside a file that cannot be described, which may have it', () =>
  serving(
    { 'a.jpg': 'a', 'b.jpg': 'b' },
    async (dav, rig) => {
      expect([await dav.status('PUT', 'A.JPG', {}, 'x'), await dav.relocate('MOVE', 'b.jpg', 'A.JPG')]).toEqual([
        409, 409,
      ]);
      expect(rig.onPhone()).toEqual({ 'a.jpg': 'a', 'b.jpg': 'b' });
    },
    { undescribable: 'a.jpg' },
  ));

it('a move by copying compares the contents first', () =>
  serving(
    { 'Phone/A/a.jpg': 'photo', 'Phone/B/b.jpg': 'older' },
    async (dav, rig) => {
      const before = rig.onPhone();
      expect([
        await dav.relocate('MOVE', 'A/a.jpg', 'B/a.jpg'),
        await dav.relocate('MOVE', 'A/', 'B/A/'),
        await dav.relocate('COPY', 'A/a.jpg', 'B/b.jpg'),
      ]).toEqual([500, 500, 500]);
      expect(rig.onPhone()).toEqual(before);
    },
    { like: 'samsung', corrupt: true },
  ));

it.each<Faults>([{}, { noRename: true }])('a folder that cannot be moved onto another leaves both, with %j', (faults) =>
  serving(
    { 'X/A/one': 'x'.repeat(800), 'X/A/two': 'y'.repeat(800), 'B/one': 'old', 'B/Deep/more': 'older' },
    async (dav, rig) => {
      const before = rig.onPhone();
      expect([await dav.relocate('MOVE', 'X/A/', 'B/'), rig.onPhone()]).toEqual([507, before]);
    },
    { noMove: true, fullAfter: 1000, ...faults },
  ),
);

it('a folder that had to go first is put back if its replacement then fails', () =>
  serving(
    { 'X/A/one': 'new', 'B/one': 'old', 'B/Deep/more': 'older' },
    async (dav, rig) => {
      // The trial copy is deleted first, as a file and a folder.
      rig.before('DELETE_OBJECTS', 6, () => rmSync(join(rig.phone, 'X/A'), { recursive: true }));
      expect(await dav.relocate('MOVE', 'X/A/', 'B/')).toBeGreaterThan(400);
      expect(rig.onPhone()).toMatchObject({ 'B/one': 'old', 'B/Deep/more': 'older' });
    },
    { noMove: true, noRename: true },
  ));

it.each<Faults>([{}, { like: undefined }, { noRename: true }])(
  'a file can be read all the while it is replaced, with %j',
  (faults) =>
    serving(
      { a: 'version 0' },
      async (dav) => {
        const answers = new Set<string>();
        let isWriting = true;
        const reading = (async () => {
          while (isWriting) {
            const { status, text } = await dav.as('reader').ask('GET', 'a');
            answers.add(`${status} ${text.replace(/\d+/, 'N')}`).add((await dav.as('reader').list()).join());
          }
        })();
        for (let version = 1; version < 10; version++)
          expect(await dav.status('PUT', 'a', {}, `version ${version}`)).toBe(204);
        isWriting = false;
        await reading;
        expect([...answers]).toEqual(['200 version N', 'a']);
      },
      { slow: 2000, ...faults },
    ),
);

it("a file in a folder with the name of one of Finder's is there before any listing", () =>
  serving({ 'D/.hidden/p.jpg': 'p' }, async (dav) => expect((await dav.ask('GET', 'D/.hidden/p.jpg')).text).toBe('p')));

it('puts back the file that a cut replacement left on this computer', async () => {
  const rig = new Rig({ a: 'old' }, { a: 'x'.repeat(5000) });
  const cut = rig.use({ noRename: true, unplugAfter: 1000 }, (device) =>
    upload(device, join(rig.local, 'a'), '/', { overwrite: true }),
  );
  await expect(cut).rejects.toMatchObject({ kind: 'disconnected' });
  const box = new Sandbox();
  const doctor = () => box.run(['doctor', '--report', 'report'], { env: { WPD_HOME: rig.home } }).out;
  expect([doctor(), readTree(box.cwd).report]).toEqual([
    expect.stringMatching(/1 file left the device[^]*rescue.*-a\n/),
    expect.not.stringContaining(rig.home),
  ]);

  const warnings: string[] = [];
  await rig.use({ noRename: true }, async (device) =>
    (await serve(device, { onWarning: (text) => warnings.push(text) })).close(),
  );
  expect([rig.onPhone(), warnings, readTree(join(rig.home, 'rescue'))]).toEqual([
    { a: 'old' },
    [expect.stringContaining('put back')],
    {},
  ]);
});

onPosix('streams a listing that is larger than its memory', async () => {
  const box = new Sandbox(numbered(2500, () => ''));
  const program = box.start(['serve', '/Internal storage', '--json'], { NODE_OPTIONS: '--max-old-space-size=64' });
  await program.sees('}\n');
  const names = Array.from({ length: 100 }, (_, index) => `<p${index}${'x'.repeat(600)} xmlns="urn:a"/>`);
  const { request, response } = new DavClient(JSON.parse(program.out).url).begin('PROPFIND', '', { Depth: 1 });
  request.end(`<propfind xmlns="DAV:"><prop>${names.join('')}</prop></propfind>`);
  let bytes = 0;
  for await (const chunk of await response) bytes += chunk.length;
  expect(bytes).toBeGreaterThan(150_000_000);
});
