// Faults in what a storage holds and says.
import { StorageAccess } from '../../../protocol/enums';
import { WpdError } from '../../../protocol/errors';
import { asDate, asString, type Values } from '../../../protocol/values';
import { routedTree } from '../phone/device-tree';
import { propertyAttributes, type ContentTree, type Source } from '../tree';
import type { Faults } from './faults';
import { CYCLE, DUPLICATES, HOSTILE, withPhantoms } from './phantoms';
import { asPlayer } from './player';
import { withRescan } from './rescan';

type Overrides = Partial<ContentTree>;
type Effects = {
  [Name in keyof Faults]?: (tree: ContentTree, setting: NonNullable<Faults[Name]>, firstStorageId: string) => Overrides;
};

const MINUTE_MS = 60_000;

function reporting(tree: ContentTree, change: (values: Values) => Values): Overrides {
  return { values: (id) => change(tree.values(id)) };
}

function reportingForStorage(tree: ContentTree, extra: Values): Overrides {
  return reporting(tree, (values) => ('WPD_STORAGE_TYPE' in values ? { ...values, ...extra } : values));
}

function storing(tree: ContentTree, change: (properties: Values) => Values): Overrides {
  return {
    create: (id, properties) => tree.create(id, change(properties)),
    createWithData: (id, properties) => tree.createWithData(id, change(properties)),
    update: (id, properties) => tree.update(id, change(properties)),
  };
}

function reading(tree: ContentTree, change: (source: Source) => Source['read']): Overrides {
  return {
    openResource: (id, key) => {
      const source = tree.openResource(id, key);
      return { size: source.size, close: () => source.close(), read: change(source) };
    },
  };
}

function retimed(change: (time: number) => number): (values: Values) => Values {
  return (values) => {
    const date = asDate(values.WPD_OBJECT_DATE_MODIFIED);
    return date ? { ...values, WPD_OBJECT_DATE_MODIFIED: new Date(change(date.getTime())) } : values;
  };
}

function without(key: keyof Values): (values: Values) => Values {
  return (values) => Object.fromEntries(Object.entries(values).filter(([name]) => name !== key));
}

/** Like a real device, it does not say which character it minds. */
function refuseOddName(name: string | undefined): void {
  if (/[<>:"\\|?*]/.test(name ?? '')) throw new WpdError('invalid', 'The device refused a value');
}

function failIfNamed(values: Values, name: string): Values {
  if (values.WPD_OBJECT_ORIGINAL_FILE_NAME === name) throw new WpdError('failed', 'The device could not read it');
  return values;
}

const EFFECTS: Effects = {
  player: asPlayer,
  full: (tree) => reportingForStorage(tree, { WPD_STORAGE_FREE_SPACE_IN_BYTES: 0n }),
  readOnly: (tree) => reportingForStorage(tree, { WPD_STORAGE_ACCESS_CAPABILITY: StorageAccess.readOnly }),
  noRename: (tree) => ({
    attributes: (id, key) => (key.endsWith('_NAME') ? propertyAttributes(false) : tree.attributes(id, key)),
  }),
  duplicateNames: (tree, _, storageId) => withPhantoms(tree, storageId, 'twin', DUPLICATES),
  hostileNames: (tree, _, storageId) => withPhantoms(tree, storageId, 'odd', HOSTILE),
  cycle: (tree, _, storageId) => withPhantoms(tree, storageId, 'loop', CYCLE),
  strictNames: (tree) => ({
    ...storing(tree, (properties) => {
      refuseOddName(asString(properties.WPD_OBJECT_ORIGINAL_FILE_NAME));
      return properties;
    }),
    write: (id, key, value) => {
      if (key === 'WPD_OBJECT_ORIGINAL_FILE_NAME') refuseOddName(asString(value));
      tree.write(id, key, value);
    },
  }),
  stampTime: (tree) => storing(tree, without('WPD_OBJECT_DATE_MODIFIED')),
  roundTimes: (tree) =>
    reporting(
      tree,
      retimed((time) => Math.floor(time / 2000) * 2000),
    ),
  clockShift: (tree, minutes) => ({
    ...reporting(
      tree,
      retimed((time) => time + minutes * MINUTE_MS),
    ),
    ...storing(
      tree,
      retimed((time) => time - minutes * MINUTE_MS),
    ),
  }),
  noDates: (tree) => reporting(tree, without('WPD_OBJECT_DATE_MODIFIED')),
  unknownSize: (tree) => reporting(tree, without('WPD_OBJECT_SIZE')),
  noLength: (tree) => reporting(tree, without('WPD_OBJECT_SIZE')),
  listedSize: (tree, bytes) =>
    reporting(tree, (values) =>
      values.WPD_OBJECT_CONTENT_TYPE !== 'WPD_CONTENT_TYPE_FOLDER' && values.WPD_OBJECT_ORIGINAL_FILE_NAME
        ? { ...values, WPD_OBJECT_SIZE: BigInt(bytes) }
        : values,
    ),
  unreadable: (tree, name) => ({
    openResource: (id, key) => failIfNamed(tree.values(id), name) && tree.openResource(id, key),
  }),
  undescribable: (tree, name) => reporting(tree, (values) => failIfNamed(values, name)),
  corrupt: (tree) => {
    let reads = 0;
    return reading(tree, (source) => (into, position) => {
      const length = source.read(into, position);
      if (position === 0 && length > 0) into[0] = (into[0] ?? 0) ^ ((reads++ % 255) + 1);
      return length;
    });
  },
  truncateAfter: (tree, bytes) =>
    reading(
      tree,
      (source) => (into, position) => source.read(into.subarray(0, Math.max(0, bytes - position)), position),
    ),
  rescanAfter: withRescan,
};

export function withTreeFaults(storage: ContentTree, faults: Faults, firstStorageId: string): ContentTree {
  let tree = storage;
  for (const [name, effect] of Object.entries(EFFECTS)) {
    const setting = faults[name as keyof Faults];
    if (setting === undefined || setting === false) continue;
    const below = tree;
    tree = { ...routedTree(() => below), ...effect(below, setting as never, firstStorageId) };
  }
  return tree;
}
