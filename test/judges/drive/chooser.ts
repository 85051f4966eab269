// Seeded choices of paths, which mostly hit something that exists, or miss it only by case.
import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { seededRandom } from '../../support/files';
import { inOtherCase } from '../../support/phone-profiles';
import type { File, Snapshot } from './places';

export type Side = 'drive' | 'local';

// No file shares a name with a folder.
export const FILE_NAMES = ['a.jpg', 'A.JPG', 'b.jpg', 'IMG_1.JPG', 'note.txt', 'é 1.mp4'];
const FOLDER_NAMES = ['D', 'd', 'Trip', 'D/Sub'];
const SIZES = [20, 20, 300, 300, 9000, 9000, 70_000, 1_200_000];

export class Chooser {
  readonly #random: () => number;
  readonly #tops: Record<Side, string[]>;
  readonly #snapshot: Snapshot;

  /** Each step has its own `key`, so that a replay with other timing strays as little as it can. */
  constructor(key: string, driveTops: string[] = [], snapshot: Snapshot = { files: [], folders: [] }) {
    this.#random = seededRandom(createHash('md5').update(key).digest().readUInt32LE());
    this.#tops = { drive: driveTops, local: ['local'] };
    this.#snapshot = snapshot;
  }

  chance = (share: number) => this.#random() < share;
  oneOf = <Value>(values: readonly Value[]) => values[Math.floor(this.#random() * values.length)];
  size = () => this.oneOf(SIZES);

  /** A file that exists, if there is one. Most goes wrong with one that rclone has yet to send. */
  file(side: Side) {
    const { files } = this.#snapshot;
    const pathsOf = (chosen: File[]) => chosen.map(({ path }) => path);
    const unsent = this.#among(side, pathsOf(files.filter(({ place }) => place === 'unsent')));
    const any = this.#among(side, pathsOf(files)) ?? this.anyFile(side);
    return (this.chance(0.4) && unsent) || any;
  }

  /** A folder that exists, if there is one. */
  folder = (side: Side) => this.#among(side, this.#snapshot.folders) ?? this.anyFolder(side);

  folderOrTop = (side: Side) => (this.chance(0.35) ? this.oneOf(this.#tops[side]) : this.folder(side));
  anyFile = (side: Side): string => `${this.folderOrTop(side)}/${this.oneOf(FILE_NAMES)}`;
  anyFolder = (side: Side) => `${this.oneOf(this.#tops[side])}/${this.oneOf(FOLDER_NAMES)}`;

  /** A name to write to: one that is taken, one that is taken in other case, or any. */
  target(side: Side) {
    if (this.chance(0.4)) return this.file(side);
    return this.chance(0.3) ? respelled(this.file(side)) : this.anyFile(side);
  }

  #among(side: Side, paths: string[]): string | undefined {
    return this.oneOf([...new Set(paths)].filter((path) => path.startsWith(`${side}/`) && !/\/\./.test(path)).sort());
  }
}

export const respelled = (path: string) => posix.join(posix.dirname(path), inOtherCase(posix.basename(path)));
