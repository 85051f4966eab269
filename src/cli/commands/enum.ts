import { printable } from '../../terminal/printable';
import type { CommandSpec } from '../command';
import { objectName, showObjects } from '../output/objects';
import { IN_SERVICE } from '../shared-options';

export const enumerate: CommandSpec<{ service?: string }> = {
  name: 'enum',
  arguments: '[path]',
  summary: 'list every object, depth first: its id, then its path',
  examples: ['wpd enum --device demo', 'wpd enum --service Contacts -d demo'],
  options: [IN_SERVICE],
  completes: 'device',
  async run(runtime, [path], { service }) {
    const { signal, onProblem } = runtime;
    const objects = (await runtime.content(service)).enumerate(path, { signal, onProblem });
    await showObjects(runtime, objects, (object) => `${printable(object.id)}\t${objectName(object, object.path)}`);
  },
};
