import { WpdError } from '../../protocol/errors';
import { printRaw } from '../../terminal/output';
import type { CommandSpec } from '../command';
import { SCRIPTS } from '../completion/scripts';

export const completion: CommandSpec = {
  name: 'completion',
  arguments: '<shell>',
  usage: Object.keys(SCRIPTS).join('|'),
  summary: 'print a script that completes commands, flags and device paths',
  details: 'Its first line says how to load it.',
  examples: ['wpd completion bash', 'wpd completion powershell'],
  completes: Object.keys(SCRIPTS),
  run(runtime, [shell = '']) {
    const script = Object.hasOwn(SCRIPTS, shell.toLowerCase()) ? SCRIPTS[shell.toLowerCase()] : undefined;
    if (!script)
      throw new WpdError('usage', `There is no completion for "${shell}"`, {
        advice: `Choose from: ${Object.keys(SCRIPTS).join(', ')}.`,
      });
    runtime.show({ shell, script }, () => printRaw(script));
  },
};
