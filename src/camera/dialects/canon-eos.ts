// A Canon EOS tells everything through one list of events: its settings, their choices and its new files.
import { pause } from '../../helpers/timing';
import { localZone } from '../../helpers/wall-clock';
import { unlessRefused, WpdError } from '../../protocol/errors';
import { ResponseCode } from '../../ptp/codes';
import { encodeWords, parseEosEvents, recordsIn, type EosEvent, type Words } from '../datasets/canon-eos';
import { CardFiles, LARGEST_PICTURE, readPart, type CameraFile, type MemoryFile } from '../link/camera-files';
import { LARGEST_FRAME } from '../link/frames';
import type { Scope, WaitingFile } from '../link/journal';
import { cardFullError, refusalOf, type PtpLink, type Request } from '../link/ptp-link';
import * as scales from '../settings/canon-eos-scales';
import type { Scale } from '../settings/scales';
import { controlOf, type SettingName } from '../settings/setting';
import {
  LONGEST_EXPOSURE_MS,
  noClockError,
  noFocusError,
  NOT_ON_CARD,
  type Controls,
  type Dialect,
  type LiveView,
  type Shooting,
} from './dialect';

export const Eos = {
  RemoteRelease: 0x910f,
  SetProperty: 0x9110,
  SetRemoteMode: 0x9114,
  SetEventMode: 0x9115,
  GetEvents: 0x9116,
  TransferComplete: 0x9117,
  SetDiskCapacity: 0x911a,
  KeepAwake: 0x911d,
  PressButton: 0x9128,
  ReleaseButton: 0x9129,
  GetLiveViewImage: 0x9153,
} as const;
const Property = {
  LocalTime: 0xd113,
  AvailableShots: 0xd11b,
  Destination: 0xd11c,
  Format: 0xd120,
  UtcTime: 0xd17c,
  LiveViewOutput: 0xd1b0,
  LiveViewMode: 0xd1b1,
} as const;
const NOT_READY = 0xa102;
const Press = { half: 1, full: 2 } as const;
/** Bits of Destination and of LiveViewOutput. */
const TO_COMPUTER = { shots: 4, liveView: 2 } as const;
/** Free clusters, their size, and that this is news. The camera counts down from it, and refuses to shoot at zero. */
const PLENTY_OF_ROOM: number[] = [0x0fffffff, 0x1000, 1];
const FEW_SHOTS = 100;
/** The types of a live view's record that hold a JPEG. */
const PICTURE_RECORDS: number[] = [1, 11];
const KEEP_AWAKE_MS = 10_000;
const EVENTS_IN_LIVE_VIEW_MS = 200;
const SETTLING_MS = 2000;
const MOST_ROUNDS = 50;

const single =
  (scale: Scale) =>
  ([raw = 0]: Words): string =>
    scale(raw);
const SETTINGS: Record<SettingName, [code: number, text: (value: Words) => string]> = {
  iso: [0xd103, single(scales.iso)],
  aperture: [0xd101, single(scales.aperture)],
  shutter: [0xd102, single(scales.shutter)],
  'exposure-bias': [0xd104, single(scales.bias)],
  'white-balance': [0xd109, single(scales.whiteBalance)],
  format: [Property.Format, scales.format],
};

function setting(code: number, value: Words): Request {
  return { operation: Eos.SetProperty, data: encodeWords([8 + 4 * value.length, code, ...value]) };
}

export class CanonEos implements Dialect {
  readonly liveView: LiveView | undefined;
  readonly #link: PtpLink;
  readonly #card: CardFiles;
  readonly #values: Map<number, Words> = new Map();
  readonly #choices: Map<number, Words[]> = new Map();
  readonly #onCard: number[] = [];
  #fetchedAt = 0;
  #wokenAt: number = performance.now();

  constructor(link: PtpLink) {
    this.#link = link;
    this.#card = new CardFiles(link);
    if (link.has(Eos.GetLiveViewImage))
      this.liveView = { start: () => this.#startLiveView(), frame: () => this.#frame() };
  }

  /** Its display stays dark after remote mode 0, so only the events are switched off at the end. */
  async connect(): Promise<void> {
    const link = this.#link;
    if (link.willBeUndone('events')) {
      // A run that was killed has had the settings, which come again only after a fresh start. Its shots may not.
      await unlessRefused(this.#fetchEvents());
      this.#values.clear();
      await link.ask({ operation: Eos.SetEventMode, parameters: [0], onlyReads: true });
    }
    link.willUndo('connection', 'events', { operation: Eos.SetEventMode, parameters: [0] });
    for (const operation of [Eos.SetRemoteMode, Eos.SetEventMode])
      await link.run({ operation, parameters: [1], onlyReads: true });
    // Newer bodies have nothing to say at first.
    await this.#until(() => this.#values.size > 0);
  }

  /** Its own list has them all. */
  onEvent(): void {}

  async controls(names: readonly SettingName[]): Promise<Controls> {
    await this.#fetchEvents();
    const controls: Controls = {};
    for (const name of names) {
      const [code, text] = SETTINGS[name];
      const [value, choices = []] = [this.#values.get(code), this.#choices.get(code)];
      if (value) controls[name] = controlOf({ value, choices, writable: true }, text, (raw) => this.#set(code, raw));
    }
    return controls;
  }

  async setClock(time: Date): Promise<void> {
    const code = [Property.UtcTime, Property.LocalTime].find((each) => this.#values.has(each));
    if (!code) throw noClockError();
    const shown = time.getTime() + (code === Property.LocalTime ? localZone(time.getTime()) : 0);
    await this.#link.run(setting(code, [Math.floor(shown / 1000)]));
  }

  async prepare({ move, warn }: Shooting): Promise<void> {
    const link = this.#link;
    await this.#fetchEvents();
    this.#onCard.length = 0;
    // What an earlier run has left in its memory is gone if the camera was switched off since.
    for (const file of [...link.journal.waiting])
      if (!(await unlessRefused(readPart(link, file.handle, 0, 1)))) this.#forget(file);
    const now = this.#word(Property.Destination);
    if (now === undefined) return;
    const card = [now, ...(this.#choices.get(Property.Destination) ?? []).flat()].find(
      (each) => each > 0 && !(each & TO_COMPUTER.shots),
    );
    if (!move && card === undefined) warn(NOT_ON_CARD);
    await this.#change('shooting', Property.Destination, move ? TO_COMPUTER.shots : (card ?? TO_COMPUTER.shots));
    if (!move && card !== undefined) return;
    await link.insist({ operation: Eos.SetDiskCapacity, parameters: PLENTY_OF_ROOM });
    await this.#until(() => this.#word(Property.AvailableShots) !== 0);
  }

  async release(): Promise<void> {
    const link = this.#link;
    if (
      this.#word(Property.Destination) === TO_COMPUTER.shots &&
      (this.#word(Property.AvailableShots) ?? Infinity) < FEW_SHOTS
    )
      await link.insist({ operation: Eos.SetDiskCapacity, parameters: PLENTY_OF_ROOM });
    if (!link.has(Eos.PressButton)) return this.#releaseAtOnce();
    try {
      // It answers the half press when it has focused, or has given up.
      link.willUndo('buttons', 'half press', { operation: Eos.ReleaseButton, parameters: [Press.half] });
      await link.run({ operation: Eos.PressButton, parameters: [Press.half, 0] });
      await this.#fetchEvents();
      link.willUndo('buttons', 'full press', { operation: Eos.ReleaseButton, parameters: [Press.full] });
      const { response } = await link.ask({
        operation: Eos.PressButton,
        parameters: [Press.full, 0],
        patience: LONGEST_EXPOSURE_MS,
      });
      if (response === ResponseCode.DeviceBusy)
        throw noFocusError('The camera would not shoot, probably for lack of focus');
      if (response !== ResponseCode.OK) throw refusalOf(Eos.PressButton, response);
    } finally {
      await link.undo('buttons');
    }
  }

  async next(): Promise<CameraFile | undefined> {
    const { waiting } = this.#link.journal;
    if (waiting.length + this.#onCard.length === 0) await this.#fetchEvents();
    if (waiting[0]) return this.#memoryFile(waiting[0]);
    for (let handle; (handle = this.#onCard.shift()) !== undefined;) {
      const file = await this.#card.at(handle);
      if (file) return file;
    }
    return undefined;
  }

  #word(code: number): number | undefined {
    return this.#values.get(code)?.[0];
  }

  #take(event: EosEvent): void {
    const { journal } = this.#link;
    if (event.kind === 'value') this.#values.set(event.code, event.value);
    else if (event.kind === 'card') this.#onCard.push(event.handle);
    else if (event.kind === 'choices') {
      const choices =
        event.code === Property.Format ? scales.splitFormats(event.words) : event.words.map((word) => [word]);
      this.#choices.set(event.code, choices.slice(0, event.count));
    } else if (event.size <= LARGEST_PICTURE && !journal.waiting.some(({ handle }) => handle === event.handle)) {
      journal.waiting.push({ handle: event.handle, name: event.name, size: event.size });
      journal.save();
    }
  }

  async #fetchEvents(): Promise<void> {
    const link = this.#link;
    for (
      let round = 0, events;
      round < MOST_ROUNDS && (events = parseEosEvents(await link.get(Eos.GetEvents)));
      round++
    )
      for (const event of events) this.#take(event);
    this.#fetchedAt = performance.now();
    if (this.#fetchedAt - this.#wokenAt < KEEP_AWAKE_MS || !link.has(Eos.KeepAwake)) return;
    this.#wokenAt = this.#fetchedAt;
    await link.ask({ operation: Eos.KeepAwake, onlyReads: true });
  }

  /** Gives up quietly: what comes next shows whether it mattered. */
  async #until(holds: () => boolean): Promise<void> {
    for (const end = performance.now() + SETTLING_MS; performance.now() < end; await pause(20, this.#link.signal)) {
      await this.#fetchEvents();
      if (holds()) return;
    }
  }

  async #set(code: number, value: Words): Promise<void> {
    await this.#link.run(setting(code, value));
    await this.#until(() => this.#values.get(code)?.join() === value.join());
  }

  /** It answers "busy" to a value that it has already. */
  async #change(scope: Scope, code: number, value: number): Promise<void> {
    const now = this.#word(code);
    if (now === undefined || now === value) return;
    this.#link.willUndo(scope, `property ${code}`, setting(code, [now]));
    await this.#set(code, [value]);
  }

  /** The bodies before 2009 have no half press. */
  async #releaseAtOnce(): Promise<void> {
    const [result = 0] = (await this.#link.run({ operation: Eos.RemoteRelease, patience: LONGEST_EXPOSURE_MS }))
      .parameters;
    if (result === 1) throw noFocusError();
    if (result === 7) throw cardFullError();
    if (result !== 0) throw new WpdError('failed', `The camera would not shoot, and gives the reason ${result}`);
  }

  #forget(file: WaitingFile): void {
    const { journal } = this.#link;
    journal.waiting.splice(journal.waiting.indexOf(file), 1);
    journal.save();
  }

  #memoryFile(file: WaitingFile): MemoryFile {
    const { handle, name, size } = file;
    const read = async (): Promise<Buffer> => {
      const data = Buffer.allocUnsafe(size);
      for (let done = 0; done < size;) done += (await readPart(this.#link, handle, done, size)).copy(data, done);
      return data;
    };
    const drop = async (): Promise<void> => {
      await this.#link.insist({ operation: Eos.TransferComplete, parameters: [handle] });
      this.#forget(file);
    };
    return { place: 'memory', name, size, modified: null, read, drop };
  }

  async #startLiveView(): Promise<void> {
    await this.#fetchEvents();
    // In movie mode it refuses this, and shows its live view all the same.
    await unlessRefused(this.#change('live-view', Property.LiveViewMode, 1));
    await this.#change(
      'live-view',
      Property.LiveViewOutput,
      (this.#word(Property.LiveViewOutput) ?? 0) | TO_COMPUTER.liveView,
    );
  }

  async #frame(): Promise<Buffer | undefined> {
    if (performance.now() - this.#fetchedAt > EVENTS_IN_LIVE_VIEW_MS) await this.#startLiveView();
    const request = {
      operation: Eos.GetLiveViewImage,
      parameters: [0x200000, 0, 0],
      limit: LARGEST_FRAME,
      onlyReads: true,
    };
    const { response, data } = await this.#link.ask(request);
    if (response === NOT_READY || response === ResponseCode.DeviceBusy) return undefined;
    if (response !== ResponseCode.OK) throw refusalOf(Eos.GetLiveViewImage, response);
    for (const { type, body } of recordsIn(data)) if (PICTURE_RECORDS.includes(type)) return body;
    return undefined;
  }
}
