// Writes the playlists and albums of a job, once it is known where their tracks are.
import { basename } from 'node:path';
import { LocalEntry } from '../../files/local/entries';
import { ABSTRACT_PLAYLIST_EXTENSION, ALBUM_EXTENSION, extensionOf, isAudioName } from '../../files/names/music-names';
import { addToGroup } from '../../helpers/group-by';
import { count } from '../../helpers/text';
import { childPath } from '../../host/files';
import { isContainer, type ObjectInfo } from '../../operations/objects/description';
import { explain, isFatal, throwIfAborted } from '../../protocol/errors';
import { splitExtension } from '../../protocol/formats';
import type { CopyFile } from '../plan/hooks';
import { inTheWay } from '../plan/plan-file';
import { writeAbstractPlaylist } from './abstract-playlist';
import { writeAlbum } from './album';
import { m3uOf, stepFor } from './m3u-playlist';
import { findArrivals, type Arrival, type Folder, type Placed, type Upload } from './placements';
import type { Player } from './player';
import type { Playlist } from './selection';

type Copy = CopyFile<LocalEntry, ObjectInfo>;

/** Its entries stand among the source's, so that the planner gives them names and does not delete them. */
export class PlaylistWriter {
  readonly #player: Player;
  readonly #playlists: Map<LocalEntry, Playlist>;
  readonly #albums: Set<LocalEntry> = new Set();
  readonly #tracks: Map<Folder, Placed[]> = new Map();
  readonly #own: [Folder, Placed][] = [];

  constructor(playlists: Playlist[], player: Player) {
    this.#player = player;
    const entryOf = (playlist: Playlist): [LocalEntry, Playlist] => {
      const { path, modified } = playlist;
      const m3u = extensionOf(path) === 'm3u8' ? '.m3u8' : '.m3u';
      const name = splitExtension(basename(path))[0] + (player.abstractPlaylist ? ABSTRACT_PLAYLIST_EXTENSION : m3u);
      return [new LocalEntry(name, path, 'file', { size: 0, modified }), playlist];
    };
    this.#playlists = new Map(playlists.map(entryOf));
  }

  /** They go at the top, where no path needs `..`, which some players do not follow. */
  get playlistEntries(): LocalEntry[] {
    return [...this.#playlists.keys()];
  }

  albumEntriesIn(folder: LocalEntry, contents: LocalEntry[]): LocalEntry[] {
    if (!this.#player.takesAlbums || !contents.some(({ kind, name }) => kind === 'file' && isAudioName(name)))
      return [];
    const name = folder.name + ALBUM_EXTENSION;
    const album = new LocalEntry(name, childPath(folder.path, name), 'file', { size: 0, modified: new Date(0) });
    this.#albums.add(album);
    return [album];
  }

  owns(entry: LocalEntry): boolean {
    return this.#playlists.has(entry) || this.#albums.has(entry);
  }

  notePlace(folder: Folder, file: Placed): void {
    if (this.owns(file.source)) this.#own.push([folder, file]);
    else addToGroup(this.#tracks, folder, file);
  }

  async write(upload: Upload, copy: Copy): Promise<void> {
    const { job } = upload;
    const arrivals = await findArrivals(upload, this.#tracks);
    const coverErrors: string[] = [];
    for (const [folder, file] of this.#own) {
      const { path } = file.source;
      const playlist = this.#playlists.get(file.source);
      throwIfAborted(job.options.signal);
      job.report('copying', path);
      try {
        if (playlist) await this.#writePlaylist(upload, copy, [folder, file], playlist, arrivals);
        else if (!job.options.dryRun) await writeAlbum(upload.device, [folder, file], this.#audioIn(folder, arrivals));
      } catch (error) {
        if (playlist || isFatal(error)) job.fail(path, explain(error, `Cannot copy ${path}`));
        else coverErrors.push(explain(error, `${folder.path} has no cover on the device`).message);
      }
    }
    const [first, ...others] = coverErrors;
    if (first) job.warn(others.length > 0 ? `${first}. That holds for ${count(others.length, 'more album')}` : first);
  }

  #audioIn(folder: Folder, arrivals: Map<string, Arrival>): Arrival[] {
    const files = this.#tracks.get(folder) ?? [];
    return files.flatMap(({ source }) => (isAudioName(source.name) && arrivals.get(source.path)) || []);
  }

  async #writePlaylist(
    upload: Upload,
    copy: Copy,
    [folder, file]: [Folder, Placed],
    playlist: Playlist,
    arrivals: Map<string, Arrival>,
  ): Promise<void> {
    const { job } = upload;
    const { source, existing } = file;
    const items = playlist.items.flatMap(({ track, info }) => {
      const arrival = arrivals.get(track);
      return arrival ? { arrival, info } : [];
    });
    // With the library's disk unmounted, every playlist on the device would be emptied.
    if (items.length === 0 && !playlist.isEmpty)
      return job.warn(`${source.path} is not sent, as none of its tracks is`);
    if (!folder.target && !job.options.dryRun)
      return job.warn(`${source.path} is not sent, as ${folder.path} is not made`);
    if (existing && job.options.ignoreExisting)
      return void job.summary.skipped.push({ path: source.path, reason: 'exists' });
    if (existing && isContainer(existing)) throw inTheWay(existing.path, 'is a folder');

    const format = this.#player.abstractPlaylist;
    const tracks = items.map(({ arrival }) => arrival);
    if (format) return writeAbstractPlaylist(job, upload.device, [folder, file], format, tracks);
    const step = await stepFor(upload, folder, file, m3uOf(folder, items));
    if (!step) return;
    job.progress.filesTotal++;
    job.progress.bytesTotal += step.source.size;
    await copy(folder, step);
  }
}
