// The part of the source that some playlists name.
import { lstatSync } from 'node:fs';
import { resolve } from 'node:path';
import { LocalEntry, namedLocal } from '../../files/local/entries';
import { isPlaylistName } from '../../files/names/music-names';
import { attempt } from '../../helpers/attempt';
import { compareText } from '../../helpers/text';
import { yieldToEventLoop } from '../../helpers/timing';
import { locally } from '../../host/file-errors';
import { childPath, modifiedTime } from '../../host/files';
import { throwIfAborted, WpdError } from '../../protocol/errors';
import type { Job } from '../job/job';
import { ListDecoder, readLines } from '../lists/list-file';
import { isOtherUrl } from './entry-paths';
import { parsePlaylist, type PlaylistEntry } from './parse-playlist';
import { foldersOf, TrackLocator } from './track-locator';

export interface Playlist {
  /** Absolute. */
  path: string;
  modified: Date;
  /** The entries that were found, in order. `track` is a path in the source. */
  items: { track: string; info: string | undefined }[];
  /** Whether it has no entries at all, found or not. */
  isEmpty: boolean;
}

const PROBLEMS = {
  missing: ['is not in the source', 'Correct the line, or remove it.'],
  outside: ['lies outside the source', 'Sync a folder that holds it, or remove the line.'],
  ambiguous: ['fits several files', 'Spell it as it is on disk.'],
  stream: ['is a stream, which cannot be copied', 'Remove the line.'],
  noTrack: ['is no track', 'Name the tracks themselves.'],
} as const;

/** A link that a playlist names, or leads through, is followed. */
export class Selection {
  readonly playlists: Playlist[] = [];
  readonly #job: Job;
  readonly #locator: TrackLocator;
  /** What is chosen in each folder, by the folder's path and then by name. */
  readonly #contents: Map<string, Map<string, LocalEntry>> = new Map();
  readonly #onLink: (target: LocalEntry) => void;

  /** `onLink` may reject a link that is about to be followed. */
  constructor(job: Job, source: string, onLink: (target: LocalEntry) => void) {
    this.#job = job;
    this.#locator = new TrackLocator(source);
    this.#onLink = onLink;
  }

  get top(): string {
    return this.#locator.top;
  }

  entriesIn(folder: string): LocalEntry[] {
    return [...(this.#contents.get(folder)?.values() ?? [])].sort((a, b) => compareText(a.name, b.name));
  }

  /** An entry that cannot be sent is reported as failed, with its line. */
  async add(path: string): Promise<void> {
    if (this.playlists.some((playlist) => playlist.path === resolve(path))) return;
    const entries = parsePlaylist(path, readLines(path === '-' ? './-' : path));
    if (!entries)
      return this.#job.fail(
        path,
        new WpdError('local', `${path} is empty`, { advice: 'Save it again, or leave it out.' }),
      );
    if (entries.length === 0) this.#job.warn(`${path} names no tracks`);
    const [decoder, folders] = [new ListDecoder(), foldersOf(path)];
    const found: [PlaylistEntry, track: string][] = [];
    const foreignTops = new Set<string>();
    for (const entry of entries) {
      await yieldToEventLoop();
      throwIfAborted(this.#job.options.signal);
      try {
        const location = isOtherUrl(entry.bytes)
          ? ({ problem: 'stream' } as const)
          : await decoder.find(entry.bytes, (text) => this.#locator.locate(text, folders));
        const track = location && 'names' in location ? this.#choose(location.names) : undefined;
        const problem = !location ? 'missing' : 'problem' in location ? location.problem : 'noTrack';
        if (!track) throw decoder.errorAt(path, entry, PROBLEMS[problem][0], PROBLEMS[problem][1]);
        if (location && 'names' in location && location.foreignTop) foreignTops.add(location.foreignTop);
        found.push([entry, track.path]);
      } catch (error) {
        this.#job.fail(path, error);
      }
    }
    for (const top of foreignTops)
      this.#job.warn(`${path} has paths that begin with ${top}, which is taken for the source`);
    // The titles come last, since the paths have shown the charset by then.
    const items = found.map(([{ info }, track]) => ({ track, info: info && decoder.decode(info) }));
    this.playlists.push({ path: resolve(path), modified: timeOf(path), items, isEmpty: entries.length === 0 });
  }

  /** Undefined, and nothing is chosen, unless it is a file. */
  #choose(names: string[]): LocalEntry | undefined {
    const trail: [folder: string, LocalEntry][] = [];
    for (const name of names) {
      const folder = trail.at(-1)?.[1].path ?? this.top;
      trail.push([folder, this.#contents.get(folder)?.get(name) ?? this.#entryAt(folder, name)]);
    }
    const track = trail.at(-1)?.[1];
    if (track?.kind !== 'file' || isPlaylistName(track.name)) return undefined;
    for (const [folder, entry] of trail)
      this.#contents.set(folder, (this.#contents.get(folder) ?? new Map<string, LocalEntry>()).set(entry.name, entry));
    return track;
  }

  /** Its path is the one through the source's own folders, so that each place of a linked folder is its own. */
  #entryAt(folder: string, name: string): LocalEntry {
    const path = childPath(folder, name);
    const stats = locally(`Cannot read ${path}`, () => lstatSync(path));
    if (stats.isFile()) return new LocalEntry(name, path, 'file', { size: stats.size, modified: modifiedTime(stats) });
    if (stats.isDirectory()) return new LocalEntry(name, path, 'folder');
    const target = namedLocal(path);
    this.#onLink(target);
    return new LocalEntry(name, path, target.kind, target);
  }
}

/** A playlist that comes through a pipe has no time of its own. */
function timeOf(path: string): Date {
  return attempt(() => namedLocal(path).modified) ?? new Date();
}
