import { DEVICE_ID } from '../../../protocol/enums';
import { asString, type Values } from '../../../protocol/values';
import { noSuchObject, propertyAttributes, refused, type ContentTree, type Sink } from '../tree';

export interface Branch {
  rootId: string;
  owns(id: string): boolean;
  tree: ContentTree;
  /** For one that can be out, as a memory card can. */
  isPresent?(): boolean;
}

/** Objects that cannot be changed and have no data. */
export function fixedTree(objects: Map<string, Values>, childrenOf: (id: string) => string[] = () => []): ContentTree {
  const values = (id: string): Values => {
    const found = objects.get(id);
    if (!found) throw noSuchObject(id);
    return found;
  };
  const refuse = (id: string): never => {
    values(id);
    refused('That object holds no files and cannot be changed');
  };
  return {
    values,
    children: (id) => values(id) && childrenOf(id),
    resources: (id) => values(id) && [],
    attributes: () => propertyAttributes(false),
    write: refuse,
    openResource: refuse,
    writeResource: refuse,
    deleteResource: refuse,
    create: refuse,
    createWithData: refuse,
    update: refuse,
    remove: refuse,
    move: refuse,
    copy: refuse,
  };
}

/** Passes each call to the tree that `choose` picks for its object. */
export function routedTree(choose: (id: string) => ContentTree): ContentTree {
  return {
    children: (id) => choose(id).children(id),
    values: (id) => choose(id).values(id),
    attributes: (id, key) => choose(id).attributes(id, key),
    write: (id, key, value) => choose(id).write(id, key, value),
    resources: (id) => choose(id).resources(id),
    openResource: (id, key) => choose(id).openResource(id, key),
    writeResource: (id, key, size) => choose(id).writeResource(id, key, size),
    deleteResource: (id, key) => choose(id).deleteResource(id, key),
    create: (id, properties) => choose(id).create(id, properties),
    createWithData: (id, properties) => choose(id).createWithData(id, properties),
    update: (id, properties) => choose(id).update(id, properties),
    remove: (id, recursive) => choose(id).remove(id, recursive),
    move: (id, folderId) => choose(id).move(id, folderId),
    copy: (id, folderId) => choose(id).copy(id, folderId),
  };
}

/** Shows a tree under other ids: `inner` gives the tree's own id for one of those, and `outer` is its reverse. */
export function withIds(tree: ContentTree, inner: (id: string) => string, outer: (id: string) => string): ContentTree {
  const sinkOf = (sink: Sink): Sink => ({ ...sink, commit: () => outer(sink.commit()) });
  return {
    children: (id) => tree.children(inner(id)).map(outer),
    values: (id) => {
      const values = tree.values(inner(id));
      return { ...values, WPD_OBJECT_ID: id, WPD_OBJECT_PARENT_ID: outer(asString(values.WPD_OBJECT_PARENT_ID) ?? '') };
    },
    attributes: (id, key) => tree.attributes(inner(id), key),
    write: (id, key, value) => tree.write(inner(id), key, value),
    resources: (id) => tree.resources(inner(id)),
    openResource: (id, key) => tree.openResource(inner(id), key),
    writeResource: (id, key, size) => sinkOf(tree.writeResource(inner(id), key, size)),
    deleteResource: (id, key) => tree.deleteResource(inner(id), key),
    create: (id, properties) => outer(tree.create(inner(id), properties)),
    createWithData: (id, properties) => sinkOf(tree.createWithData(inner(id), properties)),
    update: (id, properties) => sinkOf(tree.update(inner(id), properties)),
    remove: (id, recursive) => tree.remove(inner(id), recursive),
    move: (id, folderId) => tree.move(inner(id), inner(folderId)),
    copy: (id, folderId) => tree.copy(inner(id), inner(folderId)),
  };
}

/** DEVICE, with the branches as its children. */
export function deviceTree(device: Values, branches: Branch[]): ContentTree {
  const top = fixedTree(new Map([[DEVICE_ID, device]]), () =>
    branches.filter((branch) => branch.isPresent?.() ?? true).map((branch) => branch.rootId),
  );
  return routedTree((id) => branches.find((branch) => branch.rootId === id || branch.owns(id))?.tree ?? top);
}
