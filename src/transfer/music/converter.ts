// The conversions of one job.
import { LocalEntry } from '../../files/local/entries';
import type { Encoding } from '../../files/music/codecs';
import { ConversionQueue } from '../../files/music/conversion-queue';
import { convertTrack } from '../../files/music/convert-track';
import { Ffmpeg } from '../../files/music/ffmpeg';
import { readTrackFacts } from '../../files/music/track-facts';
import type { Source } from '../../files/tree';
import { throwIfAborted } from '../../protocol/errors';
import { splitExtension } from '../../protocol/formats';
import type { Job } from '../job/job';
import type { ConversionRules } from './conversion-rules';

/** The tags and the container take about this much, and this share of the audio. */
const OVERHEAD = { bytes: 2048, share: 0.02 } as const;

/** Until its length has been read, its size is the original's. */
export class ConvertedEntry extends LocalEntry {
  readonly encoding: Encoding;
  readonly #original: LocalEntry;
  #estimate: number | undefined;

  constructor(original: LocalEntry, encoding: Encoding) {
    super(original.name, original.path, 'file', original);
    this.encoding = encoding;
    this.#original = original;
  }

  get conversion(): { name: string; recipe: string } {
    const { codec, bitRate } = this.encoding;
    const original = this.#original;
    return {
      name: `${splitExtension(this.name)[0]}.${codec.extension}`,
      // The size costs a system call, which can fail, so it is read only if the recipe is.
      get recipe() {
        return `${codec.extension} ${bitRate}k ${original.size}`;
      },
    };
  }

  override get size(): number {
    return this.#estimate ?? super.size;
  }

  async estimateSize(): Promise<void> {
    const { seconds, cover } = await readTrackFacts(this.path, { duration: true });
    if (!seconds) return;
    const audio = (seconds * this.encoding.bitRate * 1000) / 8;
    // In a comment, the picture is in Base64.
    const picture = (cover?.bytes.length ?? 0) * (this.encoding.codec.hasCoverInComment ? 4 / 3 : 1);
    this.#estimate = Math.ceil(audio * (1 + OVERHEAD.share) + picture + OVERHEAD.bytes);
  }
}

export class Converter {
  readonly #job: Job;
  readonly #rules: ConversionRules;
  readonly #queue: ConversionQueue<ConvertedEntry>;
  #ffmpeg: Promise<Ffmpeg> | undefined;

  constructor(job: Job, rules: ConversionRules) {
    this.#job = job;
    this.#rules = rules;
    this.#queue = new ConversionQueue({
      signal: job.options.signal,
      convert: async (track, output, signal) => {
        const warning = await convertTrack(await this.#findFfmpeg([track]), track, output, signal);
        if (warning) job.warn(warning);
      },
    });
  }

  /** The entry itself, unless a rule converts it. */
  entryFor(entry: LocalEntry): LocalEntry {
    const encoding = entry.kind === 'file' ? this.#rules.encodingFor(entry.name) : undefined;
    return encoding ? new ConvertedEntry(entry, encoding) : entry;
  }

  /** `sources` are all that the job will copy, in order. Rejects if they need an ffmpeg that is not there. */
  async prepare(sources: LocalEntry[]): Promise<void> {
    for (const extension of this.#rules.idleExtensions())
      this.#job.warn(`No file to convert ends in .${extension}, which is no known kind of audio`);
    const tracks = sources.filter((source) => source instanceof ConvertedEntry);
    if (tracks.length === 0) return;
    this.#ffmpeg = undefined;
    await this.#findFfmpeg(tracks);
    const { progress, options } = this.#job;
    for (const track of tracks) {
      throwIfAborted(options.signal);
      this.#job.report('planning', track.path);
      progress.bytesTotal -= track.size;
      await track.estimateSize();
      progress.bytesTotal += track.size;
    }
    this.#queue.expect(tracks);
  }

  use<Result>(track: ConvertedEntry, work: (converted: Source) => Promise<Result>): Promise<Result> {
    return this.#queue.use(track, work);
  }

  close(): Promise<void> {
    return this.#queue.close();
  }

  #findFfmpeg(tracks: ConvertedEntry[]): Promise<Ffmpeg> {
    const encoders = new Set(tracks.map(({ encoding }) => encoding.codec.encoder));
    return (this.#ffmpeg ??= Ffmpeg.with([...encoders], this.#job.options.signal));
  }
}
