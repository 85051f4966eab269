import { asString } from '../../../protocol/values';
import { noSuchObject, STORAGE_ID, type ContentTree, type Sink } from '../tree';

const SUFFIX: string = '-rescanned';

/** As when a phone rescans its media: from one moment on, every object has a new id. */
export function withRescan(tree: ContentTree, afterStreams: number): ContentTree {
  let streams = 0;
  const rescanned = (id: string): boolean => streams >= afterStreams && id.startsWith('o');
  const outer = (id: string): string => (rescanned(id) && id !== STORAGE_ID ? id + SUFFIX : id);
  const inner = (id: string): string => {
    if (!rescanned(id)) return id;
    if (!id.endsWith(SUFFIX)) throw noSuchObject(id);
    return id.slice(0, -SUFFIX.length);
  };
  const counted = <Stream>(stream: Stream): Stream => {
    streams++;
    return stream;
  };
  const sinkOf = (sink: Sink): Sink => counted({ ...sink, commit: () => outer(sink.commit()) });
  return {
    children: (id) => tree.children(inner(id)).map(outer),
    values: (id) => {
      const values = tree.values(inner(id));
      return { ...values, WPD_OBJECT_ID: id, WPD_OBJECT_PARENT_ID: outer(asString(values.WPD_OBJECT_PARENT_ID) ?? '') };
    },
    attributes: (id, key) => tree.attributes(inner(id), key),
    write: (id, key, value) => tree.write(inner(id), key, value),
    resources: (id) => tree.resources(inner(id)),
    openResource: (id, key) => counted(tree.openResource(inner(id), key)),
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
