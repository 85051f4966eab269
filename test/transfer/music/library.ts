// A music library, a folder device, and playlists that lie beside the library.
import { join } from 'node:path';
import { sync, type Faults, type SyncOptions, type TransferSummary } from '../../../src';
import { readTree, writeTree } from '../../support/files';
import { Rig } from '../../support/phone';

type Files = Record<string, string | Uint8Array>;

const below = (folder: string, files: Files) =>
  Object.fromEntries(Object.entries(files).map(([name, data]) => [`${folder}/${name}`, data]));

export class Library extends Rig {
  readonly music = join(this.local, 'Music');

  constructor(tracks: Files, onDevice: Files = {}) {
    super({ 'Music/': '', ...below('Music', onDevice) }, { 'Music/': '', ...below('Music', tracks) });
  }

  /** Saves a playlist or another list, and gives its path. */
  list(contents: string | Uint8Array, name = 'Run.m3u') {
    return join(writeTree(this.local, { [name]: contents }), name);
  }

  sync = (options: SyncOptions, faults: Faults = {}) =>
    this.use(faults, (device) => sync(device, this.music, 'device:/Music', options));

  onPlayer = () => readTree(join(this.phone, 'Music'));
  names = () => Object.keys(this.onPlayer()).sort();

  /** The lines of an M3U file on the device, after its header. */
  linesOf(name = 'Run.m3u') {
    const [header, ...lines] = Buffer.from(this.onPlayer()[name], 'latin1').toString().split('\r\n');
    expect([header, lines.pop()]).toEqual(['#EXTM3U', '']);
    return lines;
  }
}

export const errorsOf = ({ failed }: TransferSummary) => failed.map(({ error }) => error.message);
