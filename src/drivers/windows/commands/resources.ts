import { Contexts } from '../../../protocol/contexts';
import { StreamMode } from '../../../protocol/enums';
import { asKeys, type Values } from '../../../protocol/values';
import { arg, OUT } from '../shim/com-object';
import { Stream } from './stream';
import type { CommandGroup, Target } from './target';

/** Drivers read the resource's key with GetKeyValue, so it must be stored with SetKeyValue. */
function withSingleKey(attributes: Values): Values {
  const [key] = asKeys(attributes.WPD_RESOURCE_ATTRIBUTE_RESOURCE_KEY) ?? [];
  return key ? { ...attributes, WPD_RESOURCE_ATTRIBUTE_RESOURCE_KEY: arg.key(key) } : attributes;
}

export function resourceCommands(target: Target): CommandGroup {
  const open = new Contexts<Stream>('resource');
  const add = (stream: Stream): { context: string; bufferSize: number } => ({
    context: open.add(stream),
    bufferSize: stream.bufferSize,
  });
  return {
    handlers: {
      WPD_COMMAND_OBJECT_RESOURCES_GET_SUPPORTED: async ({ objectId }, options) => ({
        keys: await (await target.resources(options)).list('GetSupportedResources', [objectId], options),
      }),
      WPD_COMMAND_OBJECT_RESOURCES_GET_ATTRIBUTES: async ({ objectId, key }, options) => ({
        attributes: await (
          await target.resources(options)
        ).values('GetResourceAttributes', [objectId, arg.key(key)], options),
      }),
      async WPD_COMMAND_OBJECT_RESOURCES_OPEN({ objectId, key, mode }, options) {
        const resources = await target.resources(options);
        const made = await resources.make<[number]>(
          'Stream',
          'GetStream',
          (stream) => [objectId, arg.key(key), mode, OUT, stream],
          options,
        );
        return add(new Stream(made, mode !== StreamMode.read));
      },
      async WPD_COMMAND_OBJECT_RESOURCES_CREATE_RESOURCE({ attributes }, options) {
        const resources = await target.resources(options);
        const values = arg.values(withSingleKey(attributes));
        const made = await resources.make<[number]>(
          'Stream',
          'CreateResource',
          (stream) => [values, stream, OUT, null],
          options,
        );
        return add(new Stream(made, true));
      },
      async WPD_COMMAND_OBJECT_RESOURCES_READ({ context, length, data: buffer }, options) {
        const data = await open.get(context).read(length, buffer, options);
        return { length: data.length, data };
      },
      WPD_COMMAND_OBJECT_RESOURCES_WRITE: async ({ context, length, data }, options) => ({
        length: await open.get(context).write(length, data, options),
      }),
      WPD_COMMAND_OBJECT_RESOURCES_SEEK: async ({ context, offset, origin }, options) => ({
        position: await open.get(context).seek(offset, origin, options),
      }),
      async WPD_COMMAND_OBJECT_RESOURCES_CLOSE({ context }, options) {
        await open.take(context).close(options);
        return {};
      },
      async WPD_COMMAND_OBJECT_RESOURCES_REVERT({ context }) {
        await open.take(context).abandon();
        return {};
      },
      async WPD_COMMAND_OBJECT_RESOURCES_DELETE({ objectId, keys }, options) {
        await (await target.resources(options)).call('Delete', [objectId, arg.keys(keys)], options);
        return {};
      },
    },
    close: () => Promise.all(open.takeAll().map((stream) => stream.abandon())),
  };
}
