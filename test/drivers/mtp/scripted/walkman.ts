// After the Walkmans in libmtp's logs: abstract playlists and albums, no M3U, and small covers for albums alone.
import { join, list, typed, u16, u32, u8 } from './bytes';
import type { ScriptedDevice } from './device';
import { OPERATIONS, refuse } from './operations';
import { PLAYER, type Profile } from './profiles';

const ALBUM = 0xba03;
export const PLAYLIST = 0xba05;
const SAMPLE_DATA = 0xdc86;
const LARGEST_COVER = 65_536;

export const WALKMAN: Profile = {
  ...PLAYER,
  operations: [...PLAYER.operations, 0x9810, 0x9811],
  formats: [0x3000, 0x3001, 0x3008, 0x3009, 0x3801, 0xb901, 0xb982, ALBUM, PLAYLIST],
  packetSize: 512,
  splitsHeaders: false,
  forbids: (name) => /["*:<>?\\|]/.test(name),
};

const upTo = (most: number) => [6, join(u8(1), u32(0), u32(most), u32(1))] as const;
/** Each property's type and form. */
const SAMPLE: Record<number, readonly [type: number, form: Buffer]> = {
  0xdc81: [4, join(u8(2), u16(1), u16(0x3801))],
  0xdc82: upTo(LARGEST_COVER),
  0xdc83: upTo(200),
  0xdc84: upTo(200),
  [SAMPLE_DATA]: [0x4002, join(u8(6), u32(LARGEST_COVER))],
};

/** Adds the operations. Gives ways to look at an object, by its file name. */
export function actAsWalkman(device: ScriptedDevice) {
  const { store } = device;
  const references = new Map<number, number[]>();
  const covers = new Map<number, Buffer>();
  const existing = (handle: number) => (store.items.has(handle) ? handle : refuse(0x2009));
  const tracksOf = (handle: number) => references.get(existing(handle))?.filter((each) => store.items.has(each)) ?? [];
  Object.assign(device.operations, {
    0x9801: (_, [format]) =>
      format === ALBUM
        ? device.sendData(list(u16, [0xdc07, 0xdc44, 0xdc46, ...Object.keys(SAMPLE).map(Number)]))
        : OPERATIONS[0x9801](device, [format]),
    0x9802(_, [code, format]) {
      if (!SAMPLE[code] || format !== ALBUM) return OPERATIONS[0x9802](device, [code, format]);
      const [type, form] = SAMPLE[code];
      return device.sendData(
        join(u16(code), u16(type), u8(1), code === SAMPLE_DATA ? u32(0) : typed(type, 0), u32(0), form),
      );
    },
    async 0x9804(_, [handle, code]) {
      if (!SAMPLE[code]) return OPERATIONS[0x9804](device, [handle, code]);
      const data = await device.receiveData();
      if (store.items.get(handle)?.format !== ALBUM) refuse(0xa80a);
      if (code !== SAMPLE_DATA) return;
      if (data.readUInt32LE(0) !== data.length - 4 || data.length - 4 > LARGEST_COVER) refuse(0xa803);
      covers.set(handle, data.subarray(4));
    },
    0x9810: (_, [handle]) => device.sendData(list(u32, tracksOf(handle))),
    async 0x9811(_, [handle]) {
      const data = await device.receiveData();
      const handles = Array.from({ length: data.readUInt32LE(0) }, (_, index) => data.readUInt32LE(4 + 4 * index));
      references.set(existing(handle), handles.map(existing));
    },
  } satisfies typeof OPERATIONS);
  return {
    tracksOf: (name: string) => tracksOf(store.named(name).handle).map((handle) => store.items.get(handle).name),
    coverOf: (name: string) => covers.get(store.named(name).handle),
  };
}
