// Names for the GUIDs and keys on the wire. A bulk read repeats the same few for every object, so they are remembered.
import { guidFromDigits, keyFromParts, type Guid, type Key } from '../../../protocol/names';
import { GUID_SIZE, swapGuid } from './wire';

const SLOTS = 1021;

function digitsOf(bytes: Buffer): string {
  const hex = swapGuid(Buffer.from(bytes)).toString('hex', 0, GUID_SIZE);
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** Finding a name again allocates nothing. */
function reader<Name>(size: number, nameOf: (bytes: Buffer) => Name): (bytes: Buffer, at: number) => Name {
  const recent: { bytes: Buffer; name: Name }[] = [];
  return (bytes, at) => {
    const slot = (bytes.readUInt32LE(at) + bytes.readUInt32LE(at + size - 4)) % SLOTS;
    const known = recent[slot];
    let same = 0;
    while (known && same < size && known.bytes[same] === bytes[at + same]) same++;
    if (known && same === size) return known.name;
    const own = Buffer.from(bytes.subarray(at, at + size));
    return (recent[slot] = { bytes: own, name: nameOf(own) }).name;
  };
}

export const readGuid = reader<Guid>(GUID_SIZE, (bytes) => guidFromDigits(digitsOf(bytes)));
export const readKey = reader<Key>(GUID_SIZE + 4, (bytes) =>
  keyFromParts(digitsOf(bytes), bytes.readUInt32LE(GUID_SIZE)),
);
