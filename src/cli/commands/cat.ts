import { keyNamed } from '../../api/typed-names';
import { isGlob } from '../../helpers/glob';
import { formatSize } from '../../helpers/text';
import { WpdError } from '../../protocol/errors';
import { printBytes, printJson } from '../../terminal/output';
import type { CommandSpec } from '../command';
import { IN_SERVICE } from '../shared-options';

const MOST_JSON_BYTES: number = 64 << 20;

async function base64Of(chunks: AsyncIterable<Uint8Array>): Promise<string> {
  const kept: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > MOST_JSON_BYTES)
      throw new WpdError('limit', `JSON holds at most ${formatSize(MOST_JSON_BYTES)} of data`, {
        advice: 'Leave out --json.',
      });
    kept.push(Buffer.from(chunk));
  }
  return Buffer.concat(kept).toString('base64');
}

export const cat: CommandSpec<{ resource?: string; service?: string }> = {
  name: 'cat',
  arguments: '<path>',
  summary: "write a file's data to standard output",
  details: 'With --json it prints the object, with its data in base64.',
  examples: ['wpd cat /Documents/Welcome.txt -d demo'],
  options: [{ flags: '--resource <key>', help: 'another resource, such as WPD_RESOURCE_CONTACT_PHOTO' }, IN_SERVICE],
  completes: 'device',
  async run(runtime, [path = ''], options) {
    const { signal } = runtime;
    const resource = options.resource === undefined ? undefined : keyNamed(options.resource);
    const content = await runtime.content(options.service);
    const expands = !runtime.json && isGlob(path);
    for (const object of expands ? await content.expand(path, { signal }) : [await content.stat(path, { signal })]) {
      const chunks: AsyncIterable<Uint8Array> = content.createReadStream(object, { signal, resource });
      if (runtime.json) printJson({ ...object, encoding: 'base64', data: await base64Of(chunks) });
      else for await (const chunk of chunks) await printBytes(chunk);
    }
  },
};
