import { print } from '../../terminal/output';
import type { CommandSpec } from '../command';

export const caps: CommandSpec = {
  name: 'caps',
  summary: 'show what the device can do',
  details: 'These are its commands, categories, functional objects, content types, formats and events.',
  examples: ['wpd caps -d sensor', 'wpd caps -d demo --json'],
  async run(runtime) {
    const capabilities = await (await runtime.open()).capabilities({ signal: runtime.signal });
    const { commands, categories, events } = capabilities;
    runtime.show(capabilities, () => {
      print(`Commands (${commands.length})`, 'bold');
      for (const command of commands) print(`  ${command}`);
      print(`Functional categories (${categories.length})`, 'bold');
      for (const { category, functionalObjects, contentTypes } of categories) {
        print(`  ${category}: ${functionalObjects.join(', ')}`);
        for (const { contentType, formats } of contentTypes) {
          print(`    ${contentType}`);
          for (const format of formats) print(`      ${format}`);
        }
      }
      print(`Events (${events.length})`, 'bold');
      for (const { event, broadcast } of events) print(`  ${event}${broadcast ? ' (broadcast)' : ''}`);
    });
  },
};
