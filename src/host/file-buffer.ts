/** A large allocation begins just after the start of a page, so this puts the data near its middle. */
const SKIPPED = 2032;

/**
 * A buffer for reading and writing files. AMD's Zen 3 copies several times more slowly when the target lies a few
 * bytes beyond the source, counted within their pages, as a plain buffer does beside the system's file cache.
 */
export function fileBuffer(size: number): Buffer {
  return Buffer.allocUnsafeSlow(SKIPPED + size).subarray(SKIPPED);
}
