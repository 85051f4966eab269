import type { CameraShot } from '../../camera/options';
import type { CameraSettings } from '../../camera/settings/setting';
import { formatSize } from '../../helpers/text';

const NAME_WIDTH = 15;

/** Each setting, and under it the choices in lines that fit `columns`. */
export function settingLines(settings: CameraSettings, columns: number): [text: string, isChoices: boolean][] {
  const indent = ' '.repeat(NAME_WIDTH);
  const line = new RegExp(`\\S.{0,${Math.max(20, columns - NAME_WIDTH - 2)}}(?= |$)|\\S+`, 'g');
  return Object.entries(settings).flatMap(([name, { value, choices, writable }]) => [
    [`${name.padEnd(NAME_WIDTH)}${value}${writable ? '' : ' (cannot be changed now)'}`, false],
    ...((writable && choices.join(' ').match(line)) || []).map((text): [string, boolean] => [indent + text, true]),
  ]);
}

export function shotLines({ files }: CameraShot): string[] {
  return files.map(({ to, size }) => `${to}  ${formatSize(size)}`);
}
