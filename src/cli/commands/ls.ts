import { isContainer, type ObjectInfo } from '../../api/objects/description';
import { dayText, twoDigits } from '../../helpers/text';
import type { CommandSpec } from '../command';
import { objectName, showObjects } from '../objects-output';
import { IN_SERVICE } from '../shared-options';

/** In local time, to the minute. */
function timeText(date: Date | null): string {
  return date ? `${dayText(date)} ${twoDigits(date.getHours())}:${twoDigits(date.getMinutes())}` : '-';
}

function longColumns({ kind, size, modified }: ObjectInfo): string {
  return `${kind.padEnd(7)} ${String(size ?? (kind === 'file' ? '?' : '-')).padStart(11)}  ${timeText(modified).padEnd(16)}  `;
}

export const ls: CommandSpec<{ long?: boolean; recursive?: boolean; service?: string }> = {
  name: 'ls',
  arguments: '[path]',
  summary: 'list a folder, or what a glob matches',
  examples: ['wpd ls -l /DCIM/Camera -d demo', 'wpd ls "/Music/*.mp3" -d demo', 'wpd ls -R --json -d demo'],
  options: [
    { flags: '-l, --long', help: 'add the kind, the size in bytes and the time' },
    { flags: '-R, --recursive', help: 'list all that lies below, by full path' },
    IN_SERVICE,
  ],
  completes: 'device',
  async run(session, [path], { long, recursive, service }) {
    const { signal, onProblem } = session;
    const objects = (await session.content(service))[recursive ? 'walk' : 'list'](path, { signal, onProblem });
    await showObjects(session, objects, (object) => {
      const text = (recursive ? object.path : object.name) + (isContainer(object) ? '/' : '');
      return (long ? longColumns(object) : '') + objectName(object, text);
    });
  },
};
