// Cover pictures: their kind and size, and a small copy for players that take no large one.
import { readFileSync } from 'node:fs';
import { attempt } from '../../helpers/attempt';
import { unlessRefused } from '../../protocol/errors';
import { listLocal } from '../local/entries';

export interface Picture {
  kind: 'jpeg' | 'png';
  bytes: Buffer;
  width: number;
  height: number;
}

/** In pixels. Sony's Walkmans take no more. */
const SMALL_SIDE = 200;
const LARGEST_COVER_FILE: number = 16 << 20;
const COVER_NAME: RegExp = /^(cover|folder|front|album)\.(jpe?g|png)$/i;
const JPEG_FRAME_MARKERS: number[] = [0xc0, 0xc1, 0xc2];

function jpegIn(bytes: Buffer): Picture | undefined {
  for (let at = 2; bytes[at] === 0xff; at += bytes[at + 1] === 0xff ? 1 : 2 + bytes.readUInt16BE(at + 2)) {
    if (JPEG_FRAME_MARKERS.includes(bytes.readUInt8(at + 1)))
      return { kind: 'jpeg', bytes, width: bytes.readUInt16BE(at + 7), height: bytes.readUInt16BE(at + 5) };
  }
  return undefined;
}

/** Undefined for anything but a JPEG or PNG. */
export function pictureOf(data: Uint8Array): Picture | undefined {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  return attempt(() => {
    if (bytes.readUInt16BE(0) === 0xffd8) return jpegIn(bytes);
    if (bytes.toString('latin1', 1, 4) !== 'PNG') return undefined;
    return { kind: 'png', bytes, width: bytes.readUInt32BE(16), height: bytes.readUInt32BE(20) } as const;
  });
}

/** A file such as `cover.jpg` or `Folder.jpg`. */
export function coverInFolder(folder: string): Picture | undefined {
  return attempt(() => {
    const file = listLocal(folder).find(({ kind, name }) => kind === 'file' && COVER_NAME.test(name));
    return file && file.size <= LARGEST_COVER_FILE ? pictureOf(readFileSync(file.path)) : undefined;
  });
}

/** A small baseline JPEG. Undefined without ffmpeg, or if that cannot read the picture. */
export async function shrink({ bytes }: Picture, signal: AbortSignal | undefined): Promise<Picture | undefined> {
  const ffmpeg = (await import('./ffmpeg')).Ffmpeg.find();
  const scale = `scale='min(${SMALL_SIDE},iw)':'min(${SMALL_SIDE},ih)':force_original_aspect_ratio=decrease`;
  const input = ['-f', 'image2pipe', '-i', 'pipe:0'];
  const output = ['-frames:v', '1', '-vf', scale, '-pix_fmt', 'yuvj420p', '-q:v', '4', '-f', 'mjpeg', 'pipe:1'];
  const outcome = ffmpeg && (await unlessRefused(ffmpeg.run([...input, ...output], signal, bytes)));
  return outcome && pictureOf(outcome.output);
}
