import { count } from '../../helpers/text';
import type { ObjectInfo } from '../../operations/objects/description';
import { print, printRaw } from '../../terminal/output';
import type { CommandSpec } from '../command';
import { objectName, showObjects } from '../output/objects';
import { IN_SERVICE } from '../shared-options';

function printTree(objects: ObjectInfo[]): void {
  const lastChild = new Map(objects.map((object) => [object.parentId, object]));
  const indents = new Map<string, string>();
  for (const object of objects) {
    const indent = indents.get(object.parentId) ?? '';
    const isLast = lastChild.get(object.parentId) === object;
    if (object.kind !== 'file') indents.set(object.id, indent + (isLast ? '    ' : '│   '));
    printRaw(`${indent}${isLast ? '└── ' : '├── '}${objectName(object, object.name)}\n`);
  }
}

export const tree: CommandSpec<{ service?: string }> = {
  name: 'tree',
  arguments: '[path]',
  summary: 'draw a folder and all that lies below it',
  examples: ['wpd tree -d demo', 'wpd tree /DCIM -d demo'],
  options: [IN_SERVICE],
  completes: 'device',
  async run(runtime, [path = '/'], { service }) {
    const { signal, onProblem } = runtime;
    const walk = (await runtime.content(service)).walk(path, { signal, onProblem });
    if (runtime.json) return showObjects(runtime, walk, ({ path: line }) => line);
    const objects: ObjectInfo[] = [];
    for await (const object of walk) objects.push(object);
    print(path);
    printTree(objects);
    const total = (kind: string): string => count(objects.filter((object) => object.kind === kind).length, kind);
    print(`${total('folder')}, ${total('file')}`, 'dim');
  },
};
