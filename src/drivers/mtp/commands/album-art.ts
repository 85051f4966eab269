// WPD's album art is MTP's "representative sample", a property that holds the picture's bytes.
import { Contexts } from '../../../protocol/contexts';
import type { Handlers } from '../../../protocol/dispatch';
import { WpdError } from '../../../protocol/errors';
import { asGuid, asKeys, asNumber, asString, type Values } from '../../../protocol/values';
import type { MtpDevice } from '../model/device';
import { formatCode } from '../model/formats';
import type { MtpObject } from '../model/mtp-object';
import { ignoreRefusal } from '../session/faults';
import { BUFFER_SIZE } from '../session/slabs';
import { DataType, Format, ObjectProperty as Property, Operation } from '../wire/codes';
import { encodeValue } from '../../../ptp/writer';
import { bytesToWrite } from './creating';

/** The picture waits in memory until it is whole. */
const LARGEST_PICTURE: number = 16 << 20;
/** Devices list a JPEG under either code. */
const JPEG_FORMATS: number[] = [0x3801, 0x3808];

interface Draft {
  object: MtpObject;
  /** The picture's format, width and height, by property. */
  details: Map<number, number>;
  bytes: Buffer;
  written: number;
}

/** The number to give for a property; undefined if the device does not let it be set. Rejects one that it would refuse. */
async function fit(
  device: MtpDevice,
  { format }: MtpObject,
  code: number,
  choices: number[],
  signal?: AbortSignal,
): Promise<number | undefined> {
  const description = await device.describeProperty(code, format, signal);
  const fitting = choices.find(
    (value) => value <= Number(description?.range?.max ?? Infinity) && (description?.choices?.includes(value) ?? true),
  );
  if (fitting === undefined) throw new WpdError('invalid', 'The device takes no picture of that kind or size');
  return description?.writable ? fitting : undefined;
}

async function draftOf(device: MtpDevice, attributes: Values, signal?: AbortSignal): Promise<Draft> {
  const object = await device.changeable(asString(attributes.WPD_OBJECT_ID) ?? '', signal);
  const [key] = asKeys(attributes.WPD_RESOURCE_ATTRIBUTE_RESOURCE_KEY) ?? [];
  const supported = await device.propertiesOf(object.format, signal);
  if (key !== 'WPD_RESOURCE_ALBUM_ART' || !supported.includes(Property.RepresentativeSampleData))
    throw new WpdError('unsupported', `The object cannot hold a ${key}`);
  const size = asNumber(attributes.WPD_RESOURCE_ATTRIBUTE_TOTAL_SIZE) ?? 0;
  if (!(size > 0 && size <= LARGEST_PICTURE)) throw new WpdError('invalid', `A picture cannot have ${size} bytes`);

  const format = formatCode(asGuid(attributes.WPD_RESOURCE_ATTRIBUTE_FORMAT) ?? 'WPD_OBJECT_FORMAT_EXIF') ?? 0;
  const stated: [code: number, choices: (number | undefined)[]][] = [
    [Property.RepresentativeSampleFormat, JPEG_FORMATS.includes(format) ? JPEG_FORMATS : [format]],
    [Property.RepresentativeSampleSize, [size]],
    [Property.RepresentativeSampleWidth, [asNumber(attributes.WPD_MEDIA_WIDTH)]],
    [Property.RepresentativeSampleHeight, [asNumber(attributes.WPD_MEDIA_HEIGHT)]],
  ];
  const details = new Map<number, number>();
  for (const [code, given] of stated) {
    const choices = given.filter((value) => value !== undefined);
    const value = supported.includes(code) && choices.length > 0 && (await fit(device, object, code, choices, signal));
    if (value) details.set(code, value);
  }
  return { object, details, bytes: Buffer.alloc(size), written: 0 };
}

async function commit(
  device: MtpDevice,
  { object, details, bytes, written }: Draft,
  signal?: AbortSignal,
): Promise<void> {
  if (written !== bytes.length)
    throw new WpdError('invalid', `${bytes.length} bytes were announced, but ${written} came`);
  const { session } = device;
  const parameters = [object.handle, Property.RepresentativeSampleData];
  const array = Buffer.concat([encodeValue([DataType.uint32, bytes.length]), bytes]);
  await session.run(
    { operation: Operation.SetObjectPropValue, parameters, patience: session.timing.work },
    array,
    signal,
  );
  // Some players call these writable, and then refuse them.
  for (const [code, value] of details) {
    const type = code === Property.RepresentativeSampleFormat ? DataType.uint16 : DataType.uint32;
    await device.writeProperty(object.handle, [code, [type, value]], signal).catch(ignoreRefusal);
  }
  device.events.changed('WPD_EVENT_OBJECT_UPDATED', object.handle);
}

export class AlbumArt {
  readonly handlers: Handlers;
  readonly #device: MtpDevice;
  readonly #drafts: Contexts<Draft> = new Contexts('picture');

  /** Phones and cameras list no albums, and so are not said to take resources. */
  constructor(device: MtpDevice) {
    this.#device = device;
    const isPlayer = device.has(Operation.SetObjectPropValue) && device.description.formats.includes(Format.Album);
    this.handlers = isPlayer ? this.#writing() : {};
  }

  owns(context: string): boolean {
    return context.startsWith('picture');
  }

  commit(context: string, signal?: AbortSignal): Promise<void> {
    return commit(this.#device, this.#drafts.take(context), signal);
  }

  #writing(): Handlers {
    return {
      WPD_COMMAND_OBJECT_RESOURCES_CREATE_RESOURCE: async ({ attributes }, { signal }) => ({
        context: this.#drafts.add(await draftOf(this.#device, attributes, signal)),
        bufferSize: BUFFER_SIZE,
      }),
      WPD_COMMAND_OBJECT_RESOURCES_WRITE: ({ context, length, data }) => {
        const draft = this.#drafts.get(context);
        if (draft.written + length > draft.bytes.length)
          throw new WpdError('invalid', 'More bytes came than were announced');
        draft.bytes.set(bytesToWrite(length, data), draft.written);
        draft.written += length;
        return { length };
      },
      WPD_COMMAND_OBJECT_RESOURCES_REVERT: ({ context }) => {
        this.#drafts.take(context);
        return {};
      },
    };
  }
}
