// What audio can be converted to.

export interface Codec {
  extension: string;
  /** As ffmpeg calls it. */
  encoder: string;
  /** In kbit/s. */
  bitRates: { usual: number; least: number; most: number };
  /** ffmpeg's options for the container. */
  output: string[];
  /** ffmpeg cannot put a picture into Ogg, where it belongs in a comment. */
  hasCoverInComment?: boolean;
}

export const CODECS = {
  mp3: {
    extension: 'mp3',
    encoder: 'libmp3lame',
    bitRates: { usual: 192, least: 32, most: 320 },
    // Many players and car radios cannot read ID3v2.4, which ffmpeg writes unless told otherwise.
    output: ['-id3v2_version', '3', '-f', 'mp3'],
  },
  aac: {
    extension: 'm4a',
    encoder: 'aac',
    bitRates: { usual: 192, least: 32, most: 320 },
    output: ['-movflags', '+faststart', '-f', 'ipod'],
  },
  opus: {
    extension: 'opus',
    encoder: 'libopus',
    // The encoder refuses more than this for one channel.
    bitRates: { usual: 128, least: 8, most: 256 },
    output: ['-f', 'opus'],
    hasCoverInComment: true,
  },
} as const satisfies Record<string, Codec>;

/** How one file is converted. */
export interface Encoding {
  codec: Codec;
  /** In kbit/s. */
  bitRate: number;
}
