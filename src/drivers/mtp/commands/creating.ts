import { Contexts } from '../../../protocol/contexts';
import { WpdError } from '../../../protocol/errors';
import { asNumber } from '../../../protocol/values';
import { makeFolder } from '../changes/new-folder';
import { plan } from '../changes/plan';
import { Upload } from '../changes/upload';
import type { MtpDevice } from '../model/device';
import { objectId } from '../model/ids';
import { isAbstract } from '../model/properties/references';
import { BUFFER_SIZE } from '../session/slabs';
import type { Group } from './group';

/** The first `length` bytes, which must be there. */
export function bytesToWrite(length: number, data: Uint8Array): Uint8Array {
  if (length < 0 || length > data.length) throw new WpdError('invalid', `There are not ${length} bytes to write`);
  return data.subarray(0, length);
}

export function creating(device: MtpDevice): Group {
  if (!device.canCreate) return { handlers: {} };
  const uploads = new Contexts<Upload>('upload');
  return {
    async close() {
      for (const upload of uploads.takeAll()) await upload.revert();
    },
    handlers: {
      async WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_ONLY({ properties }, { signal }) {
        const isFolder = properties.WPD_OBJECT_CONTENT_TYPE === 'WPD_CONTENT_TYPE_FOLDER';
        const object = await plan(device, properties, isFolder ? undefined : 0, signal);
        if (isFolder) return { objectId: objectId(await makeFolder(device, object, signal)) };
        // An abstract playlist or album is sent as an empty file.
        if (isAbstract(object.format)) return { objectId: objectId(await new Upload(device, object).commit(signal)) };
        throw new WpdError(
          'unsupported',
          'An object with no data is not supported over MTP, unless it is a folder, a playlist or an album',
        );
      },
      async WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_AND_DATA({ properties }, { signal }) {
        const size = asNumber(properties.WPD_OBJECT_SIZE) ?? -1;
        if (!Number.isSafeInteger(size) || size < 0) throw new WpdError('invalid', 'A new file needs WPD_OBJECT_SIZE');
        const upload = new Upload(device, await plan(device, properties, size, signal));
        return { context: uploads.add(upload), bufferSize: BUFFER_SIZE };
      },
      async WPD_COMMAND_OBJECT_MANAGEMENT_WRITE_OBJECT_DATA({ context, length, data }, { signal }) {
        await uploads.get(context).write(bytesToWrite(length, data), signal);
        return { length };
      },
      async WPD_COMMAND_OBJECT_MANAGEMENT_COMMIT_OBJECT({ context }, { signal }) {
        return { objectId: objectId(await uploads.take(context).commit(signal)) };
      },
      async WPD_COMMAND_OBJECT_MANAGEMENT_REVERT_OBJECT({ context }) {
        await uploads.take(context).revert();
        return {};
      },
    },
  };
}
