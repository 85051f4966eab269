// Nikon and Olympus keep their RAW files' small previews in the maker note, each in a layout of its own.
import type { Span } from './photo';
import { Directory, type Tiff } from './tiff-directory';

const NIKON = { headerBytes: 10, previewDirectory: 0x0011, previewOffset: 0x0201, previewLength: 0x0202 } as const;
const OLYMPUS = { thumbnail: 0x0100, settings: 0x2020, previewOffset: 0x0101, previewLength: 0x0102 } as const;

async function nikonPreviews({ read }: Tiff, start: number): Promise<Span[]> {
  const note = await Directory.first(read, start + NIKON.headerBytes);
  return [(await note.child(NIKON.previewDirectory)).span(NIKON.previewOffset, NIKON.previewLength)];
}

async function olympusPreviews(tiff: Tiff, offset: number): Promise<Span[]> {
  const note = await Directory.at(tiff, offset);
  const settings = await note.child(OLYMPUS.settings);
  return [note.data(OLYMPUS.thumbnail), settings.span(OLYMPUS.previewOffset, OLYMPUS.previewLength)];
}

const BY_SIGNATURE: [signature: string, previews: (tiff: Tiff, start: number) => Promise<Span[]>][] = [
  ['Nikon\0\x02', nikonPreviews],
  ['OLYMPUS\0', (tiff, start) => olympusPreviews({ ...tiff, base: start }, 12)],
  ['OM SYSTEM\0', (tiff, start) => olympusPreviews({ ...tiff, base: start }, 16)],
  // The oldest cameras count from the start of the file.
  ['OLYMP\0', (tiff, start) => olympusPreviews(tiff, start - tiff.base + 8)],
];

export async function makerNotePreviews(tiff: Tiff, { start, length }: Span): Promise<Span[]> {
  const head = length > 0 ? (await tiff.read(start, 10)).toString('latin1') : '';
  return BY_SIGNATURE.find(([signature]) => head.startsWith(signature))?.[1](tiff, start) ?? [];
}
