// Converts one track, with its tags and cover.
import { rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { toFileTime } from '../../host/files';
import { isFatal, WpdError } from '../../protocol/errors';
import { extensionOf } from '../names/music-names';
import type { Encoding } from './codecs';
import { fileArgument, inputArguments, type Ffmpeg } from './ffmpeg';
import type { Picture } from './pictures';
import { readTrackFacts } from './track-facts';

interface Track {
  name: string;
  path: string;
  modified: Date;
  encoding: Encoding;
}

/** These keep their tags with the audio stream, where all others keep them with the file. */
const OGG_EXTENSIONS: string[] = ['ogg', 'oga', 'opus', 'spx'];
/** Players refuse high sample rates and surround sound. */
const PLAYABLE_AUDIO = 'aformat=sample_rates=44100|48000:channel_layouts=mono|stereo';
/** All video streams, less those that are no attached pictures. */
const COPY_PICTURES: string[] = ['-map', '0:v?', '-map', '-0:V?', '-c:v', 'copy'];
const FRONT_COVER = 3;
const COLOUR_BITS = 24;

/** A FLAC picture block in a comment, as a file of ffmpeg's metadata. It is too long for a command line. */
function coverComment({ kind, bytes, width, height }: Picture): string {
  const numbers = (...values: number[]): Buffer => Buffer.from(Uint32Array.from(values).buffer).swap32();
  const type = Buffer.from(`image/${kind}`);
  const sizes = numbers(0, width, height, COLOUR_BITS, 0, bytes.length);
  const block = Buffer.concat([numbers(FRONT_COVER, type.length), type, sizes, bytes]);
  return `;FFMETADATA1\nMETADATA_BLOCK_PICTURE=${block.toString('base64').replaceAll('=', '\\=')}\n`;
}

/** `cover` holds any second input, and the options that bring the cover along. */
function argumentsFor({ name, path, encoding: { codec, bitRate } }: Track, cover: string[], output: string): string[] {
  return [
    ...inputArguments(path),
    ...cover,
    ...['-map', '0:a:0', '-map_metadata', OGG_EXTENSIONS.includes(extensionOf(name)) ? '0:s:a:0' : '0'],
    ...['-af', PLAYABLE_AUDIO, '-c:a', codec.encoder, '-b:a', `${bitRate}k`],
    // The same source then gives the same bytes, which a comparison by checksum needs.
    ...['-fflags', '+bitexact', ...codec.output, '-y', fileArgument(output)],
  ];
}

async function coverArguments({ path, encoding }: Track, commentFile: string): Promise<string[]> {
  if (!encoding.codec.hasCoverInComment) return COPY_PICTURES;
  const { cover } = await readTrackFacts(path, { duration: false });
  if (!cover) return [];
  writeFileSync(commentFile, coverComment(cover));
  return ['-f', 'ffmetadata', ...inputArguments(commentFile), '-map_metadata', '1'];
}

/** Writes `output` with the track's time. Gives what the user should know of the result, if anything. */
export async function convertTrack(
  ffmpeg: Ffmpeg,
  track: Track,
  output: string,
  signal: AbortSignal,
): Promise<string | undefined> {
  const commentFile = `${output}.txt`;
  let warning: string | undefined;
  try {
    const cover = await coverArguments(track, commentFile);
    const { complaint } = await ffmpeg.run(argumentsFor(track, cover, output), signal);
    warning = complaint && `${track.path} may be damaged. ffmpeg converted it, but said: ${complaint}`;
  } catch (error) {
    if (isFatal(error)) throw error;
    // A picture that the new container cannot hold must not cost the track.
    await ffmpeg.run(argumentsFor(track, [], output), signal);
    warning = `${track.path} is converted without its cover, which ffmpeg could not copy`;
  } finally {
    rmSync(commentFile, { force: true });
  }
  if (!statSync(output, { throwIfNoEntry: false })?.size) throw new WpdError('local', 'ffmpeg wrote nothing');
  utimesSync(output, new Date(), toFileTime(track.modified));
  return warning;
}
