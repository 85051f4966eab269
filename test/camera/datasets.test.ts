import fc from 'fast-check';
import { parseEosEvents } from '../../src/camera/datasets/canon-eos';
import { parseNikonEvents } from '../../src/camera/datasets/nikon';
import { parseSonyCodes, parseSonyProperties } from '../../src/camera/datasets/sony';
import { jpegIn } from '../../src/camera/link/frames';
import { format, splitFormats } from '../../src/camera/settings/canon-eos-scales';
import { WpdError } from '../../src/protocol/errors';
import { join, list, u16, u32, u64, u8 } from '../drivers/mtp/scripted/bytes';
import { holds } from '../support/properties';

const SONY = join(
  u64(2),
  ...[0x5005, 0xd21e].flatMap((code) => [
    u16(code),
    u16(4),
    u8(0),
    u8(1),
    u16(1),
    u16(2),
    u8(2),
    u16(2),
    u16(1),
    u16(2),
    u16(1),
    u16(2),
  ]),
);
const EOS = join(
  ...[
    16, 0xc189, 0xd103, 0x58, 40, 0xc18a, 0xd120, 3, 1, 1, 16, 6, 0, 4, 32, 0xc186, 9, 0x3801, 0, 7, 0, 0x41, 8, 0,
  ].map(u32),
);

it("takes a newer Sony's second list of choices", () => {
  expect([...parseSonyProperties(SONY)]).toEqual(
    [0x5005, 0xd21e].map((code) => [code, { type: 4, writable: true, value: 2, choices: [2] }]),
  );
});

it.each([
  ['Sony properties', parseSonyProperties, SONY],
  ['Sony codes', parseSonyCodes, join(u16(200), list(u16, [1, 2]), list(u16, [3]))],
  ['Nikon events', parseNikonEvents, join(u16(2), u16(0x4002), u32(1), u16(0x400d), u32(0))],
  [
    'EOS events',
    (bytes) => parseEosEvents(bytes)?.map((event) => 'words' in event && splitFormats(event.words).map(format)),
    EOS,
  ],
  ['frames', jpegIn, Buffer.from('0000ffd8ff0102ffd900', 'hex')],
])('%s that are damaged or cut short give a result or a clear error', (_, parse, sound) => {
  expect(parse(sound)).toBeTruthy();
  holds(
    fc.property(fc.nat(sound.length - 1), fc.nat(255), fc.nat(2 * sound.length), (at, byte, length) => {
      try {
        parse(
          Buffer.from(sound)
            .fill(byte, at, at + 1)
            .subarray(0, length),
        );
      } catch (error) {
        return error instanceof WpdError;
      }
      return true;
    }),
  );
});
