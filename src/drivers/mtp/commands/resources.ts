import { Contexts } from '../../../protocol/contexts';
import type { SendOptions } from '../../../protocol/driver';
import { SeekOrigin, StreamMode } from '../../../protocol/enums';
import { WpdError } from '../../../protocol/errors';
import { HR } from '../../../protocol/hresults';
import type { Key } from '../../../protocol/names';
import type { MtpDevice } from '../model/device';
import { formatGuid } from '../model/formats';
import { handleOf, parseId } from '../model/ids';
import type { MtpObject } from '../model/mtp-object';
import { Download, sourceOf, type Source } from '../model/reading/download';
import { ignoreRefusal } from '../session/faults';
import { BUFFER_SIZE } from '../session/slabs';
import { Operation } from '../wire/codes';
import { AlbumArt } from './album-art';
import type { Group } from './group';

interface Resource {
  format: number;
  size: number | undefined;
}

const EXIF_JPEG = 0x3801;

function missing(key: Key): WpdError {
  const what = { WPD_RESOURCE_THUMBNAIL: 'thumbnail', WPD_RESOURCE_DEFAULT: 'data' }[key as string] ?? key;
  return new WpdError('not-found', `The object has no ${what}`, { code: HR.ERROR_RESOURCE_NOT_AVAILABLE });
}

/** The caller's buffer if there is one, and else one that is no larger than the bytes expected. */
export function targetFor(length: number, data: Uint8Array | undefined, expected: number): Uint8Array {
  if (length < 0) throw new WpdError('invalid', 'A read cannot have a negative length');
  return data?.length
    ? data.subarray(0, length)
    : Buffer.allocUnsafe(Math.min(length, BUFFER_SIZE, Math.max(expected, 1024)));
}

export function resources(device: MtpDevice): Group {
  const streams = new Contexts<Source>('resource');
  const albumArt = new AlbumArt(device);

  /** Undefined for what has no resources: the device, a storage, a folder. */
  async function fileOf(id: string, signal?: AbortSignal): Promise<MtpObject | undefined> {
    const target = parseId(id);
    const object = target.kind === 'object' ? await device.catalog.get(target.handle, signal) : undefined;
    return object?.isFolder ? undefined : object;
  }

  async function describe(file: MtpObject | undefined, key: Key, signal?: AbortSignal): Promise<Resource | undefined> {
    if (file && key === 'WPD_RESOURCE_DEFAULT') return { format: file.format, size: device.sending.trueLength(file) };
    if (!file || key !== 'WPD_RESOURCE_THUMBNAIL' || !device.has(Operation.GetThumb)) return undefined;
    const { format, size } = (await device.reader.info(file.handle, signal)).thumbnail;
    return format || size ? { format: format || EXIF_JPEG, size: size || undefined } : undefined;
  }

  async function open(
    file: MtpObject | undefined,
    key: Key,
    { signal, nextObjectId = '', readsParts }: SendOptions,
  ): Promise<Source> {
    if (file && key === 'WPD_RESOURCE_DEFAULT')
      return new Download(device, file, device.catalog.peek(handleOf(nextObjectId) ?? 0), readsParts);
    if (!file || key !== 'WPD_RESOURCE_THUMBNAIL') throw missing(key);
    device.require(Operation.GetThumb, 'Fetching a thumbnail');
    // For a file with none, Android answers "general error".
    const bytes = await device.session.get(Operation.GetThumb, [file.handle], signal).catch(ignoreRefusal);
    if (!bytes?.length) throw missing(key);
    return sourceOf(bytes);
  }

  return {
    close: () => Promise.all(streams.takeAll().map((stream) => stream.close())),
    handlers: {
      ...albumArt.handlers,
      async WPD_COMMAND_OBJECT_RESOURCES_GET_SUPPORTED({ objectId }, { signal }) {
        const file = await fileOf(objectId, signal);
        const keys: Key[] = [];
        for (const key of ['WPD_RESOURCE_DEFAULT', 'WPD_RESOURCE_THUMBNAIL'] as const) {
          if (await describe(file, key, signal)) keys.push(key);
        }
        return { keys };
      },
      async WPD_COMMAND_OBJECT_RESOURCES_GET_ATTRIBUTES({ objectId, key }, { signal }) {
        const known = await fileOf(objectId, signal);
        // A caller may delete the file on the strength of its size, so that is asked for anew.
        const resource = await describe(known && (await device.catalog.read(known.handle, signal)), key, signal);
        if (!resource) throw missing(key);
        return {
          attributes: {
            ...(resource.size !== undefined && { WPD_RESOURCE_ATTRIBUTE_TOTAL_SIZE: BigInt(resource.size) }),
            WPD_RESOURCE_ATTRIBUTE_FORMAT: formatGuid(resource.format),
            WPD_RESOURCE_ATTRIBUTE_RESOURCE_KEY: [key],
            WPD_RESOURCE_ATTRIBUTE_CAN_READ: true,
            WPD_RESOURCE_ATTRIBUTE_CAN_WRITE: false,
            WPD_RESOURCE_ATTRIBUTE_CAN_DELETE: false,
            WPD_RESOURCE_ATTRIBUTE_OPTIMAL_READ_BUFFER_SIZE: BUFFER_SIZE,
          },
        };
      },
      async WPD_COMMAND_OBJECT_RESOURCES_OPEN({ objectId, key, mode }, options) {
        if (mode !== StreamMode.read) {
          throw new WpdError('unsupported', 'Writing into an object is not supported over MTP', {
            advice: 'Put a new file in its place.',
          });
        }
        return {
          context: streams.add(await open(await fileOf(objectId, options.signal), key, options)),
          bufferSize: BUFFER_SIZE,
        };
      },
      async WPD_COMMAND_OBJECT_RESOURCES_READ({ context, length, data }, { signal }) {
        const stream = streams.get(context);
        const expected = (stream.size ?? Infinity) - stream.position;
        const target = targetFor(length, data, expected < 0 ? Infinity : expected);
        const read = await stream.read(target, signal);
        return { length: read, data: target.subarray(0, read) };
      },
      async WPD_COMMAND_OBJECT_RESOURCES_SEEK({ context, offset, origin }, { signal }) {
        const stream = streams.get(context);
        const base = { [SeekOrigin.start]: 0, [SeekOrigin.current]: stream.position, [SeekOrigin.end]: stream.size }[
          origin
        ];
        const position = (base ?? NaN) + Number(offset);
        if (!(position >= 0 && position <= (stream.size ?? Number.MAX_SAFE_INTEGER))) {
          throw new WpdError('invalid', 'That position is not within the object');
        }
        await stream.seek(position, signal);
        return { position: BigInt(position) };
      },
      async WPD_COMMAND_OBJECT_RESOURCES_CLOSE({ context }, { signal }) {
        await (albumArt.owns(context) ? albumArt.commit(context, signal) : streams.take(context).close());
        return {};
      },
    },
  };
}
