// Several files or folders as one ZIP, streamed. A page first names them, and then downloads the answer's id.
import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { numberedName, safeName } from '../../files/names/safe-names';
import { fold } from '../../helpers/text';
import { isContainer, type ObjectInfo } from '../../operations/objects/description';
import { hasKind, WpdError } from '../../protocol/errors';
import type { Context } from '../dav/resource';
import type { Drive } from '../device/drive';
import { encodeName, keyOf, type Names } from '../http/address';
import { Refusal } from '../http/refusal';
import { walkFolders } from './folders';
import type { Totals } from './messages';

const MOST_ENTRIES = 100_000;
const MOST_WAITING = 8;

interface Member {
  path: string;
  object: ObjectInfo;
  size: number;
}

export interface Archive {
  name: string;
  drive: Drive;
  members: Member[];
}

/** Names that any system can unpack side by side, and that cannot lead outside their folder. */
class MemberNames {
  readonly #taken: Set<string> = new Set();

  in(folder: string, name: string): string {
    const safe = safeName(name, { windows: true, foldsCase: true });
    for (let number = 1; ; number++) {
      const path = folder + numberedName(safe, number);
      if (this.#taken.size < this.#taken.add(fold(path)).size) return path;
    }
  }
}

/** Refuses a folder that cannot be listed in full, since the ZIP would pass for all of it. */
async function membersOf({ drive, exchange }: Context, paths: Names[]): Promise<Member[]> {
  const [members, names, folders] = [[] as Member[], new MemberNames(), new Map<string, string>()];
  const add = async (folder: string, at: Names, object: ObjectInfo): Promise<void> => {
    if (members.length >= MOST_ENTRIES)
      throw new Refusal(413, `A ZIP holds at most ${MOST_ENTRIES} files and folders.`);
    const path = names.in(folder, at.at(-1) ?? (object.name || 'Device'));
    if (isContainer(object)) folders.set(keyOf(at), `${path}/`);
    members.push({ path, object, size: isContainer(object) ? 0 : (await drive.lengths.of(object)).size });
  };
  for (const path of paths) {
    const { names: top, object } = await drive.find(path);
    if (!object) throw new Refusal(404, `${keyOf(path)} is no longer on the device.`);
    await add('', top, object);
    for await (const { names: at, contents, problem } of isContainer(object)
      ? walkFolders(drive, top, object, exchange.signal)
      : []) {
      if (problem) throw problem;
      for (const [name, inner] of [...(contents?.byName ?? [])])
        await add(folders.get(keyOf(at)) ?? '', [...at, name], inner);
    }
  }
  return members;
}

export async function prepareZip(context: Context, paths: Names[]): Promise<Totals & { id: string }> {
  const { archives, drive } = context;
  const members = await membersOf(context, paths);
  const [first = []] = paths;
  const name = (paths.length === 1 ? first.at(-1) : first.at(-2)) ?? drive.device.info.name;
  const id = randomUUID();
  archives.set(id, { name: `${safeName(name, { windows: true, foldsCase: true })}.zip`, drive, members });
  const [oldest = ''] = archives.keys();
  if (archives.size > MOST_WAITING) archives.delete(oldest);
  const folders = members.filter(({ object }) => isContainer(object)).length;
  return { id, files: members.length - folders, folders, bytes: members.reduce((sum, { size }) => sum + size, 0) };
}

async function* chunksOf(drive: Drive, object: ObjectInfo, signal: AbortSignal): AsyncGenerator<Buffer> {
  const now = await drive
    .tree(signal)
    .lookAgain(object)
    .catch((error: unknown) => {
      throw hasKind(error, 'not-found') ? new WpdError('failed', `${object.path} is no longer on the device`) : error;
    });
  yield* drive.device.createReadStream(now, { signal }) as AsyncIterable<Buffer>;
}

/** A failure cuts the connection short of the stated length, so that the browser does not keep a part as the whole. */
export async function sendZip({ exchange, archives, drive }: Context): Promise<void> {
  const id = exchange.query.get('zip') ?? '';
  const archive = archives.get(id);
  archives.delete(id);
  if (archive?.drive !== drive) throw new Refusal(404, 'This download has expired. Start it again from the page.');
  const { response, signal } = exchange;
  const zip = new (await import('yazl')).default.ZipFile();
  const output = zip.outputStream as Readable;
  let sent = 0;
  zip.on('error', (error: Error) => output.destroy(error));
  for (const { path, object, size } of archive.members) {
    const mtime = object.modified ?? new Date();
    if (isContainer(object)) zip.addEmptyDirectory(path, { mtime });
    else
      // Photos, videos and music are compressed already.
      zip.addReadStreamLazy(path, { mtime, size, compress: false }, (give) => {
        const data = Readable.from(chunksOf(drive, object, signal), { objectMode: false });
        data.on('error', (error) => output.destroy(error));
        give(null, data);
        data.on('data', (chunk: Buffer) => exchange.onBytes?.((sent += chunk.length)));
      });
  }
  const length = await new Promise<number>((resolve) => zip.end(undefined, resolve as () => void));
  response.writeHead(200, {
    'Content-Type': 'application/zip',
    'Content-Disposition': `attachment; filename*=UTF-8''${encodeName(archive.name)}`,
    ...(length >= 0 && { 'Content-Length': length }),
  });
  await pipeline(output, response).finally(() => exchange.abort());
}
