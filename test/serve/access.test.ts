import { DOMParser } from '@xmldom/xmldom';
import fc from 'fast-check';
import { parseIfHeader } from '../../src/serve/dav/if-header';
import { Locks } from '../../src/serve/dav/locks';
import { Address } from '../../src/serve/http/address';
import { Refusal } from '../../src/serve/http/refusal';
import { anyText, holds } from '../support/properties';
import { serving } from './client';

const FILES = { 'In/a.html': '<script></script>', 'Out/private': 'private' };
const inside = { path: '/In' };

it('shows nothing without the secret, or to another host or origin', () =>
  serving(FILES, async (dav) => {
    const secret = new URL(dav.url).pathname;
    const top = await dav.ask('PROPFIND', '/', { Depth: 1 });
    expect([
      top.text.match(/<D:response>/g).length,
      top.text.includes(secret),
      (await dav.ask('GET', '/')).text,
    ]).toEqual([1, false, '']);
    for (const path of ['/In/a.html', `/${'0'.repeat(32)}/In/a.html`, `/x${secret}In/a.html`])
      expect(await dav.status('GET', path)).toBe(404);
    for (const headers of [
      { Host: 'elsewhere.test' },
      { Host: '127.0.0.1:1' },
      { Origin: 'http://elsewhere.test' },
      { Origin: 'null' },
    ])
      expect(await dav.status('GET', 'In/a.html', headers)).toBe(403);
    expect((await dav.ask('GET', 'In/a.html', { Origin: new URL(dav.url).origin })).headers).toMatchObject({
      'x-content-type-options': 'nosniff',
      'content-security-policy': expect.stringMatching(/^sandbox;/),
      'referrer-policy': 'no-referrer',
    });
  }));

it('lets no request or destination leave the served folder', () =>
  serving(
    FILES,
    async (dav, rig) => {
      for (const path of ['../Out/private', '%2e%2e/Out/private', '..%2fOut%2fprivate', 'a%00', '%ff']) {
        expect([path, await dav.status('GET', path), await dav.relocate('COPY', 'a.html', path)]).toEqual([
          path,
          400,
          400,
        ]);
      }
      for (const path of ['..%5cOut%5cprivate', 'id:DEVICE/', '*']) expect(await dav.status('GET', path)).toBe(404);
      const moveTo = (Destination: string) => dav.status('MOVE', 'a.html', { Destination });
      expect([await moveTo('/Out/a'), await moveTo(dav.url.replace('127.0.0.1', 'elsewhere.test') + 'b')]).toEqual([
        403, 502,
      ]);
      expect(rig.onPhone()).toEqual(FILES);
    },
    {},
    inside,
  ));

it('--read-only holds', () =>
  serving(
    FILES,
    async (dav, rig) => {
      for (const method of ['PUT', 'DELETE', 'MKCOL', 'COPY', 'MOVE', 'PROPPATCH', 'LOCK'])
        expect(await dav.relocate(method, 'a.html', 'b')).toBe(403);
      expect([(await dav.ask('OPTIONS', '')).headers.dav, rig.onPhone()]).toEqual(['1', FILES]);
    },
    {},
    { ...inside, readOnly: true },
  ));

it('keeps hostile names and twins as text, each of which can be fetched', () =>
  serving(
    { "a&b 'c'%20#.txt": 'odd' },
    async (dav) => {
      const { text } = await dav.ask('PROPFIND', '', { Depth: 1 });
      const document = new DOMParser().parseFromString(Buffer.from(text, 'latin1').toString(), 'text/xml');
      const hrefs = [...document.getElementsByTagNameNS('DAV:', 'href')].map((href) => href.textContent);
      expect(new Set(hrefs).size).toBe(19);
      for (const href of hrefs.filter((each) => !each.endsWith('/')))
        expect([href, await dav.status('GET', href)]).toEqual([href, 200]);
    },
    { hostileNames: true, duplicateNames: true },
  ));

it('refuses XML and requests past their limits', () =>
  serving(FILES, async (dav) => {
    const find = (inner: string, start = '') =>
      dav.status('PROPFIND', '', { Depth: 0 }, `${start}<propfind xmlns="DAV:"><prop>${inner}</prop></propfind>`);
    expect([
      await find('<a/>'),
      await find('&a;', '<!DOCTYPE propfind [<!ENTITY a "b">]>'),
      await find(' '.repeat(70_000)),
      await find('<a>'.repeat(5000) + '</a>'.repeat(5000)),
      await find('<a/>'.repeat(101)),
      await dav.status('PROPFIND', '', { Depth: 'infinity' }),
      await dav.status('GET', 'a/'.repeat(101)),
    ]).toEqual([207, 400, 413, 400, 413, 403, 414]);
  }));

it('any name comes back from its URL, and any If header is read or refused', () => {
  const address = new Address(1);
  const name = anyText.filter((text) => !/^\.{0,2}$|[/\p{Cc}]/u.test(text));
  holds(fc.property(name, (text) => expect(address.locate(address.hrefOf([text], false))).toEqual([text])));
  const header = fc.string({ unit: fc.constantFrom(...'()<>[]" ', 'Not', '<a>', '["b"]'), maxLength: 12 });
  holds(
    fc.property(header, (text) => {
      try {
        return parseIfHeader(text).every(({ conditions }) => conditions.length > 0);
      } catch (error) {
        return error instanceof Refusal;
      }
    }),
  );
});

it('holds at most a thousand locks', () => {
  const locks = new Locks();
  const add = (name: number) =>
    locks.add({ names: [`${name}`], isFolder: false, isExclusive: true, isDeep: false, owner: '', expires: Infinity });
  for (let name = 0; name < 1000; name++) add(name);
  expect(() => add(1000)).toThrow('At most 1000');
});
