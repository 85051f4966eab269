export type ThumbnailKind = 'small' | 'large';

export interface Limits {
  /** A longer preview is passed over. */
  previewBytes: number;
  /** A device that cannot seek is read no further than this. */
  bytesFromStart: number;
}

export const LIMITS: Record<ThumbnailKind, Limits> = {
  small: { previewBytes: 1 << 20, bytesFromStart: 512 << 10 },
  large: { previewBytes: 8 << 20, bytesFromStart: 8 << 20 },
};
