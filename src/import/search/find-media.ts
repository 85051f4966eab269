// Finds the photos and videos on a device, and counts what it leaves.
import type { DeviceTree } from '../../files/device/device-tree';
import { mediaKindOf } from '../../files/names/media-kinds';
import { unfinishedFor } from '../../files/names/temporary-names';
import { groupBy } from '../../helpers/group-by';
import { leadingParts } from '../../helpers/text';
import { isContainer, ROOT, type ObjectInfo } from '../../operations/objects/description';
import { expand, refuseEmptyPath } from '../../operations/objects/expand';
import { Paths } from '../../operations/objects/paths';
import { DepthGuard } from '../../operations/objects/walk';
import { isFatal } from '../../protocol/errors';
import { fileTypeOf } from '../../protocol/formats';
import type { Job } from '../../transfer/job/job';
import { Filter } from '../../transfer/plan/choosing/filter';
import { confirmMove } from '../../transfer/plan/remarks';
import type { LeftFolder } from '../options';
import { inOrderOfDating, joinAcrossCards, shotKeyOf, type MediaFile, type Shot } from '../shots';
import type { FullSearch, LastSearch, Leftovers } from './last-search';

/** At any depth: DCIM, and where cameras keep their video. */
const MEDIA_FOLDER: RegExp = /^(DCIM|AVCHD|M4ROOT|MP_ROOT|XDROOT|SD_VIDEO|PANA_GRP|XFVC|CLIPS\d{3})$/i;
/** At the top of a storage with no DCIM: an iPhone's `202405_a`, a Sony's `2024-05-31`, DCF's `100CANON`. */
const BARE_MEDIA_FOLDER: RegExp = /^(\d{4}-\d\d-\d\d|\d{3}\w{5})$/;
const IPHONE_FOLDER: RegExp = /^(19|20)\d{4}(_[a-z_])?$/i;
const THUMBNAIL_FOLDER: RegExp = /^(THMBNL|AVCHDTN|thumbnails?|thumbs)$/i;
const ALBUM_ART: RegExp = /^(albumart.*|folder)\.(jpe?g|png)$/i;
const ALBUM_ART_BESIDE_MUSIC: RegExp = /^(cover|front|back|album|artwork)\.\w+$/i;
/** These mean something even when their picture has gone, or was imported long ago. */
const LONE_SIDECAR: RegExp = /\.(xmp|aae)$/i;

interface Found {
  shots: Shot[];
  /** The files of the shots from which a filter has left a file out. */
  incomplete: Set<ObjectInfo>;
  /** The number of other files. */
  left: number;
  leftFolders: LeftFolder[];
  /** These are not looked into. */
  hiddenFolders: number;
}

function isMusic({ name }: ObjectInfo): boolean {
  // A WAV file is usually a picture's voice memo.
  return !/\.wav$/i.test(name) && fileTypeOf(name).contentType === 'WPD_CONTENT_TYPE_AUDIO';
}

/** Android's .trashed- and .pending- files are hidden ones too. `files` are those of its folder. */
function isJunk({ name }: ObjectInfo, files: ObjectInfo[]): boolean {
  return name.startsWith('.') || ALBUM_ART.test(name) || (ALBUM_ART_BESIDE_MUSIC.test(name) && files.some(isMusic));
}

class Search {
  readonly shots: Shot[] = [];
  readonly incomplete: Set<ObjectInfo> = new Set();
  /** The folders at which media begin, such as DCIM. */
  readonly mediaFolders: string[] = [];
  /** What is left near the top and among the media, by folder. */
  readonly left: [path: string, Leftovers][] = [];
  /** What is left in the other folders. A quick search takes most of that from the last full one. */
  readonly leftDeeper: Map<string, Leftovers>;
  /** In a quick search, the only folders that are listed below the top two levels, besides those with media. */
  readonly #waysToMedia: Set<string> | undefined;
  readonly #job: Job;
  readonly #tree: DeviceTree;
  readonly #filter: Filter;
  readonly #guard: DepthGuard = new DepthGuard();

  constructor(job: Job, tree: DeviceTree, filter: Filter, last: FullSearch | undefined) {
    this.leftDeeper = new Map(last?.left);
    this.#waysToMedia = last && new Set(last.mediaFolders.flatMap(leadingParts));
    this.#tree = tree;
    this.#job = job;
    this.#filter = filter;
  }

  /** A folder that holds no media, as far as anyone knows, may fail to list without failing the job. */
  async visit(folder: ObjectInfo, holdsMedia: boolean, depth: number): Promise<void> {
    const job = this.#job;
    const matters = holdsMedia || folder.kind !== 'folder';
    job.report('planning', folder.path);
    let entries: ObjectInfo[];
    try {
      this.#guard.enter(folder, depth);
      const listing = await this.#tree.list(folder);
      entries = matters ? job.accept(listing) : listing.entries;
    } catch (error) {
      if (matters || isFatal(error)) job.fail(folder.path, error);
      return;
    }
    // An --exclude that matches what would be left anyway is not mistyped.
    if (job.options.move) for (const entry of entries) this.#passesName(entry);
    const files = entries.filter(({ kind }) => kind === 'file');
    const left: Leftovers = [
      holdsMedia ? this.take(files, false) : files.length,
      holdsMedia || THUMBNAIL_FOLDER.test(folder.name) ? 0 : this.#countPictures(files),
      entries.filter((entry) => isContainer(entry) && entry.name.startsWith('.')).length,
    ];
    if (holdsMedia || depth < 2) this.left.push([folder.path, left]);
    else if (left.some(Boolean)) this.leftDeeper.set(folder.path, left);
    else this.leftDeeper.delete(folder.path);

    const isBare = folder.kind === 'storage' && !entries.some(({ name }) => /^DCIM$/i.test(name));
    for (const inner of entries.filter(isContainer)) {
      const { name } = inner;
      const begins =
        MEDIA_FOLDER.test(name) ||
        (folder.kind === 'storage' && IPHONE_FOLDER.test(name)) ||
        (isBare && BARE_MEDIA_FOLDER.test(name));
      const isSought = holdsMedia || begins || depth === 0 || (this.#waysToMedia?.has(inner.path) ?? true);
      if (name.startsWith('.') || !isSought || !this.passes(inner)) continue;
      if (begins && !holdsMedia) this.mediaFolders.push(inner.path);
      await this.visit(inner, (holdsMedia || begins) && !THUMBNAIL_FOLDER.test(name), depth + 1);
    }
  }

  /** `files` are of one folder. Returns how many of them it leaves. */
  take(files: ObjectInfo[], areNamed: boolean): number {
    const takesAny = areNamed || (this.#job.options.include ?? []).length > 0;
    const filteredOut = new Set<string>();
    const wanted: MediaFile[] = [];
    for (const object of files) {
      const { name } = object;
      const kind = mediaKindOf(name) ?? (takesAny ? 'other' : undefined);
      if (!kind || (!areNamed && isJunk(object, files)) || unfinishedFor(name)) continue;
      if (this.passes(object)) wanted.push({ object, kind });
      else if (kind !== 'other') filteredOut.add(shotKeyOf(name));
    }
    let left = files.length;
    for (const [key, group] of groupBy(wanted, ({ object }) => shotKeyOf(object.name))) {
      const isLone = !takesAny && group.every(({ kind }) => kind === 'sidecar');
      const shot = isLone ? group.filter(({ object }) => LONE_SIDECAR.test(object.name)) : group;
      if (shot.length > 0) this.shots.push(inOrderOfDating(shot));
      if (filteredOut.has(key)) for (const { object } of shot) this.incomplete.add(object);
      left -= shot.length;
    }
    return left;
  }

  passes(object: ObjectInfo): boolean {
    return this.#passesName(object) && this.#filter.takesTime(object);
  }

  #countPictures(files: ObjectInfo[]): number {
    const isPicture = ({ name }: ObjectInfo): boolean => (mediaKindOf(name) ?? 'sidecar') !== 'sidecar';
    return files.filter((file) => isPicture(file) && !isJunk(file, files) && this.passes(file)).length;
  }

  #passesName(object: ObjectInfo): boolean {
    const filter = this.#filter;
    return !filter.hasPatterns || filter.takesName({ base: '/', names: object.path.split('/').slice(1) }, object);
  }
}

function countLeft(folders: [path: string, Leftovers][]): Pick<Found, 'left' | 'leftFolders' | 'hiddenFolders'> {
  const sum = (index: 0 | 2): number => folders.reduce((total, [, left]) => total + left[index], 0);
  const leftFolders = folders.flatMap(([path, [, files]]) => (files > 0 ? { path, files } : []));
  return { left: sum(0), leftFolders: leftFolders.sort((a, b) => b.files - a.files), hiddenFolders: sum(2) };
}

interface SearchOptions {
  /** Folders and files in place of the usual ones. */
  from: readonly string[];
  /** Gets the result of a full search. */
  lastSearch?: LastSearch;
  /** Whether a recent result in `lastSearch` may stand in for a full search. */
  mayBeQuick?: boolean;
}

export async function findMedia(
  job: Job,
  tree: DeviceTree,
  { from, lastSearch, mayBeQuick }: SearchOptions,
): Promise<Found> {
  const paths = new Paths(tree.state.channel, job.options);
  const storages = job.accept(await paths.list(ROOT));
  const filter = await Filter.of(
    job,
    tree,
    storages.map(({ name }) => name),
  );
  const storagePaths = storages.map(({ path }) => path);
  const last = mayBeQuick && from.length === 0 ? lastSearch?.read(storagePaths) : undefined;
  const search = new Search(job, tree, filter, last);
  const named = new Map<string, ObjectInfo>();
  for (const path of from) {
    refuseEmptyPath(path);
    for (const object of (await expand(paths, path)).objects)
      for (const each of object.kind === 'device' ? storages : [object]) named.set(each.id, each);
  }
  const folders = [...named.values()].filter(isContainer);
  const isCovered = ({ path }: ObjectInfo): boolean => folders.some((folder) => path.startsWith(`${folder.path}/`));
  const tops = from.length === 0 ? storages : [...named.values()].filter((object) => !isCovered(object));
  for (const top of tops.filter(isContainer)) if (search.passes(top)) await search.visit(top, from.length > 0, 0);
  for (const files of groupBy(
    tops.filter(({ kind }) => kind === 'file'),
    ({ parentId }) => parentId,
  ).values())
    search.left.push(['', [search.take(files, true), 0, 0]]);
  const { shots, incomplete, mediaFolders, left, leftDeeper } = search;
  if (!last && from.length === 0 && !job.options.dryRun && job.summary.failed.length === 0)
    lastSearch?.write({ time: Date.now(), storages: storagePaths, mediaFolders, left: [...leftDeeper] });
  await confirmMove(job, filter, () => shots.flat().map(({ object }) => object.path));
  return { shots: joinAcrossCards(shots), incomplete, ...countLeft([...left, ...leftDeeper]) };
}
