import { printable } from '../../terminal/printable';
import type { CommandSpec } from '../command';
import { objectName, showObjects } from '../objects-output';
import { IN_SERVICE } from '../shared-options';

export const enumerate: CommandSpec<{ service?: string }> = {
  name: 'enum',
  arguments: '[path]',
  summary: 'list every object, depth first: its id, then its path',
  examples: ['wpd enum --device demo', 'wpd enum --service Contacts -d demo'],
  options: [IN_SERVICE],
  completes: 'device',
  async run(session, [path], { service }) {
    const { signal, onProblem } = session;
    const objects = (await session.content(service)).enumerate(path, { signal, onProblem });
    await showObjects(session, objects, (object) => `${printable(object.id)}\t${objectName(object, object.path)}`);
  },
};
