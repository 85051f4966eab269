type ImageType = 'JPEG' | 'PNG' | 'GIF' | 'BMP' | 'TIFF';

const SIGNATURES: [hex: string, type: ImageType][] = [
  ['ffd8', 'JPEG'],
  ['89504e', 'PNG'],
  ['474946', 'GIF'],
  ['424d', 'BMP'],
  ['49492a00', 'TIFF'],
  ['4d4d002a', 'TIFF'],
];

/** By its first bytes, since cards often state another. */
export function imageType(photo: Uint8Array): ImageType | undefined {
  const start = Buffer.from(photo.subarray(0, 4)).toString('hex');
  return SIGNATURES.find(([hex]) => start.startsWith(hex))?.[1];
}
