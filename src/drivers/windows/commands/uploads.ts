import { Contexts } from '../../../protocol/contexts';
import type { Cancellable } from '../../../protocol/driver';
import { WpdError } from '../../../protocol/errors';
import { arg, OUT, type Argument, type ComObject } from '../shim/com-object';
import { Stream } from './stream';
import type { CommandGroup, Target } from './target';

interface Upload {
  stream: Stream;
  /** Of the object that is being updated. */
  objectId?: string;
}

export function uploadCommands(target: Target): CommandGroup {
  const open = new Contexts<Upload>('upload');

  async function begin(
    method: string,
    args: (stream: ComObject) => Argument[],
    options: Cancellable,
    objectId?: string,
  ): Promise<{ context: string; bufferSize: number }> {
    const content = await target.content(options);
    const stream = new Stream(await content.make<[number]>('Stream', method, args, options), true);
    return { context: open.add({ stream, objectId }), bufferSize: stream.bufferSize };
  }

  return {
    handlers: {
      WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_AND_DATA: ({ properties }, options) =>
        begin('CreateObjectWithPropertiesAndData', (stream) => [arg.values(properties), stream, OUT, null], options),
      WPD_COMMAND_OBJECT_MANAGEMENT_UPDATE_OBJECT_WITH_PROPERTIES_AND_DATA: ({ objectId, properties }, options) =>
        begin(
          'UpdateObjectWithPropertiesAndData',
          (stream) => [objectId, arg.values(properties), stream, OUT],
          options,
          objectId,
        ),
      WPD_COMMAND_OBJECT_MANAGEMENT_WRITE_OBJECT_DATA: async ({ context, length, data }, options) => ({
        length: await open.get(context).stream.write(length, data, options),
      }),
      async WPD_COMMAND_OBJECT_MANAGEMENT_COMMIT_OBJECT({ context }, options) {
        const upload = open.take(context);
        // With no signal: the object exists by now, and the caller must learn its id.
        const reply = await upload.stream.close(options, (stream) => stream.attempt('GetObjectID', [OUT]));
        const objectId = (reply?.values[0] as string | undefined) || upload.objectId;
        if (!objectId) throw new WpdError('failed', 'The device took the file, but gave no id for it');
        return { objectId };
      },
      async WPD_COMMAND_OBJECT_MANAGEMENT_REVERT_OBJECT({ context }) {
        await open.take(context).stream.abandon();
        return {};
      },
    },
    close: () => Promise.all(open.takeAll().map(({ stream }) => stream.abandon())),
  };
}
