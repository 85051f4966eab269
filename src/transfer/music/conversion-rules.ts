// Which files are converted, and to what.
import { CODECS, type Codec, type Encoding } from '../../files/music/codecs';
import { extensionOf, isAudioName } from '../../files/names/music-names';
import { phrase } from '../../helpers/phrases';
import { WpdError } from '../../protocol/errors';
import type { Player } from './player';

const AUTO = 'auto';
const RULE: RegExp = /^([^=]+)(?:=\.?([a-z\d]+)(?:[:@](\d+) ?(k|kbps|kbit\/s)?)?)?$/;
/** Audible's books are encrypted, so ffmpeg cannot read them. */
const NEVER_UNASKED: string[] = ['aa', 'aax'];
const BY_NAME: Map<string, Codec> = new Map([...Object.entries(CODECS), ['m4a', CODECS.aac]]);

const usual = (codec: Codec): Encoding => ({ codec, bitRate: codec.bitRates.usual });

/** `auto` alone has no encoding yet. */
function parseRule(text: string): [extensions: string[], Encoding | undefined] {
  const refuse = (advice: string): WpdError => new WpdError('usage', phrase('badConvert', text), { advice });
  const [, from = '', to, digits, unit] =
    RULE.exec(
      text
        .toLowerCase()
        .replace(/\s*([=:@,])\s*/g, '$1')
        .trim(),
    ) ?? [];
  const extensions = from.split(',').map((extension) => extension.replace(/^\*?\./, ''));
  if (from === AUTO && to === undefined) return [extensions, undefined];
  if (to === undefined || !extensions.every((extension) => /^[a-z\d]+$/.test(extension)))
    throw refuse('Give a rule such as flac=mp3, wav=aac:256k or auto.');
  const codec = BY_NAME.get(to);
  if (!codec) throw refuse('Convert to mp3, aac or opus.');
  if (digits === undefined) return [extensions, usual(codec)];
  const { least, most } = codec.bitRates;
  const bitRate = !unit && digits.length > 4 ? Number(digits) / 1000 : Number(digits);
  if (Number.isInteger(bitRate) && bitRate >= least && bitRate <= most) return [extensions, { codec, bitRate }];
  throw refuse(`Give a bit rate from ${least}k to ${most}k.`);
}

function firstPlayable(player: Player): Encoding {
  const codec = Object.values(CODECS).find(({ extension }) => player.plays(`a.${extension}`));
  if (codec) return usual(codec);
  throw new WpdError('unsupported', 'The device does not list MP3, AAC or Opus among the formats that it plays', {
    advice: 'Name the conversion, as in flac=mp3.',
  });
}

/** A rule for an extension wins over `auto`, and a later rule over an earlier one. */
export class ConversionRules {
  readonly #byExtension: Map<string, Encoding> = new Map();
  readonly #used: Set<string> = new Set();
  readonly #player: Player;

  constructor(rules: readonly string[], player: Player) {
    this.#player = player;
    for (const [extensions, encoding] of rules.map(parseRule))
      for (const extension of extensions) this.#byExtension.set(extension, encoding ?? firstPlayable(player));
  }

  /** Undefined for a file that goes as it is. */
  encodingFor(name: string): Encoding | undefined {
    // macOS leaves such a file beside each track on a foreign disk. It holds no audio.
    if (name.startsWith('._')) return undefined;
    const extension = extensionOf(name);
    const named = extension === AUTO ? undefined : this.#byExtension.get(extension);
    if (named) this.#used.add(extension);
    if (named || !isAudioName(name) || NEVER_UNASKED.includes(extension)) return named;
    return this.#player.plays(name) ? undefined : this.#byExtension.get(AUTO);
  }

  /** The extensions that are likely to be mistyped: they are no audio's, and no file has had them so far. */
  idleExtensions(): string[] {
    return [...this.#byExtension.keys()].filter(
      (extension) => extension !== AUTO && !this.#used.has(extension) && !isAudioName(`a.${extension}`),
    );
  }
}
