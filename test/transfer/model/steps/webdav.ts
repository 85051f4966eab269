// WebDAV requests, with the habits of real clients. A client is not the user: it can mean only what a listing shows.
import { writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import fc from 'fast-check';
import { below, inOtherCase } from '../../../support/phone-profiles';
import { withDavClient, type DavClient } from '../dav-client';
import { aim, anyName, anySize, flag, pathOf, sometimes } from '../names';
import { contentsOf, onPhone, type File, type Side, type World } from '../world';
import { kind, type Fate, type Step } from './step';

const [DEPTH_0, DEPTH_1] = [0, 1].map((Depth) => ({ headers: { Depth } }));
const RCLONE = 'rclone/v1.73.0';

/** The rest of a file's path below what a request names. The spelling must be exactly that of the listings. */
const under = (file: File, path: string, side: Side = 'phone') =>
  file.side === side ? below(path, file.path.replace(/wpd1-old-\w{16}-/g, '')) : undefined;

/** An unfinished file is shown to nobody, and nor is an old one whose replacement is through. */
const isLeftover = (file: File, files: File[]) =>
  file.role === 'part' ||
  (file.role === 'aside' &&
    files.some(({ side, path, role }) => side === file.side && path === file.path && role === 'final'));

/** Lists each folder on the way, as a file system does to find a path. */
async function browse(client: DavClient, devicePath: string) {
  const names = devicePath.split('/');
  for (let depth = 2; depth <= names.length; depth++)
    await client.ask('PROPFIND', names.slice(0, depth).join('/'), DEPTH_1);
}

function requests(
  files: File[],
  send: (client: DavClient) => Promise<unknown>,
  fateOf: (file: File, after: File[]) => Fate,
): Step {
  const log: string[] = [];
  return {
    requests: log,
    run: (device, signal) => withDavClient(device, signal, log, send),
    fateOf: (file, after) => (isLeftover(file, files) ? 'goes' : fateOf(file, after)),
  };
}

/** Saves a file on the phone, unless the name is taken. */
function appear(world: World, path: string): File[] {
  const taken = world
    .snapshot()
    .files.some((file) => file.side === 'phone' && file.path.toLowerCase() === path.toLowerCase());
  const contents =
    !taken && world.write({ side: 'phone', folder: posix.dirname(path), name: posix.basename(path), size: 20, day: 1 });
  return world.snapshot().files.filter((file) => file.contents === contents);
}

export const davPut = kind(
  fc.record({
    where: aim('file', 'file', 'file', 'folder', 'any'),
    size: anySize,
    statesSize: fc.boolean(),
    isCut: flag(),
    /** rclone follows an upload that has failed with a DELETE. */
    cleansUp: fc.boolean(),
    browses: fc.boolean(),
  }),
  ({ where, size, statesSize, isCut, cleansUp, browses }, world, before) => {
    const path = pathOf(where, onPhone(before));
    const [target, body] = [world.onDevice(path), world.newData(size)];
    const headers = statesSize ? { 'Content-Length': size } : { 'Transfer-Encoding': 'chunked' };
    return requests(
      before.files,
      async (client) => {
        if (cleansUp) client.userAgent = RCLONE;
        if (browses) await browse(client, target);
        const { ok } = await client.ask('PUT', target, { headers, body, isCut });
        // A client that knows the name for a folder's neither uploads to it nor cleans up there.
        if (!ok && cleansUp && !onPhone(before).folder.includes(path)) await client.ask('DELETE', target);
      },
      (file, after) => {
        if (under(file, path) !== '') return 'stays';
        const hasArrived = after.some(
          (other) => under(other, path) === '' && other.role === 'final' && other.contents === contentsOf(body),
        );
        return hasArrived ? 'goes' : 'stays or is kept';
      },
    );
  },
);

export const davDelete = kind(
  fc.record({ what: aim('file', 'folder'), browses: fc.boolean(), latecomer: sometimes(anyName, 1) }),
  ({ what, browses, latecomer }, world, before) => {
    const path = pathOf(what, onPhone(before));
    const latecomers: File[] = [];
    const step = requests(
      before.files,
      async (client) => {
        if (browses) await browse(client, world.onDevice(path));
        if (browses && latecomer && onPhone(before).folder.includes(path))
          latecomers.push(...appear(world, `${path}/${latecomer}`));
        await client.ask('DELETE', world.onDevice(path));
      },
      (file) => (latecomers.includes(file) ? 'stays or is kept' : under(file, path) === undefined ? 'stays' : 'goes'),
    );
    return { ...step, latecomers };
  },
);

const relocating = (method: 'MOVE' | 'COPY') =>
  kind(
    fc.record({
      from: aim('file', 'file', 'folder'),
      to: aim('file', 'file', 'folder', 'any', 'any'),
      route: fc.constantFrom('to', 'to', 'to', 'to', 'to the card', 'to other case'),
      overwrite: fc.constantFrom(undefined, 'T', 'F'),
      /** Before rclone moves a file, it asks whether the destination exists, and deletes it. */
      asRclone: flag(2),
      browses: fc.boolean(),
    }),
    ({ route, overwrite, asRclone, browses, ...spec }, world, before) => {
      const from = pathOf(spec.from, onPhone(before));
      const side = route === 'to the card' && world.has('card') ? 'card' : 'phone';
      const to = {
        to: pathOf(spec.to, onPhone(before)),
        'to the card': posix.basename(from),
        'to other case': posix.join(posix.dirname(from), inOtherCase(posix.basename(from))),
      }[route];
      const [source, target] = [world.onDevice(from), world.onDevice(to, side)];
      // Reading under another spelling harms nothing, so a COPY may.
      const read = method === 'COPY' && world.ignoresCase('phone') ? world.spelling('phone', from) : from;
      const sent = before.files.filter((file) => under(file, read) !== undefined && !isLeftover(file, before.files));
      let hasSucceeded = false;
      const step = requests(
        before.files,
        async (client) => {
          const { file, folder } = onPhone(before);
          const deletesFirst =
            asRclone &&
            method === 'MOVE' &&
            overwrite !== 'F' &&
            file.includes(from) &&
            !folder.includes(to) &&
            source !== target;
          if (deletesFirst) client.userAgent = RCLONE;
          if (browses) for (const path of [source, target]) await browse(client, path);
          if (deletesFirst && (await client.ask('PROPFIND', target, DEPTH_0)).status === 207) {
            if (!(await client.ask('DELETE', target)).ok) return;
          }
          const headers = { Destination: client.urlOf(target), ...(overwrite && { Overwrite: overwrite }) };
          hasSucceeded = (await client.ask(method, source, { headers })).ok;
        },
        (file, after) => {
          if (under(file, from) !== undefined) return method === 'MOVE' ? 'travels' : 'stays';
          if (under(file, to, side) === undefined || overwrite === 'F') return 'stays';
          // After a kill, an old file can stand aside for a folder of its name, and either may be the source.
          const aside = before.files.find((each) => each.role === 'aside' && under(each, read) === '');
          if (after.some((other) => other.contents === aside?.contents && under(other, to, side) === '')) return 'goes';
          const hasArrived = sent.every((each) =>
            after.some((other) => other.contents === each.contents && under(other, to, side) === under(each, read)),
          );
          // An empty folder leaves no file by which to see that it has arrived.
          const isFolderThere = () => world.snapshot().folders.some((each) => each.side === side && each.path === to);
          return hasArrived && (sent.length > 0 || hasSucceeded || isFolderThere()) ? 'goes' : 'travels';
        },
      );
      return { ...step, verifies: method === 'MOVE' };
    },
  );

export const davMove = relocating('MOVE');
export const davCopy = relocating('COPY');

export const davMakeFolder = kind(aim('file', 'folder', 'any'), (where, world, before) =>
  requests(
    before.files,
    (client) => client.ask('MKCOL', world.onDevice(pathOf(where, onPhone(before)))),
    () => 'stays',
  ),
);

/** As `mv` off a drive: the client reads as many bytes as the listing states, and then deletes the file. */
export const davMoveOff = kind(aim('file'), (what, world, before) => {
  const path = pathOf(what, onPhone(before));
  const source = world.onDevice(path);
  return requests(
    before.files,
    async (client) => {
      const listing = await client.ask('PROPFIND', source, DEPTH_0);
      const stated = Number(/getcontentlength>(\d+)</.exec(listing.body.toString())?.[1] ?? Infinity);
      if (listing.status !== 207) return;
      const { ok, body } = stated === 0 ? { ok: true, body: Buffer.alloc(0) } : await client.ask('GET', source);
      if (!ok) return;
      writeFileSync(world.onDisk('local', `moved ${world.newData(12)}`), body.subarray(0, stated));
      await client.ask('DELETE', source);
    },
    (file) => (under(file, path) === '' ? 'travels' : 'stays'),
  );
});
