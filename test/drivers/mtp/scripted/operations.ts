// What the scripted responder does for each operation.
import { join, list, matchesPattern, readTyped, text, typed, u16, u32, u64, u8 } from './bytes';
import type { ScriptedDevice } from './device';
import { ALL, FOLDER, objectInfo, propertiesOf, propertyList, TYPES, type Item } from './store';

/** Gives the response's parameters, if it has any. */
export type Operation = (device: ScriptedDevice, parameters: number[]) => Promise<number[] | void> | number[] | void;

/** Thrown to answer with a response other than OK. */
export class Refusal extends Error {
  constructor(readonly response: number) {
    super();
  }
}

export function refuse(response: number): never {
  throw new Refusal(response);
}

export const never = () => new Promise<never>(() => {});

const LARGEST_KEPT = 64 * 1024 * 1024;

const itemOf = (device: ScriptedDevice, handle: number) => device.store.items.get(handle) ?? refuse(0x2009);

const cannotHold = ({ profile, unwritable }: ScriptedDevice, { name, parent }: Pick<Item, 'name' | 'parent'>) =>
  unwritable.has(parent) || profile.forbids?.(name);

function requireForgotten(device: ScriptedDevice, parent: number, name: string) {
  if (device.lingeringIn(parent).some((item) => item.name === name)) refuse(0x2002);
}

function sendPart(device: ScriptedDevice, handle: number, offset: number, length: number) {
  const { isAndroid, largestObject, hangsOnFullLastPart } = device.profile;
  const item = itemOf(device, handle);
  if (largestObject && length > 2 ** 20) refuse(0x201d);
  if (offset > item.size) return isAndroid ? never() : refuse(0x201d);
  if (hangsOnFullLastPart && offset + length >= item.size && (item.size - offset) % 512 === 500) return never();
  return device.sendFile(item, offset, length);
}

function folderOf(device: ScriptedDevice, storage: number, handle: number, root: number) {
  if (!device.storages.includes(storage)) refuse(0x2008);
  if (handle !== root && itemOf(device, handle).format !== FOLDER) refuse(0x201a);
  return { storage, parent: handle === root ? 0 : handle };
}

function announce(device: ScriptedDevice, storage: number, parent: number, fields: Partial<Item> & { name: string }) {
  if (!device.profile.formats.includes(fields.format!)) refuse(0x200b);
  if (fields.size! > device.freeBytes) refuse(0x200c);
  const place = {
    ...folderOf(device, storage, parent, ALL),
    name: device.profile.alters?.(fields.name) ?? fields.name,
  };
  if (place.parent === 0 && device.profile.root === 'closed') refuse(0x2002);
  requireForgotten(device, place.parent, place.name);
  if (cannotHold(device, place) && (fields.format === FOLDER || !device.profile.isAndroid)) {
    if (device.profile.isAndroid) device.store.add({ ...fields, ...place, isGhost: true });
    refuse(0x2002);
  }
  const item = device.store.add({ ...fields, ...place });
  device.announced = device.store.place(item, {});
  return [storage, parent, item.handle];
}

function setProperty(device: ScriptedDevice, item: Partial<Item>, code: number, value: number | string) {
  if (code === 0xdc07 || (code === 0xdc44 && device.profile.hasOneName))
    item.name = device.profile.alters?.(value as string) ?? (value as string);
  else if (code === 0xdc09) item.modified = value as string;
  else item.tags = { ...item.tags, [code]: value };
}

export const OPERATIONS: Record<number, Operation> = {
  0x1001: ({ profile, sendData }) =>
    sendData(
      join(
        ...[u16(100), u32(6), u16(100), text(profile.identity[0]), u16(0), list(u16, profile.operations)],
        ...[list(u16, [0x4002, 0x4003, 0x4004, 0xc001]), list(u16, [0x5001, 0xd402])],
        ...[list(u16, []), list(u16, profile.formats), ...[...profile.identity.slice(1), 'S123'].map(text)],
      ),
    ),
  0x1002(device) {
    if (device.transaction !== 0) refuse(0x2004);
    if (device.inSession) refuse(0x201e);
    device.inSession = true;
  },
  0x1003: (device) => void Object.assign(device, { inSession: false, refusesAll: device.profile.diesAtClose }),
  0x1004: (device) => device.sendData(list(u32, device.storages)),
  0x1005({ storages, sendData, access, freeBytes }, [storage]) {
    if (!storages.includes(storage)) refuse(0x2008);
    const name = storage === storages[0] ? 'Internal storage' : 'Card';
    return sendData(join(u16(3), u16(2), u16(access), u64(2 ** 40), u64(freeBytes), u32(ALL), text(name), text('')));
  },
  0x1007(device, [storage, , parent]) {
    if (parent === ALL && device.profile.root === 'refused') refuse(0x2006);
    const everything = parent === 0 || (parent === ALL && device.profile.root === 'whole storage');
    const { store } = device;
    if (store.items.get(parent)?.isGhost) refuse(0x2009);
    const folder = everything ? 0 : folderOf(device, storage, parent, ALL).parent;
    const items = everything ? [...store.items.values()] : [...store.childrenOf(folder), ...device.lingeringIn(folder)];
    return device.sendData(
      list(
        u32,
        items.filter((item) => item.storage === storage).map(({ handle }) => handle),
      ),
    );
  },
  0x1008: (device, [handle]) => device.sendData(objectInfo(itemOf(device, handle))),
  0x1009(device, [handle]) {
    if (itemOf(device, handle).isGhost) refuse(0x2002);
    if (itemOf(device, handle).size > (device.profile.largestObject ?? Infinity)) refuse(0x2007);
    return device.sendFile(itemOf(device, handle), 0, Infinity);
  },
  0x100a: (device, [handle]) => device.sendData(itemOf(device, handle).thumbnail ?? refuse(0x2002)),
  0x100b(device, [handle]) {
    if (device.profile.keepsFullFolders && device.store.childrenOf(handle).length > 0) refuse(0x2012);
    if (handle === ALL) return device.store.items.clear();
    if (itemOf(device, handle).isGhost) refuse(0x2012);
    device.linger(itemOf(device, handle));
    device.store.remove(itemOf(device, handle));
  },
  async 0x100c(device, [storage, parent]) {
    const info = await device.receiveData();
    const [name, afterName] = readTyped(0xffff, info, 52);
    const [modified] = readTyped(0xffff, info, readTyped(0xffff, info, afterName)[1]);
    const fields = { name, format: info.readUInt16LE(4), size: info.readUInt32LE(8), ...(modified && { modified }) };
    return announce(device, storage, parent, fields as Item);
  },
  async 0x100d(device) {
    const item = device.announced ?? refuse(0x2015);
    const pieces: Buffer[] = [];
    let size = 0;
    let whole = false;
    try {
      await device.receivePieces((piece) => {
        // Android opens the file only now, and answers without reading on.
        if (cannotHold(device, item)) refuse(0x2002);
        if (item.size <= LARGEST_KEPT) pieces.push(piece);
        else if (!matchesPattern(piece, size)) refuse(0x2007);
        size += piece.length;
      });
      whole = size === item.size || item.size === ALL || device.profile.keepsShortUploads || refuse(0x2002);
      device.scanned.push(item.name);
    } finally {
      Object.assign(item, { size, data: item.size <= LARGEST_KEPT ? Buffer.concat(pieces) : undefined });
      if (!whole && !device.profile.keepsBrokenUploads) {
        if (size > 0) device.linger(item);
        device.store.remove(item);
      }
    }
  },
  0x1010: (device) => void (device.inSession = false),
  0x1014: ({ sendData, friendlyName }, [code]) =>
    code === 0x5001
      ? sendData(join(u16(code), u16(2), Buffer.of(0, 4, 3), Buffer.of(1, 0, 4, 1)))
      : sendData(join(u16(code), u16(0xffff), u8(1), text(''), text(friendlyName), u8(0))),
  0x1016: async (device) => void (device.friendlyName = readTyped(0xffff, await device.receiveData(), 0)[0] as string),
  0x1019: (device, [handle, storage, parent]) =>
    void device.store.place(itemOf(device, handle), folderOf(device, storage, parent, 0)),
  0x101a(device, [handle, storage, parent]) {
    const { store, profile, unwritable } = device;
    const [item, folder] = [itemOf(device, handle), folderOf(device, storage, parent, 0)];
    if (unwritable.has(folder.parent) && profile.isAndroid) store.add({ name: item.name, ...folder, isGhost: true });
    if (unwritable.has(folder.parent)) refuse(0x2002);
    return [store.copy(item, storage, folder.parent).handle % (profile.isAndroid ? 2 ** 16 : 2 ** 32)];
  },
  0x101b: (device, [handle, offset, length]) => sendPart(device, handle, offset, length),
  0x9421: (device, [handle]) => device.sendData(u64(itemOf(device, handle).size)),
  0x9431: (device, [handle, low, high, length, more]) =>
    sendPart(device, handle, low + high * 2 ** 32, length + more * 2 ** 32),
  0x95c1: (device, [handle, low, high, length]) => sendPart(device, handle, low + high * 2 ** 32, length),
  0x9801: ({ sendData }, [format]) =>
    sendData(
      list(
        u16,
        Object.keys(TYPES)
          .map(Number)
          .filter((code) => format === 0x3009 || code <= 0xdc44),
      ),
    ),
  0x9802({ sendData, profile }, [code]) {
    const type = TYPES[code] ?? refuse(0xa80a);
    const writable = u8(+profile.writable.includes(code));
    return sendData(join(u16(code), u16(type), writable, typed(type, type === 0xffff ? '' : 0), u32(0), u8(0)));
  },
  0x9803: (device, [handle, code]) =>
    device.sendData(typed(TYPES[code], propertiesOf(itemOf(device, handle), true)[code] ?? refuse(0xa80a))),
  async 0x9804(device, [handle, code]) {
    const [value] = readTyped(TYPES[code], await device.receiveData(), 0);
    if (!device.profile.writable.includes(code)) refuse(0xa80a);
    if (code === 0xdc07) {
      const { parent, name, isGhost } = itemOf(device, handle);
      if (isGhost) refuse(0x2002);
      if (device.profile.isAndroid && name.toLowerCase() === String(value).toLowerCase()) return;
      requireForgotten(device, parent, value as string);
      if (cannotHold(device, { parent, name: value as string })) refuse(0x2002);
      device.linger(itemOf(device, handle));
    }
    setProperty(device, itemOf(device, handle), code, value);
    device.store.place(itemOf(device, handle), {});
  },
  // As on Android, a folder's list has the folder too and no tags, and the root's has the roots of all storages.
  0x9805(device, [handle, , , , depth]) {
    const own = handle === 0 ? [] : [itemOf(device, handle)];
    const inFolder = [...device.store.childrenOf(handle), ...device.lingeringIn(handle), ...own];
    return device.sendData(propertyList(depth === 0 ? own : inFolder, depth === 0));
  },
  async 0x9808(device, [storage, parent, format, high, low]) {
    const bytes = await device.receiveData();
    const fields = { name: '', format, size: high * 2 ** 32 + low };
    for (let count = bytes.readUInt32LE(0), at = 4; count > 0; count--) {
      const [code, type] = [bytes.readUInt16LE(at + 4), bytes.readUInt16LE(at + 6)];
      if (!device.profile.writable.includes(code) || type !== TYPES[code]) refuse(0xa806);
      const [value, next] = readTyped(type, bytes, at + 8);
      setProperty(device, fields, code, value);
      at = next;
    }
    return announce(device, storage, parent, fields);
  },
};
