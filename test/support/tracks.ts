// Small tracks with tags and covers, made without ffmpeg.
import { silentMp3 } from '../../src/drivers/virtual/demo/mp3';

const u16 = (value: number) => [value >> 8, value & 255];
const u32 = (value: number) => [...u16(value >>> 16), ...u16(value & 0xffff)];

/** It has a JPEG's header, which is all that wpd reads of it. */
export const jpeg = (side: number, bytes = 300) =>
  Buffer.concat([Buffer.of(0xff, 0xd8, 0xff, 0xc0, 0, 11, 8, ...u16(side), ...u16(side), 1, 1, 0x11, 0)], bytes);

export const COVER = jpeg(150);

function frame(id: string, body: Buffer) {
  return Buffer.concat([Buffer.from(id), Buffer.of(...u32(body.length), 0, 0), body]);
}

/** `tags` are ID3v2.3 text frames, such as TALB for the album. */
export function mp3(tags: Record<string, string>, cover?: Buffer) {
  const frames = Buffer.concat([
    ...Object.entries(tags).map(([id, text]) => frame(id, Buffer.from(`\0${text}`, 'latin1'))),
    ...(cover ? [frame('APIC', Buffer.concat([Buffer.from('\0image/jpeg\0\x03\0'), cover]))] : []),
  ]);
  const size = [21, 14, 7, 0].map((shift) => (frames.length >> shift) & 127);
  return Buffer.concat([Buffer.from('ID3'), Buffer.of(3, 0, 0, ...size), frames, silentMp3(240, {}).subarray(10)]);
}

/** Silence, in 8 bits at 8 kHz. */
export function wav(seconds: number) {
  const little = (value: number) => Buffer.from(u32(value).reverse());
  const data = Buffer.alloc(8000 * seconds, 128);
  const format = [little(16), Buffer.of(1, 0, 1, 0), little(8000), little(8000), Buffer.of(1, 0, 8, 0)];
  const body = Buffer.concat([Buffer.from('WAVEfmt '), ...format, Buffer.from('data'), little(data.length), data]);
  return Buffer.concat([Buffer.from('RIFF'), little(body.length), body]);
}
