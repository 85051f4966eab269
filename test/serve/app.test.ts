// The page's own routes, without a browser.
import { readdirSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { serveAnyDevice } from '../../src';
import { until } from '../support/cli';
import { noise, scratchFolder, writeTree } from '../support/files';
import { DavClient, serving } from './client';

const JSON_TYPE = { 'Content-Type': 'application/json' };
const act = (dav: DavClient, action: string, body: unknown, headers = {}) =>
  dav.ask('POST', `?action=${action}`, { ...JSON_TYPE, ...headers }, JSON.stringify(body));
const resultOf = async (...args: Parameters<typeof act>) => JSON.parse((await act(...args)).text);
const ACTIONS = ['inspect', 'zip', 'import', 'stop-import', 'cancel', 'choose', 'camera', 'shoot'];

function listen(dav: DavClient) {
  const { request, response } = dav.begin('GET', '?events');
  const stream = { request, response, states: [] as Record<string, never>[] };
  request.end();
  response.then(
    (answer) =>
      answer
        .on('error', () => undefined)
        .on('data', (data) =>
          stream.states.push(...[...String(data).matchAll(/^data: (.*)/gm)].map(([, json]) => JSON.parse(json))),
        ),
    () => undefined,
  );
  return stream;
}

it('answers no route without the secret, to another host or origin, or to a form', () =>
  serving({ a: 'secret data' }, async (dav) => {
    const routes = [
      ...ACTIONS.map((name) => ['POST', `?action=${name}`]),
      ...['events', 'search=a', 'usage', 'zip=1', 'frame', 'shot'].map((name) => ['GET', `?${name}`]),
    ];
    for (const [method, query] of routes) {
      const outside = await dav.ask(method, `/${query}`, JSON_TYPE);
      expect([query, outside.text, await dav.status(method, `/${'0'.repeat(32)}/${query}`, JSON_TYPE)]).toEqual([
        query,
        expect.stringMatching(/^$|no such method/),
        404,
      ]);
      for (const headers of [{ Host: 'elsewhere.test' }, { Origin: 'http://elsewhere.test' }, { Origin: 'null' }])
        expect(await dav.status(method, query, { ...JSON_TYPE, ...headers })).toBe(403);
      if (method === 'POST') expect(await dav.status(method, query, { 'Content-Type': 'text/plain' }, '{}')).toBe(415);
    }
  }));

it('refuses bad bodies, and keeps every action inside what is served', () =>
  serving(
    { 'In/a': 'a', 'Out/private': 'private', 'Out/DCIM/p.jpg': 'p' },
    async (dav) => {
      for (const body of [
        null,
        5,
        { paths: [] },
        { paths: ['a'] },
        { paths: [[1]] },
        { paths: [Array(101).fill('a')] },
      ])
        expect((await act(dav, 'inspect', body)).status).toBe(400);
      expect(await dav.status('POST', '?action=inspect', JSON_TYPE, '{')).toBe(400);
      const paths = [['..', 'Out', 'private'], ['../Out/private'], ['id:DEVICE']];
      expect((await resultOf(dav, 'inspect', { paths })).found.map(({ entry }) => entry)).toEqual([null, null, null]);
      expect([(await act(dav, 'zip', { paths })).status, (await dav.ask('GET', '?search=private')).text]).toEqual([
        404,
        '{"names":[],"entries":[]}\n',
      ]);
      expect((await act(dav, 'choose', { id: 'demo' })).status).toBe(404);

      const { states } = listen(dav);
      await act(dav, 'import', { step: 'count' });
      await until(() => states.at(-1)?.importing?.['result']);
      expect(states.at(-1).importing).toMatchObject({ result: { files: 0 } });
    },
    {},
    { path: '/In', library: scratchFolder() },
  ));

it('imports only into the library that it was given, and frees nothing when read-only or without an age', async () => {
  await serving({ 'DCIM/a.jpg': 'a' }, async (dav) =>
    expect((await act(dav, 'import', { step: 'import', library: scratchFolder() })).status).toBe(403),
  );
  for (const [readOnly, keep, status] of [
    [true, '1y', 403],
    [false, undefined, 400],
    [false, '', 400],
  ] as const)
    await serving(
      { 'DCIM/a.jpg': 'a' },
      async (dav, rig) =>
        expect([(await act(dav, 'import', { step: 'free', keep })).status, rig.onPhone()]).toEqual([
          status,
          { 'DCIM/a.jpg': 'a' },
        ]),
      {},
      { readOnly, library: scratchFolder() },
    );
});

it('a token deletes only what its inspection counted', () =>
  serving({ 'D/a': 'a', 'E/b': 'b', c: 'c' }, async (dav, rig) => {
    const [shallow, deep] = [
      await resultOf(dav, 'inspect', { paths: [['d']] }),
      await resultOf(dav, 'inspect', { paths: [['E']], deep: true }),
    ];
    expect([shallow.found[0].names, deep.found[0]]).toMatchObject([['D'], { files: 1, folders: 1, bytes: 1 }]);
    const remove = (path: string, { token }: { token: string }, more = '') =>
      dav.status('DELETE', `${path}?seen=${token}${more}`);
    expect([
      await remove('D', shallow),
      await remove('c', deep),
      await remove('E', deep, '&device=7'),
      await remove('E', deep),
    ]).toEqual([412, 412, 409, 204]);
    expect(rig.onPhone()).toEqual({ 'D/a': 'a', c: 'c' });
  }));

it('no entry of a ZIP leads outside its folder, or has the name of another', () =>
  serving(
    {},
    async (dav) => {
      const { id, files, folders } = await resultOf(dav, 'zip', { paths: [[]] });
      const { text, headers } = await dav.ask('GET', `?zip=${id}`);
      const data = Buffer.from(text, 'latin1');
      const names = [...text.matchAll(new RegExp(`PK${Buffer.of(1, 2)}`, 'g'))].map(({ index }) =>
        data.toString('utf8', index + 46, index + 46 + data.readUInt16LE(index + 28)),
      );
      expect([new Set(names.map((name) => name.toLowerCase())).size, files, data.length]).toEqual([
        files + folders,
        17,
        Number(headers['content-length']),
      ]);
      expect(
        names.filter((name) => !name.startsWith('Interner') || /(^|\/)\.\.?(\/|$)|[\\:\p{Cc}]/u.test(name)),
      ).toEqual([]);
      expect(await dav.status('GET', `?zip=${id}`)).toBe(404);
    },
    { hostileNames: true, duplicateNames: true },
  ));

it('a ZIP that would lack a file is refused, or breaks off', async () => {
  await serving(
    { 'D/a': 'a', 'D/b': 'b' },
    async (dav) => expect((await act(dav, 'zip', { paths: [['D']] })).status).toBe(500),
    { undescribable: 'b' },
  );
  await serving({ a: 'a', b: 'b' }, async (dav, rig) => {
    const { id } = await resultOf(dav, 'zip', { paths: [['a'], ['b']] });
    writeTree(rig.phone, { b: 'longer now' });
    await expect(dav.ask('GET', `?zip=${id}`)).rejects.toThrow();
  });
});

it.each(['PUT', 'MOVE'])('cancelling a %s leaves everything as it was', (method) =>
  serving(
    { 'D/a': noise(400_000), 'E/': '' },
    async (dav, rig) => {
      const { states } = listen(dav);
      const asked =
        method === 'PUT'
          ? dav.status('PUT', 'E/a?task=t', {}, noise(400_000))
          : dav.relocate('MOVE', 'D?task=t', 'E/D');
      await until(() => states.at(-1)?.tasks['t']?.['bytes']);
      await act(dav, 'cancel', { id: 't' });
      expect([readdirSync(`${rig.phone}/E`), Object.keys(rig.onPhone()), await asked]).toEqual([[], ['D/a'], 503]);
    },
    { like: 'stick', slow: 200_000 },
  ),
);

it('has a limit on event streams and on tasks', () =>
  serving({}, async (dav) => {
    const streams = Array.from({ length: 16 }, () => listen(dav));
    await Promise.all(streams.map(({ response }) => response));
    const uploads = streams.map((_, index) =>
      dav.begin('PUT', `f${index}?task=t${index}`, { 'Transfer-Encoding': 'chunked' }),
    );
    for (const { request } of uploads) request.write('a');
    await until(() => Object.keys(streams[0].states.at(-1)?.tasks ?? {}).length === 16);
    expect([await dav.status('GET', '?events'), await dav.status('PUT', 'more?task=more', {}, 'a')]).toEqual([
      429, 429,
    ]);
  }));

it('with no device it answers 503, and lets a request choose only what is offered', async () => {
  process.env.WPD_VIRTUAL_ONLY = '1';
  const server = await serveAnyDevice(undefined, { home: scratchFolder() });
  try {
    const dav = new DavClient(server.url);
    const { request, response } = dav.begin('PROPFIND', '');
    request.end();
    await buffer(await response);
    expect([
      (await response).statusCode,
      (await act(dav, 'choose', { id: `folder:${scratchFolder()}` })).status,
    ]).toEqual([503, 404]);
    expect([(await act(dav, 'choose', { id: 'demo' })).status, await dav.list()]).toEqual([200, ['Internal storage/']]);
  } finally {
    await server.close();
  }
});
