// Finds the photos and videos on a device, and counts what it leaves.
import type { DeviceTree } from '../files/device/device-tree';
import { mediaKindOf } from '../files/names/media-kinds';
import { unfinishedFor } from '../files/names/temporary-names';
import { groupBy } from '../helpers/group-by';
import { isContainer, ROOT, type ObjectInfo } from '../operations/objects/description';
import { expand, refuseEmptyPath } from '../operations/objects/expand';
import { Paths } from '../operations/objects/paths';
import { DepthGuard } from '../operations/objects/walk';
import { isFatal } from '../protocol/errors';
import { fileTypeOf } from '../protocol/formats';
import type { Job } from '../transfer/job/job';
import { Filter } from '../transfer/plan/filter';
import { confirmMove } from '../transfer/plan/remarks';
import { inOrderOfDating, joinAcrossCards, shotKeyOf, type MediaFile, type Shot } from './shots';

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
  /** The number of other files. */
  left: number;
  /** These are not looked into. */
  hiddenFolders: number;
}

function isMusic({ name }: ObjectInfo): boolean {
  // A WAV file is usually a picture's voice memo.
  return !/\.wav$/i.test(name) && fileTypeOf(name).contentType === 'WPD_CONTENT_TYPE_AUDIO';
}

class Search {
  readonly found: Found = { shots: [], left: 0, hiddenFolders: 0 };
  readonly #job: Job;
  readonly #tree: DeviceTree;
  readonly #filter: Filter;
  readonly #guard: DepthGuard = new DepthGuard();

  constructor(job: Job, tree: DeviceTree, filter: Filter) {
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
    if (holdsMedia) this.take(files, false);
    else this.found.left += files.length;

    const isBare = folder.kind === 'storage' && !entries.some(({ name }) => /^DCIM$/i.test(name));
    for (const inner of entries.filter(isContainer)) {
      const { name } = inner;
      const begins =
        MEDIA_FOLDER.test(name) ||
        (folder.kind === 'storage' && IPHONE_FOLDER.test(name)) ||
        (isBare && BARE_MEDIA_FOLDER.test(name));
      if (name.startsWith('.')) this.found.hiddenFolders++;
      else if (this.passes(inner))
        await this.visit(inner, (holdsMedia || begins) && !THUMBNAIL_FOLDER.test(name), depth + 1);
    }
  }

  /** `files` are of one folder. */
  take(files: ObjectInfo[], areNamed: boolean): void {
    const takesAny = areNamed || (this.#job.options.include ?? []).length > 0;
    const hasMusic = (): boolean => files.some(isMusic);
    const wanted: MediaFile[] = [];
    for (const object of files) {
      const { name } = object;
      const kind = mediaKindOf(name) ?? (takesAny ? 'other' : undefined);
      // Android's .trashed- and .pending- files are hidden ones too.
      const isJunk = name.startsWith('.') || ALBUM_ART.test(name) || (ALBUM_ART_BESIDE_MUSIC.test(name) && hasMusic());
      if (kind && (areNamed || !isJunk) && !unfinishedFor(name) && this.passes(object)) wanted.push({ object, kind });
    }
    this.found.left += files.length;
    for (const group of groupBy(wanted, ({ object }) => shotKeyOf(object.name)).values()) {
      const isLone = !takesAny && group.every(({ kind }) => kind === 'sidecar');
      const shot = isLone ? group.filter(({ object }) => LONE_SIDECAR.test(object.name)) : group;
      if (shot.length > 0) this.found.shots.push(inOrderOfDating(shot));
      this.found.left -= shot.length;
    }
  }

  passes(object: ObjectInfo): boolean {
    return this.#passesName(object) && this.#filter.takesTime(object);
  }

  #passesName(object: ObjectInfo): boolean {
    const filter = this.#filter;
    return !filter.hasPatterns || filter.takesName({ base: '/', names: object.path.split('/').slice(1) }, object);
  }
}

/** `from` names folders and files in place of the usual ones. */
export async function findMedia(job: Job, tree: DeviceTree, from: readonly string[]): Promise<Found> {
  const paths = new Paths(tree.state.channel, job.options);
  const storages = job.accept(await paths.list(ROOT));
  const filter = await Filter.of(
    job,
    tree,
    storages.map(({ name }) => name),
  );
  const search = new Search(job, tree, filter);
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
    search.take(files, true);
  await confirmMove(job, filter, () => search.found.shots.flat().map(({ object }) => object.path));
  return { ...search.found, shots: joinAcrossCards(search.found.shots) };
}
