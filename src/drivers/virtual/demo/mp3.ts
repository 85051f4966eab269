/** MPEG-1 layer III at 32 kbit/s, 48 kHz and one channel: 96 bytes hold 24 ms. */
const SILENT_FRAME: Buffer = Buffer.concat([Buffer.from([0xff, 0xfb, 0x14, 0xc0]), Buffer.alloc(92)]);
const FRAME_MS = 24;

function textFrame(id: string, text: string): Buffer {
  const header = Buffer.alloc(11);
  header.write(id);
  header.writeUInt32BE(text.length + 1, 4);
  return Buffer.concat([header, Buffer.from(text, 'latin1')]);
}

/** A valid MP3 of silence. `tags` are ID3v2.3 text frames, such as TIT2 for the title. */
export function silentMp3(milliseconds: number, tags: Record<string, string>): Buffer {
  const frames = Buffer.concat(Object.entries(tags).map(([id, text]) => textFrame(id, text)));
  const header = Buffer.from([...Buffer.from('ID3'), 3, 0, 0, 0, 0, frames.length >> 7, frames.length & 127]);
  return Buffer.concat([header, frames, ...new Array<Buffer>(Math.round(milliseconds / FRAME_MS)).fill(SILENT_FRAME)]);
}
