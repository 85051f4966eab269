// Reads and changes a camera's settings.
import { wrongType } from '../../helpers/options';
import { explaining, WpdError } from '../../protocol/errors';
import type { Dialect } from '../dialects/dialect';
import { choose, SETTING_NAMES, settingNamed, type CameraSettings, type SettingName } from './setting';

type Change = [name: SettingName, typed: string];

export function readChanges(changes: unknown): Change[] {
  if (typeof changes !== 'object' || changes === null) throw wrongType('argument for the settings', 'an object');
  return Object.entries(changes as Record<string, unknown>).flatMap(([name, value]): Change[] => {
    if (value === undefined) return [];
    if (typeof value !== 'string' && typeof value !== 'number')
      throw wrongType(`setting "${name}"`, 'text or a number');
    return [[settingNamed(name), String(value)]];
  });
}

export async function readSettings(dialect: Dialect): Promise<CameraSettings> {
  const controls = Object.entries(await dialect.controls(SETTING_NAMES));
  return Object.fromEntries(
    controls.map(([name, { value, choices, writable }]) => [name, { value, choices, writable }]),
  );
}

/** All values are checked before the first is set. Gives the settings as the camera has them afterwards. */
export async function changeSettings(dialect: Dialect, changes: Change[]): Promise<CameraSettings> {
  const controls = await dialect.controls(changes.map(([name]) => name));
  const chosen = new Map(changes.map(([name, typed]) => [name, choose(name, controls[name], typed)]));
  for (const [name, choice] of chosen) {
    const control = controls[name];
    if (control && control.value !== choice) await explaining(`Cannot set ${name} to ${choice}`, control.set(choice));
  }
  const settings = await readSettings(dialect);
  for (const [name, choice] of chosen) {
    if (settings[name]?.value === choice) continue;
    throw new WpdError('failed', `The camera took ${choice} for its ${name}, but has ${settings[name]?.value}`, {
      advice: 'Turn its mode dial to M, or change the setting on the camera.',
    });
  }
  return settings;
}
