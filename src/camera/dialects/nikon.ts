// Nikon adds to standard PTP: events that are fetched, shots into the camera's memory, and a live view.
import { pause } from '../../helpers/timing';
import type { DeviceEvent } from '../../protocol/driver';
import { unlessRefused, WpdError } from '../../protocol/errors';
import { asList, asNumber } from '../../protocol/values';
import { ALL_ONES, EventCode, hex, Operation, ResponseCode } from '../../ptp/codes';
import { parseCodes, parseHandles } from '../../ptp/device-datasets';
import { eventCodeOf } from '../../ptp/events';
import { DATASET_LIMIT } from '../../ptp/passthrough';
import { parseNikonEvents } from '../datasets/nikon';
import { describe, LARGEST_PICTURE, type CameraFile, type MemoryFile } from '../link/camera-files';
import { jpegIn, LARGEST_FRAME } from '../link/frames';
import type { Scope } from '../link/journal';
import { refusalOf, type Request } from '../link/ptp-link';
import * as scales from '../settings/nikon-scales';
import type { NumericProperty, Scale } from '../settings/scales';
import type { SettingName } from '../settings/setting';
import { LONGEST_EXPOSURE_MS, noFocusError, NOT_ON_CARD, type LiveView, type Shooting } from './dialect';
import { setting, Standard, STANDARD_PROPERTIES, type PropertyTable } from './standard';

export const Nikon = {
  CaptureToMemory: 0x90c0,
  ChangeCameraMode: 0x90c2,
  DeleteFromMemory: 0x90c3,
  GetEvents: 0x90c7,
  DeviceReady: 0x90c8,
  GetVendorProperties: 0x90ca,
  FocusAndCaptureToMemory: 0x90cb,
  StartLiveView: 0x9201,
  EndLiveView: 0x9202,
  GetLiveViewImage: 0x9203,
  Capture: 0x9207,
} as const;
const Property = {
  ExposureIndex: 0xd0b4,
  ExposureTime: 0xd100,
  RecordingMedia: 0xd10b,
  LiveViewStatus: 0xd1a2,
  LiveViewObstacles: 0xd1a4,
} as const;
const Response = {
  OutOfFocus: 0xa002,
  InvalidStatus: 0xa004,
  NotLiveView: 0xa00b,
  BulbBusy: 0xa200,
  SilentBusy: 0xa201,
} as const;
const Event = { AddedInMemory: 0xc101, CompleteInMemory: 0xc102 } as const;
const Media = { card: 0, memory: 1 } as const;
const Focus = { none: ALL_ONES, first: 0xfffffffe } as const;
const MEMORY_HANDLE = 0xffff0001;
/** An ObjectInfo begins with the id of its storage. */
const NO_STORAGE: Buffer = Buffer.alloc(4);

/** By their bit in LiveViewObstacles. */
const OBSTACLES: Record<number, string> = {
  4: 'its shutter button is pressed',
  8: 'its battery is empty',
  12: 'a shot is waiting in its memory',
  14: 'it has no card',
  15: 'it is taking a picture',
  17: 'it is too hot',
  22: 'its mirror is up',
  24: 'its lens is retracted',
  31: 'its mode dial is not at P, A, S or M',
};

const PROPERTIES: PropertyTable = {
  ...STANDARD_PROPERTIES,
  iso: [[Property.ExposureIndex, String], ...STANDARD_PROPERTIES.iso],
  shutter: [[Property.ExposureTime, scales.shutter], ...STANDARD_PROPERTIES.shutter],
  'white-balance': STANDARD_PROPERTIES['white-balance'].map(([code]) => [code, scales.whiteBalance]),
};

export class NikonDialect extends Standard {
  readonly liveView: LiveView | undefined = this.link.has(Nikon.GetLiveViewImage)
    ? { start: () => this.#startLiveView(), frame: () => this.#frame() }
    : undefined;
  #fetchesEvents: boolean = this.link.has(Nikon.GetEvents);
  #media: number = Media.card;
  /** Where files may be waiting in its memory. Most bodies show one after another under one handle. */
  readonly #inMemory: Set<number> = new Set();
  /** The ObjectInfo of a file that is saved, and that the camera would not drop. */
  #undroppable: Buffer | undefined;

  async connect(): Promise<void> {
    const listed = await unlessRefused(this.link.get(Nikon.GetVendorProperties).then(parseCodes));
    for (const code of listed ?? []) this.properties.add(code);
  }

  override onEvent(event: DeviceEvent): void {
    const code = eventCodeOf(event.event);
    if (code === undefined) super.onEvent(event);
    else this.#take(code, asNumber(asList(event.parameters.WPD_PROPERTY_MTP_EXT_EVENT_PARAMS)?.[0]) ?? 0);
  }

  override async prepare(shooting: Shooting): Promise<void> {
    await this.#fetchEvents();
    await super.prepare(shooting);
    // An earlier run may have left a shot there.
    this.#inMemory.add(MEMORY_HANDLE);
    const hasMemory = [Nikon.Capture, Nikon.CaptureToMemory].some((operation) => this.link.has(operation));
    const needsMemory = hasMemory && !shooting.move && !(await this.#hasCard());
    if (needsMemory) shooting.warn(NOT_ON_CARD);
    this.#media = needsMemory || (hasMemory && shooting.move) ? Media.memory : Media.card;
    if (shooting.isTethered) return this.#recordTo(this.#media, 'shooting');
    // This locks the camera's own controls. The Nikon 1 takes no picture without it, and other bodies may refuse it.
    if (!this.link.has(Nikon.ChangeCameraMode)) return;
    this.link.willUndo('shooting', 'mode', { operation: Nikon.ChangeCameraMode, parameters: [0] });
    await this.link.insist({ operation: Nikon.ChangeCameraMode, parameters: [1] });
  }

  override async release(): Promise<void> {
    const { link } = this;
    let refusal: WpdError | undefined;
    for (const request of await this.#waysToCapture()) {
      const { response } = await link.insist({ ...request, patience: LONGEST_EXPOSURE_MS });
      if (response === ResponseCode.OK) return this.#untilReady(LONGEST_EXPOSURE_MS);
      if (response === Response.OutOfFocus) throw noFocusError();
      refusal ??= refusalOf(request.operation, response);
      // The Nikon 1 lists operations that it lacks, and the D3X takes only one parameter.
      const wasWrongWay = [
        ResponseCode.OperationNotSupported,
        ResponseCode.ParameterNotSupported,
        Response.InvalidStatus,
      ];
      if (!wasWrongWay.some((code) => code === response)) break;
    }
    throw refusal ?? new WpdError('unsupported', 'The camera cannot take a picture onto its card for a computer');
  }

  override async next(): Promise<CameraFile | 'complete' | undefined> {
    if (this.announced.length === 0) await this.#fetchEvents();
    await this.#findAnnouncedInMemory();
    for (const handle of this.#inMemory) {
      const info = await this.#infoOf(handle);
      if (info && !this.#undroppable?.equals(info)) return this.#memoryFile(handle, info);
      this.#inMemory.delete(handle);
    }
    return super.next();
  }

  protected override propertiesFor(name: SettingName): PropertyTable[SettingName] {
    return PROPERTIES[name];
  }

  protected override scaleFor(name: SettingName, { choices }: NumericProperty): Scale | undefined {
    return name === 'format' ? scales.formatsOf(choices) : undefined;
  }

  #take(code: number, parameter: number): void {
    if (code === EventCode.ObjectAdded) this.announced.push(parameter);
    if (code === Event.AddedInMemory) this.#inMemory.add(parameter || MEMORY_HANDLE);
    if (code === EventCode.CaptureComplete || code === Event.CompleteInMemory) this.announced.push('complete');
  }

  async #fetchEvents(): Promise<void> {
    if (!this.#fetchesEvents) return;
    const { response, data } = await this.link.ask({
      operation: Nikon.GetEvents,
      limit: DATASET_LIMIT,
      onlyReads: true,
    });
    if (response === ResponseCode.OperationNotSupported) this.#fetchesEvents = false;
    if (response === ResponseCode.OK)
      for (const { code, parameter } of parseNikonEvents(data)) this.#take(code, parameter);
  }

  /** Some bodies announce a file in their memory as they would one on the card. It then has no storage. */
  async #findAnnouncedInMemory(): Promise<void> {
    for (const handle of this.announced.filter((item) => item !== 'complete')) {
      const hasNoStorage = this.#media === Media.memory && (await this.#infoOf(handle))?.indexOf(NO_STORAGE) === 0;
      if (!hasNoStorage && handle !== 0 && handle !== MEMORY_HANDLE) continue;
      this.announced.splice(this.announced.indexOf(handle), 1);
      this.#inMemory.add(handle || MEMORY_HANDLE);
    }
  }

  /** An empty slot is listed with zero in the low half of its id. */
  async #hasCard(): Promise<boolean> {
    return parseHandles(await this.link.get(Operation.GetStorageIDs)).some((id) => id & 0xffff);
  }

  async #recordTo(media: number, scope: Scope): Promise<void> {
    const now = await this.describe(Property.RecordingMedia);
    if (!now || now.value === media) return;
    this.link.willUndo(scope, 'media', setting(Property.RecordingMedia, [now.type, now.value]));
    await this.link.run(setting(Property.RecordingMedia, [now.type, media]));
  }

  /** In order of preference. In live view a Nikon refuses to focus first. */
  async #waysToCapture(): Promise<Request[]> {
    const focuses = !(await this.describe(Property.LiveViewStatus))?.value;
    const focus = focuses ? Focus.first : Focus.none;
    const older: Request[] =
      this.#media === Media.card
        ? [{ operation: Operation.InitiateCapture, parameters: [0, 0] }]
        : [
            ...(focuses ? [{ operation: Nikon.FocusAndCaptureToMemory }] : []),
            { operation: Nikon.CaptureToMemory, parameters: [Focus.none] },
          ];
    return [{ operation: Nikon.Capture, parameters: [focus, this.#media] }, ...older].filter(({ operation }) =>
      this.link.has(operation),
    );
  }

  async #untilReady(milliseconds: number): Promise<void> {
    const end = performance.now() + milliseconds;
    for (let delay = 2; ; delay = Math.min(50, 1.5 * delay)) {
      const { response } = await this.link.ask({ operation: Nikon.DeviceReady, onlyReads: true });
      if (response === Response.OutOfFocus) throw noFocusError();
      // In silent mode that answer never ends.
      if (response === ResponseCode.OK || response === Response.SilentBusy) return;
      const isBusy = response === ResponseCode.DeviceBusy || response === Response.BulbBusy;
      if (!isBusy || performance.now() > end) throw refusalOf(Nikon.DeviceReady, response);
      await pause(delay, this.link.signal);
    }
  }

  #infoOf(handle: number): Promise<Buffer | undefined> {
    return unlessRefused(this.link.get(Operation.GetObjectInfo, [handle]));
  }

  #memoryFile(handle: number, info: Buffer): MemoryFile {
    const { link } = this;
    const isStillThere = async (): Promise<boolean> => (await this.#infoOf(handle))?.equals(info) === true;
    const drop = async (): Promise<void> => {
      // A D90 drops a file once it is read. The next one then has its handle, and must not be deleted in its place.
      for (const operation of [Operation.DeleteObject, Nikon.DeleteFromMemory].filter((each) => link.has(each))) {
        if (!(await isStillThere())) return;
        if ((await link.insist({ operation, parameters: [handle] })).response === ResponseCode.OK) return;
      }
      this.#undroppable = info;
    };
    return {
      ...describe(info),
      place: 'memory',
      read: () => link.get(Operation.GetObject, [handle], LARGEST_PICTURE),
      drop,
    };
  }

  async #startLiveView(): Promise<void> {
    const { link } = this;
    if ((await this.describe(Property.LiveViewStatus))?.value) return;
    link.willUndo('live-view', 'live-view', { operation: Nikon.EndLiveView });
    const start = async (): Promise<number> => (await link.ask({ operation: Nikon.StartLiveView })).response;
    const hasStarted = (response: number): boolean =>
      response === ResponseCode.OK || response === ResponseCode.DeviceBusy;
    if (!hasStarted(await start())) {
      // Older bodies, and any without a card, show it only while shots would go to their memory.
      await this.#recordTo(Media.memory, 'live-view');
      const response = await start();
      if (!hasStarted(response)) throw await this.#obstacle(response);
    }
    await this.#untilReady(5000);
  }

  async #obstacle(response: number): Promise<WpdError> {
    const bits = (await this.describe(Property.LiveViewObstacles))?.value;
    if (!bits) return refusalOf(Nikon.StartLiveView, response);
    const reasons = Object.entries(OBSTACLES).flatMap(([bit, reason]) => ((bits >>> Number(bit)) & 1 ? reason : []));
    return new WpdError(
      'failed',
      `The camera cannot start its live view: ${reasons.join(', and ') || `it gives the reason ${hex(bits)}`}`,
    );
  }

  async #frame(): Promise<Buffer | undefined> {
    const { response, data } = await this.link.ask({
      operation: Nikon.GetLiveViewImage,
      limit: LARGEST_FRAME,
      onlyReads: true,
    });
    if (response === ResponseCode.OK) return jpegIn(data);
    // It ends its live view by itself after a shot, and after some minutes.
    if (response === Response.NotLiveView) await this.#startLiveView();
    else if (response !== ResponseCode.DeviceBusy) throw refusalOf(Nikon.GetLiveViewImage, response);
    return undefined;
  }
}
