// The camera that a page controls. It is held only while a page asks for it, so that it is soon its owner's again.
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import type { Device } from '../../api/device';
import { cameraDialect, openCamera } from '../../camera';
import type { Camera } from '../../camera/camera';
import type { CameraShot } from '../../camera/options';
import type { SettingChanges } from '../../camera/settings/setting';
import { quietly, unlessRefused } from '../../protocol/errors';
import type { Context } from '../dav/resource';
import { Refusal, refusalFor } from '../http/refusal';
import type { CameraView, ShotView } from './messages';

/** An open page asks more often than this. */
const IDLE_MS = 3000;

interface Held {
  device: Device;
  camera: Promise<Camera>;
  stop: AbortController;
  /** What has been asked of it, and has not ended. */
  work: Set<Promise<unknown>>;
  frames?: AsyncGenerator<Buffer, void>;
}

export class RemoteControl {
  /** The shot that is being taken, or was last. */
  shot: ShotView | undefined;
  readonly #library: string | undefined;
  readonly #isCamera: WeakMap<Device, boolean> = new WeakMap();
  #held: Held | undefined;
  #lettingGo: Promise<unknown> = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;
  /** The last shot's JPEG, in the library. */
  #picture: string | undefined;

  /** Without a library, shots would have no place. */
  constructor(library: string | undefined) {
    this.#library = library;
  }

  get isShooting(): boolean {
    return this.shot?.state === 'running';
  }

  async canControl(device: Device): Promise<boolean> {
    if (this.#library === undefined || device.readOnly) return false;
    if (!this.#isCamera.has(device)) this.#isCamera.set(device, Boolean(await unlessRefused(cameraDialect(device))));
    return this.#isCamera.get(device) === true;
  }

  /** Changes those that are named, and gives all. */
  settings(context: Context, changes: unknown): Promise<CameraView> {
    return this.#use(context, async (camera, { stop: { signal } }) => ({
      hasLiveView: camera.hasLiveView,
      settings: await (changes === undefined
        ? camera.settings({ signal })
        : camera.set(changes as SettingChanges, { signal })),
    }));
  }

  /** A page asks for each frame when it has shown the last, so it is never behind. */
  async sendFrame(context: Context): Promise<void> {
    const frame = await this.#use(context, async (camera, held) => {
      const frames = (held.frames ??= camera.frames({ signal: held.stop.signal }));
      let next: Buffer | void = undefined;
      try {
        return (next = (await frames.next()).value);
      } finally {
        if (!next && held.frames === frames) held.frames = undefined;
      }
    });
    if (!frame) throw new Refusal(409, 'The live view has stopped.');
    sendJpeg(context, frame);
  }

  /** It runs in the server, so a page that is closed meanwhile loses no shot. */
  async shoot(context: Context): Promise<void> {
    await this.#requireCamera(context);
    if (this.isShooting) throw new Refusal(409, 'The last shot is still on its way.');
    const view: ShotView = { number: (this.shot?.number ?? 0) + 1, state: 'running', names: [], notes: [] };
    const take = async (camera: Camera, { stop: { signal } }: Held): Promise<void> => {
      const onWarning = (warning: string): void => void view.notes.push(`${warning}.`);
      for await (const shot of camera.capture(this.#library as string, { signal, onWarning })) this.#note(view, shot);
    };
    view.picture = this.shot?.picture;
    this.shot = view;
    void this.#use(context, take)
      .catch((error: unknown) => {
        context.attachment.notice(context.drive, error);
        view.error = refusalFor(error).message;
      })
      .finally(() => {
        view.state = view.error ? 'failed' : 'done';
        // The driver hears of no file whose event was fetched past it.
        context.drive.listings.clear();
      });
  }

  async sendPicture(context: Context): Promise<void> {
    const data = this.#picture && (await readFile(this.#picture).catch(() => undefined));
    if (!data) throw new Refusal(404, 'There is no picture of the last shot.');
    sendJpeg(context, data);
  }

  /** Resolves once a shot that is on its way has been filed, and the camera is as it was found. */
  async letGo(): Promise<void> {
    const held = this.#held;
    clearTimeout(this.#timer);
    this.#held = undefined;
    if (held) {
      held.stop.abort();
      this.#lettingGo = quietly(Promise.allSettled(held.work).then(async () => (await held.camera).close()));
    }
    await this.#lettingGo;
  }

  #note(view: ShotView, { number, files, error }: CameraShot): void {
    const names = files.map(({ to }) => basename(to));
    if (number === null) return void view.notes.push(`Also filed: ${names.join(', ')}.`);
    view.names.push(...names);
    view.error = error && refusalFor(error).message;
    if (files.length === 0) return;
    this.#picture = files.find(({ to }) => /\.jpe?g$/i.test(to))?.to;
    view.picture = this.#picture === undefined ? undefined : view.number;
  }

  async #requireCamera({ drive, readOnly }: Context): Promise<void> {
    if (readOnly || !(await this.canControl(drive.device))) throw new Refusal(403, 'This server controls no camera.');
  }

  async #use<Result>(context: Context, work: (camera: Camera, held: Held) => Promise<Result>): Promise<Result> {
    const { device } = context.drive;
    await this.#requireCamera(context);
    if (this.#held && this.#held.device !== device) void this.letGo();
    const held = (this.#held ??= this.#hold(device));
    const result = held.camera.then((camera) => work(camera, held));
    clearTimeout(this.#timer);
    held.work.add(result);
    try {
      return await result;
    } finally {
      held.work.delete(result);
      if (held === this.#held && held.work.size === 0)
        this.#timer = setTimeout(() => void this.letGo(), IDLE_MS).unref();
    }
  }

  #hold(device: Device): Held {
    const stop = new AbortController();
    const camera = this.#lettingGo.then(() => openCamera(device, { signal: stop.signal }));
    // The next request tries again.
    camera.catch(() => (this.#held?.camera === camera ? this.letGo() : undefined));
    return { device, camera, stop, work: new Set() };
  }
}

function sendJpeg({ exchange }: Context, data: Buffer): void {
  exchange.send(200, { 'Content-Type': 'image/jpeg', 'Cache-Control': 'no-store' }, data);
}
