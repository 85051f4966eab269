// What the self-test tries on a camera. It changes no setting.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cameraDialect, openCamera } from '../camera';
import type { Camera } from '../camera/camera';
import type { CameraShot } from '../camera/options';
import { count } from '../helpers/text';
import { splitExtension } from '../protocol/formats';
import type { Censor } from './censor';
import { lacks, type Subject } from './checks';

async function withCamera(subject: Subject, work: (camera: Camera) => Promise<string>): Promise<string> {
  const camera = await openCamera(subject.device, subject.options);
  return work(camera).finally(() => camera.close());
}

export async function reportDialect({ device, options }: Subject): Promise<string> {
  const dialect = await cameraDialect(device, options);
  if (!dialect) throw lacks('It takes no pictures for a computer');
  return `The dialect is ${dialect}`;
}

export function readSettings(subject: Subject): Promise<string> {
  return withCamera(subject, async (camera) => {
    const settings = Object.entries(await camera.settings(subject.options));
    if (settings.length === 0) throw lacks('It shows none');
    return settings.map(([name, { value, choices }]) => `${name} ${value} of ${choices.length}`).join(', ');
  });
}

export function readLiveView(subject: Subject): Promise<string> {
  return withCamera(subject, async (camera) => {
    if (!camera.hasLiveView) throw lacks('It sends none to a computer');
    return `A frame of ${(await camera.preview(subject.options)).length} bytes`;
  });
}

/** The folder stays if it holds anything that is on no card: a camera's memory may have had a shot of its owner's. */
export function takePicture(subject: Subject, censor: Censor, onKept: (folder: string) => void): Promise<string> {
  return withCamera(subject, async (camera) => {
    const folder = mkdtempSync(join(tmpdir(), 'wpd-self-test-'));
    const shots: CameraShot[] = [];
    let isSpare = false;
    censor.hide(folder, 'FOLDER');
    try {
      for await (const shot of camera.capture(folder, subject.options)) shots.push(shot);
      isSpare = shots.every(({ number, files }) => number !== null || files.every(({ onCard }) => onCard));
    } finally {
      if (isSpare) rmSync(folder, { recursive: true });
      else onKept(folder);
    }
    const { files = [], error } = shots.find(({ number }) => number === 1) ?? {};
    if (error) throw error;
    return `${count(files.length, 'file')}: ${files.map(({ name, size }) => `${splitExtension(name)[1]} of ${size} bytes`).join(', ')}`;
  });
}
