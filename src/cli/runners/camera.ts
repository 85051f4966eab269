// What each action of `wpd camera` does.
import { openCamera } from '../../camera';
import type { Camera } from '../../camera/camera';
import { frameSlot, saveFrame } from '../../camera/save-frame';
import { readChanges } from '../../camera/settings/change';
import { formatSize } from '../../helpers/text';
import { localZone, wallText } from '../../helpers/wall-clock';
import { checkImport } from '../../import';
import { parseDate } from '../../protocol/dates';
import { WpdError } from '../../protocol/errors';
import { note, noteWarning, print, printBytes, printRaw } from '../../terminal/output';
import { rewordedJson } from '../../terminal/reword';
import { settingLines, shotLines } from '../../terminal/text/camera';
import { screenColumns } from '../../terminal/width';
import type { Runtime } from '../runtime';
import { splitPair } from '../shared-options';

export interface CameraFlags {
  count?: number;
  every?: number;
  layout?: string;
  move?: boolean;
  overwrite?: boolean;
}

type Action = (runtime: Runtime, args: string[], flags: CameraFlags) => Promise<void>;

async function withCamera<Result>(runtime: Runtime, work: (camera: Camera) => Promise<Result>): Promise<Result> {
  const camera = await openCamera(await runtime.openEvenIfLocked(), { signal: runtime.signal });
  try {
    return await work(camera);
  } finally {
    await camera.close();
  }
}

function onlyArgument([first, second]: string[], what: string, example: string): string {
  if (first !== undefined && second === undefined) return first;
  const message = first === undefined ? `The ${what} is missing` : `"${second}" is one argument too many`;
  throw new WpdError('usage', message, { advice: `Write it as: wpd camera ${example}` });
}

const settings: Action = async (runtime, args) => {
  const { signal } = runtime;
  const changes = Object.fromEntries(readChanges(Object.fromEntries(args.map(splitPair))));
  await withCamera(runtime, async (camera) => {
    const now = await (args.length > 0 ? camera.set(changes, { signal }) : camera.settings({ signal }));
    runtime.show(now, () => {
      for (const [text, isChoices] of settingLines(now, screenColumns()))
        if (!isChoices || args.length === 0) print(text, isChoices ? 'dim' : undefined);
      if (Object.keys(now).length === 0) note('The camera shows none of its settings to a computer.');
    });
  });
};

const shooting =
  (action: 'capture' | 'tether'): Action =>
  async (runtime, args, flags) => {
    const destination = onlyArgument(args, 'folder for the shots', `${action} FOLDER`);
    checkImport(destination, { layout: flags.layout });
    const onReady = (): void => {
      if (action === 'tether') note("Press the camera's shutter. Ctrl-C stops.", 'dim');
      else if (flags.every && !flags.count) note('Shooting until Ctrl-C.', 'dim');
    };
    const options = { ...flags, signal: runtime.signal, onReady, onWarning: (warning: string) => noteWarning(warning) };
    await withCamera(runtime, async (camera) => {
      for await (const shot of camera[action](destination, options)) {
        if (runtime.json) printRaw(`${rewordedJson(shot)}\n`);
        else for (const line of shotLines(shot)) print(line);
        if (shot.error) runtime.onProblem({ error: shot.error });
      }
    });
  };

const preview: Action = async (runtime, args, { overwrite = false }) => {
  const path = onlyArgument(args, 'file for the picture', 'preview frame.jpg');
  if (path === '-' && (runtime.json || process.stdout.isTTY))
    throw new WpdError('usage', 'A picture can go neither into JSON nor onto a terminal', {
      advice: 'Name a file, or redirect the output.',
    });
  const slot = path === '-' ? undefined : frameSlot(path, overwrite);
  const frame = await withCamera(runtime, (camera) => camera.preview({ signal: runtime.signal }));
  if (!slot) return printBytes(frame);
  const to = await saveFrame(frame, slot);
  runtime.show({ to, size: frame.length }, () => print(`${to}  ${formatSize(frame.length)}`));
};

const setClock: Action = async (runtime, args) => {
  // A date and a time may come as two words.
  const text = args.join(' ');
  const wanted = args.length > 0 ? parseDate(text) : undefined;
  if (args.length > 0 && !wanted)
    throw new WpdError('usage', `"${text}" is no time`, {
      advice: "Give one such as 2024-05-31T23:30, or none for this computer's.",
    });
  const time = await withCamera(runtime, (camera) => camera.setClock(wanted, { signal: runtime.signal }));
  const shown = wallText(time.getTime() + localZone(time.getTime())).replace('T', ' ');
  runtime.show({ time }, () => print(`The camera's clock is set to ${shown}.`));
};

export const ACTIONS = {
  settings,
  capture: shooting('capture'),
  tether: shooting('tether'),
  preview,
  'set-clock': setClock,
};
