// What the parsers of all formats share. They take any bytes, and find nothing in those that make no sense.

/** Gives fewer bytes, or none, where the file ends or may not be read. */
export type ReadAt = (offset: number, length: number) => Promise<Buffer>;

export interface Span {
  start: number;
  length: number;
}

export interface Size {
  width: number;
  height: number;
}

export interface Photo {
  /** Exif's number, from 1 to 8. */
  orientation?: number;
  /** Before the orientation is applied. This and `previews` read more of the file, so they wait until they are needed. */
  storedSize(): Promise<Size | undefined>;
  /** Where the file says that it holds JPEG pictures. */
  previews(): Promise<Span[]>;
}

export const UNKNOWN_PHOTO: Photo = {
  storedSize: () => Promise.resolve(undefined),
  previews: () => Promise.resolve([]),
};

export function readerOf(bytes: Buffer): ReadAt {
  return (offset, length) => Promise.resolve(bytes.subarray(offset, offset + length));
}

/** An unsigned number, or 0 if `bytes` ends before it. */
export function numberAt(bytes: Buffer, at: number, size: number, isLittleEndian: boolean = false): number {
  if (at + size > bytes.length) return 0;
  let value = 0;
  for (let index = 0; index < size; index++)
    value = value * 256 + (bytes[at + (isLittleEndian ? size - 1 - index : index)] ?? 0);
  return value;
}
