import { Contexts } from '../../../protocol/contexts';
import type { Cancellable } from '../../../protocol/driver';
import { StreamMode } from '../../../protocol/enums';
import { unlessRefused } from '../../../protocol/errors';
import type { Key } from '../../../protocol/names';
import { asKeys, asNumber, asString, type Values } from '../../../protocol/values';
import { handleOf } from '../../../ptp/object-ids';
import type { PartialReads } from '../extensions/partial-reads';
import { arg, OUT, type Argument, type ComObject } from '../shim/com-object';
import { getValues } from './properties';
import { SeekableDownload } from './seekable-download';
import { Stream, type OpenData } from './stream';
import type { CommandGroup, Target } from './target';

/** Drivers read the resource's key with GetKeyValue, so it must be stored with SetKeyValue. */
function withSingleKey(attributes: Values): Values {
  const [key] = asKeys(attributes.WPD_RESOURCE_ATTRIBUTE_RESOURCE_KEY) ?? [];
  return key ? { ...attributes, WPD_RESOURCE_ATTRIBUTE_RESOURCE_KEY: arg.key(key) } : attributes;
}

async function openStream(
  target: Target,
  objectId: string,
  key: Key,
  mode: number,
  options: Cancellable,
): Promise<Stream> {
  const resources = await target.resources(options);
  const args = (stream: ComObject): Argument[] => [objectId, arg.key(key), mode, OUT, stream];
  return new Stream(await resources.make<[number]>('Stream', 'GetStream', args, options), mode !== StreamMode.read);
}

/** Undefined unless it is a file of known size on a device that may have partial reads. */
async function openSeekable(
  target: Target,
  partialReads: PartialReads,
  objectId: string,
  options: Cancellable,
): Promise<SeekableDownload | undefined> {
  if (handleOf(objectId) === undefined || !(await unlessRefused(partialReads.isOffered(options)))) return undefined;
  const values = await unlessRefused(
    getValues(target, objectId, ['WPD_OBJECT_ORIGINAL_FILE_NAME', 'WPD_OBJECT_SIZE'], options),
  );
  const [name, size] = [asString(values?.WPD_OBJECT_ORIGINAL_FILE_NAME), asNumber(values?.WPD_OBJECT_SIZE)];
  if (!name || !size) return undefined;
  return new SeekableDownload({ objectId, name, size }, partialReads, (later) =>
    openStream(target, objectId, 'WPD_RESOURCE_DEFAULT', StreamMode.read, later),
  );
}

/** A service has no `partialReads`. */
export function resourceCommands(target: Target, partialReads?: PartialReads): CommandGroup {
  const open = new Contexts<OpenData>('resource');
  const add = (stream: OpenData): { context: string; bufferSize: number } => ({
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
        const isDownload = partialReads && key === 'WPD_RESOURCE_DEFAULT' && mode === StreamMode.read;
        const seekable = isDownload ? await openSeekable(target, partialReads, objectId, options) : undefined;
        if (options.readsParts) await seekable?.preferParts(options);
        return add(seekable ?? (await openStream(target, objectId, key, mode, options)));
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
