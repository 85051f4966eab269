import { WpdError } from '../../protocol/errors';
import type { CommandSpec } from '../command';
import { EXIT_FAILED } from '../exit-codes';

export const menu: CommandSpec = {
  name: 'menu',
  arguments: '[which]',
  usage: '[services|device]',
  summary: "open the numbered menus of Microsoft's two samples",
  details: 'With input piped, it reads one answer a line.',
  examples: ["printf '5\\n10\\n99\\n' | wpd -d demo", "printf '2\\n15\\n' | wpd menu device -d demo"],
  completes: ['services', 'device'],
  async run(runtime, [which = 'services']) {
    if (which !== 'services' && which !== 'device')
      throw new WpdError('usage', `There is no menu "${which}"`, { advice: 'Choose services or device.' });
    if (runtime.json)
      throw new WpdError('usage', 'The menus have no JSON form', { advice: 'Name a command; see: wpd --help' });
    await runtime.waitForAny();
    const chosen = runtime.selectors.length > 0 ? await runtime.findDevice() : undefined;
    const { runMenus } = await import('../../menu/run');
    if (!(await runMenus(which, chosen, runtime.openOptions, runtime.interrupts))) runtime.exitCode = EXIT_FAILED;
  },
};
