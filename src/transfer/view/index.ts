// A local source as the planner is to see it: chosen by playlists, with links followed, and converted.
import type { DeviceTree } from '../../files/device/device-tree';
import { listLocal, type LocalEntry } from '../../files/local/entries';
import { LocalTree } from '../../files/local/local-tree';
import type { Source } from '../../files/tree';
import { listOf } from '../../helpers/group-by';
import type { ObjectInfo } from '../../operations/objects/description';
import type { Listing } from '../../operations/objects/listing';
import type { Job } from '../job/job';
import { ConversionRules } from '../music/conversion-rules';
import { ConvertedEntry, Converter } from '../music/converter';
import { MadeEntry } from '../music/m3u-playlist';
import type { Upload } from '../music/placements';
import { Player } from '../music/player';
import { PlaylistWriter } from '../music/playlist-writer';
import { Selection } from '../music/selection';
import { checkApart } from '../plan/deleting/overlap';
import type { Hooks } from '../plan/hooks';
import type { Sources } from '../plan/sources-and-destination';
import { LinkFollower } from './links';

interface Parts {
  converter: Converter;
  links?: LinkFollower;
  chosen?: { selection: Selection; writer: PlaylistWriter };
}

class SourceView extends LocalTree {
  readonly #parts: Parts;

  constructor(job: Job, parts: Parts) {
    super('.', job.options);
    this.#parts = parts;
  }

  sourcesFor(sources: Sources<LocalEntry>): Sources<LocalEntry> {
    const { chosen } = this.#parts;
    if (!chosen) return { ...sources, entries: this.#show(sources.entries) };
    const { selection, writer } = chosen;
    return { ...sources, entries: [...this.#show(selection.entriesIn(selection.top)), ...writer.playlistEntries] };
  }

  override list(folder: LocalEntry): Promise<Listing<LocalEntry>> {
    const { chosen } = this.#parts;
    const entries = this.#show(chosen?.selection.entriesIn(folder.path) ?? listLocal(folder.path), folder);
    const albums = chosen?.writer.albumEntriesIn(folder, entries) ?? [];
    return Promise.resolve({ entries: [...entries, ...albums], problems: [] });
  }

  override read(file: LocalEntry): Source {
    return file instanceof MadeEntry ? file.data : super.read(file);
  }

  convert<Result>(file: LocalEntry, work: (converted: Source) => Promise<Result>): Promise<Result> {
    return file instanceof ConvertedEntry ? this.#parts.converter.use(file, work) : work(this.read(file));
  }

  hooksFor(upload: Upload): Hooks<LocalEntry, ObjectInfo> {
    const { converter, chosen } = this.#parts;
    return {
      isWrittenLast: (source) => chosen?.writer.owns(source) ?? false,
      notePlace: (folder, file) => chosen?.writer.notePlace(folder, file),
      prepare: ({ folders }) => converter.prepare(folders.flatMap(({ files }) => files.map(({ source }) => source))),
      finish: async (copy) => chosen?.writer.write(upload, copy),
    };
  }

  close(): Promise<void> {
    return this.#parts.converter.close();
  }

  #show(entries: LocalEntry[], folder?: LocalEntry): LocalEntry[] {
    const { links, converter } = this.#parts;
    return entries.map((entry) => converter.entryFor(links?.follow(entry, folder) ?? entry));
  }
}

/** Playlists need `source`, the folder in which their tracks are looked for. The caller must close the view. */
export async function openView(job: Job, device: DeviceTree, source: string | undefined): Promise<SourceView> {
  const { playlist, convert = [], copyLinks } = job.options;
  const player = await Player.of(device.state.channel, job.options);
  const converter = new Converter(job, new ConversionRules(listOf(convert), player));
  // A link into the device's own folder would let a deletion there take the source with it.
  const onLink = ({ path }: LocalEntry): void => checkApart(job, device, path);
  if (playlist === undefined || source === undefined)
    return new SourceView(job, { converter, links: copyLinks ? new LinkFollower(onLink) : undefined });
  const selection = new Selection(job, source, onLink);
  for (const path of listOf(playlist)) await selection.add(path);
  const writer = new PlaylistWriter(selection.playlists, player);
  return new SourceView(job, { converter, chosen: { selection, writer } });
}
