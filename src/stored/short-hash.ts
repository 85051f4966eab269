export const SHORT_HASH_PATTERN = '[0-9a-f]{16}';

const HEX: string[] = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

function mix(lane: number): number {
  const once = Math.imul(lane ^ (lane >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

function hex(word: number): string {
  return `${HEX[word >>> 24]}${HEX[(word >>> 16) & 255]}${HEX[(word >>> 8) & 255]}${HEX[word & 255]}`;
}

/**
 * 64 bits in hex, for ids and file names. It is not cryptographic, and several times faster than node:crypto on
 * short text. Stored formats depend on its exact values.
 */
export function shortHash(text: string): string {
  let high = 0x6a09e667;
  let low = 0x3c6ef372;
  for (let index = 0; index < text.length; index++) {
    high = mix(high ^ text.charCodeAt(index)) + low;
    low = mix(low + high);
  }
  return hex(mix(high ^ low)) + hex(low);
}
