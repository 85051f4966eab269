import { withIds } from '../phone/device-tree';
import { noSuchObject, type ContentTree } from '../tree';

const SUFFIX = '-rescanned';

/** As when a phone rescans its media: from one moment on, every object has a new id. */
export function withRescan(tree: ContentTree, afterStreams: number): ContentTree {
  let streams = 0;
  const rescanned = (id: string): boolean => streams >= afterStreams && id.startsWith('o');
  const outer = (id: string): string => (rescanned(id) ? id + SUFFIX : id);
  const inner = (id: string): string => {
    if (!rescanned(id)) return id;
    if (!id.endsWith(SUFFIX)) throw noSuchObject(id);
    return id.slice(0, -SUFFIX.length);
  };
  const counted = <Stream>(stream: Stream): Stream => {
    streams++;
    return stream;
  };
  const shown = withIds(tree, inner, outer);
  return {
    ...shown,
    openResource: (id, key) => counted(shown.openResource(id, key)),
    writeResource: (id, key, size) => counted(shown.writeResource(id, key, size)),
    createWithData: (id, properties) => counted(shown.createWithData(id, properties)),
    update: (id, properties) => counted(shown.update(id, properties)),
  };
}
