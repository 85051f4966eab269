// Objects that no real folder could hold, added to the top of a storage.
import { FOLDER, GENERIC_FILE } from '../../../protocol/formats';
import type { Values } from '../../../protocol/values';
import { fixedTree, routedTree } from '../phone/device-tree';
import { persistentIdOf, type ContentTree } from '../tree';

interface Phantom {
  name: string;
  /** Only a folder has them. */
  children?: Phantom[] | 'itself';
}

export const DUPLICATES: Phantom[] = ['twin.txt', 'twin.txt', 'Case.txt', 'case.txt'].map((name) => ({ name }));
export const HOSTILE: Phantom[] = [
  ...[
    'a/b.txt',
    '../up.txt',
    '..\\up.txt',
    '/top.txt',
    'C:top.txt',
    'CON',
    'x.',
    '',
    '.',
    '\u001b[31mred\u0007.txt',
    'two\nlines.txt',
    `${'long'.repeat(80)}.txt`,
  ].map((name) => ({ name })),
  { name: '..', children: [{ name: 'inside.txt' }] },
];
export const CYCLE: Phantom[] = [{ name: 'Loop', children: 'itself' }];

const contentOf = (id: string): Buffer => Buffer.from(`This is object ${id}.\n`);

export function withPhantoms(tree: ContentTree, storageId: string, prefix: string, phantoms: Phantom[]): ContentTree {
  const objects = new Map<string, Values>();
  const children = new Map<string, string[]>();
  const add = (phantom: Phantom, parentId: string): string => {
    const id = `o${prefix}${objects.size}`;
    const { contentType, format } = phantom.children ? FOLDER : GENERIC_FILE;
    objects.set(id, {
      WPD_OBJECT_ID: id,
      WPD_OBJECT_PARENT_ID: parentId,
      WPD_OBJECT_PERSISTENT_UNIQUE_ID: persistentIdOf(id),
      WPD_OBJECT_NAME: phantom.name,
      WPD_OBJECT_ORIGINAL_FILE_NAME: phantom.name,
      WPD_OBJECT_CONTENT_TYPE: contentType,
      WPD_OBJECT_FORMAT: format,
      WPD_OBJECT_SIZE: BigInt(phantom.children ? 0 : contentOf(id).length),
      WPD_OBJECT_DATE_MODIFIED: new Date('2024-01-01T12:00:00Z'),
    });
    children.set(id, phantom.children === 'itself' ? [id] : (phantom.children ?? []).map((child) => add(child, id)));
    return id;
  };
  const top = phantoms.map((phantom) => add(phantom, storageId));
  const own: ContentTree = {
    ...fixedTree(objects, (id) => children.get(id) ?? []),
    resources: () => ['WPD_RESOURCE_DEFAULT'],
    openResource: (id) => {
      const data = contentOf(id);
      return { size: data.length, read: (into, position) => data.copy(into, 0, position), close: () => undefined };
    },
  };
  const routed = routedTree((id) => (objects.has(id) ? own : tree));
  return { ...routed, children: (id) => [...routed.children(id), ...(id === storageId ? top : [])] };
}
