// Camcorders record the date in the video stream itself: AVCHD in each group of H.264 pictures, and DV in each frame.
import { addToGroup } from '../../../helpers/group-by';
import { MINUTE_MS } from '../../../helpers/wall-clock';
import type { Findings } from '../capture';
import type { FileWindow } from '../file-window';
import { fromBcd, wallFromFields } from '../metadata/date-text';

const SEARCHED_BYTES: number = 1 << 20;
const PACKET_BYTES = 188;
const SYNC_BYTE = 0x47;
/** The id of the H.264 user data that holds a camcorder's fields, and its name, `MDPM`. */
const FIELDS_MARK: Buffer = Buffer.from('17ee8c60f84d11d98cd60800200c9a664d44504d', 'hex');
const [YEAR_FIELD, DAY_FIELD] = [0x18, 0x19];
const SONY_MODEL_FIELDS: number[] = [0xe4, 0xe5, 0xe6];
const DV_BLOCK_BYTES = 80;
const [DV_DATE, DV_TIME] = [0x62, 0x63];

/** Each stream's data, without the packets' headers that interrupt it. AVCHD puts four more bytes before each packet. */
function streamsIn(file: FileWindow): Buffer[] {
  const bytes = file.read(0, SEARCHED_BYTES);
  const prefix = bytes[4] === SYNC_BYTE && bytes[8 + PACKET_BYTES] === SYNC_BYTE ? 4 : 0;
  const streams = new Map<number, Buffer[]>();
  for (let at = prefix; at + PACKET_BYTES <= bytes.length; at += prefix + PACKET_BYTES) {
    const id = bytes.readUInt16BE(at + 1) & 0x1fff;
    const padding = bytes.readUInt8(at + 3) & 0x20 ? 1 + bytes.readUInt8(at + 4) : 0;
    addToGroup(streams, id, bytes.subarray(at + 4 + padding, at + PACKET_BYTES));
  }
  return [...streams.values()].map((parts) => Buffer.concat(parts));
}

/** After a count, each field has a number and four bytes. */
function camcorderFields(stream: Buffer): Map<number, Buffer> {
  const start = stream.indexOf(FIELDS_MARK) + FIELDS_MARK.length;
  // H.264 inserts a 3 after two zero bytes.
  const bytes = Buffer.from(stream.toString('latin1', start, start + 2048).replaceAll('\0\0\x03', '\0\0'), 'latin1');
  const fields = new Map<number, Buffer>();
  for (let at = 1; at + 5 <= bytes.length && at < 5 * bytes.readUInt8(0); at += 5)
    fields.set(bytes.readUInt8(at), bytes.subarray(at + 1, at + 5));
  return fields;
}

export function readTransportStream(file: FileWindow): Findings {
  const stream = streamsIn(file).find((each) => each.includes(FIELDS_MARK));
  if (!stream) return {};
  const fields = camcorderFields(stream);
  const [zoneByte = 0xff, ...digits] = [YEAR_FIELD, DAY_FIELD].flatMap((id) => [...(fields.get(id) ?? [])]);
  const [century = NaN, year = NaN, ...rest] = digits.map(fromBcd);
  const time = wallFromFields([100 * century + year, ...rest]);
  // The zone has a sign and half hours, but cameras differ on whether it includes summer time, which bit 0x40 flags.
  const zone = zoneByte & 0xc0 ? undefined : (zoneByte & 0x20 ? -30 : 30) * (zoneByte & 0x1f) * MINUTE_MS;
  const model = SONY_MODEL_FIELDS.map((id) => fields.get(id)?.toString('latin1') ?? '').join('');
  return { taken: time && { wall: time.wall, zone }, model: /^[ -~]+/.exec(model)?.[0].trim() };
}

/** The three blocks after a frame's header and subcodes hold 15 packs of five bytes each. */
export function readDv(file: FileWindow): Findings {
  const packs = new Map<number, FileWindow>();
  for (let block = 3; block < 6; block++)
    for (let at = block * DV_BLOCK_BYTES + 3; at + 5 < (block + 1) * DV_BLOCK_BYTES; at += 5)
      packs.set(file.uint(at, 1), file.part(at, 5));
  const digits = (pack: number, at: number, mask: number): number =>
    fromBcd((packs.get(pack)?.uint(at, 1) ?? 0xff) & mask);
  const year = digits(DV_DATE, 4, 0xff);
  const day = [year + (year < 90 ? 2000 : 1900), digits(DV_DATE, 3, 0x1f), digits(DV_DATE, 2, 0x3f)];
  return {
    taken: wallFromFields([...day, digits(DV_TIME, 4, 0x3f), digits(DV_TIME, 3, 0x7f), digits(DV_TIME, 2, 0x7f)]),
  };
}
