// The settings that all dialects have in common, and which of a camera's choices a user means.
import { didYouMean } from '../../helpers/suggest';
import { WpdError } from '../../protocol/errors';
import { parseAperture, parseBias, parseIso, parseShutter } from './units';

export const SETTING_NAMES = ['iso', 'aperture', 'shutter', 'exposure-bias', 'white-balance', 'format'] as const;

export type SettingName = (typeof SETTING_NAMES)[number];

export interface Setting {
  /** Such as `400`, `f/2.8`, `1/250`, `2s`, `+0.7`, `daylight` or `raw+jpeg-fine`. */
  value: string;
  /** What the camera offers in its present mode. */
  choices: string[];
  writable: boolean;
}

/** Those that the camera lacks are left out. */
export type CameraSettings = { [Name in SettingName]?: Setting };
export type SettingChanges = { [Name in SettingName]?: string | number };

/** A setting as a dialect has just read it. */
export interface Control extends Setting {
  /** Takes one of the choices. */
  set(choice: string): Promise<void>;
}

interface Amount {
  parse(text: string): number;
  /** A camera's `0.3` may be a third, and `1/3` may be 0.3 seconds. */
  tolerance(amount: number): number;
}

const AMOUNTS: { [Name in SettingName]?: Amount } = {
  iso: { parse: parseIso, tolerance: () => 0 },
  aperture: { parse: parseAperture, tolerance: () => 0.04 },
  shutter: { parse: parseShutter, tolerance: (seconds) => (seconds > 0.29 && seconds < 1 ? 0.04 : 0.02 * seconds) },
  'exposure-bias': { parse: parseBias, tolerance: () => 0.07 },
};
/** A format that is named without a quality gets the best of the usual ones. */
const ENDINGS: string[] = ['', '-fine', '-large-fine', '-large'];

export function settingNamed(text: string): SettingName {
  const bare = (name: string): string => name.toLowerCase().replace(/[-_\s]/g, '');
  const name = SETTING_NAMES.find((each) => bare(each) === bare(text));
  if (name) return name;
  throw new WpdError('usage', `There is no setting "${text}"`, {
    advice: didYouMean(text, SETTING_NAMES) ?? `Choose from: ${SETTING_NAMES.join(', ')}.`,
  });
}

function choiceMeant(name: SettingName, choices: string[], typed: string): string | undefined {
  const text = typed.trim().toLowerCase();
  const word = text
    .replace(/ ?\+ ?/, '+')
    .replace(/[\s_]+/g, '-')
    .replace('jpg', 'jpeg');
  const named = ENDINGS.map((ending) => word + ending).find((each) => choices.includes(each));
  const amounts = AMOUNTS[name];
  if (named !== undefined || !amounts) return named;
  const wanted = amounts.parse(text);
  const gap = (choice: string): number => Math.abs(amounts.parse(choice) - wanted);
  const near = choices.filter((choice) => Number.isFinite(wanted) && gap(choice) <= amounts.tolerance(wanted));
  return near.sort((a, b) => gap(a) - gap(b))[0];
}

/** Gives the choice that `typed` stands for, or throws an error that says what is possible. */
export function choose(name: SettingName, control: Setting | undefined, typed: string): string {
  if (!control) throw new WpdError('unsupported', `The camera lets no computer set its ${name}`);
  const { value, choices, writable } = control;
  const choice = choiceMeant(name, [...choices, value], typed);
  if (!writable && choice !== value)
    throw new WpdError('access-denied', `The camera's ${name} cannot be changed now; it is ${value}`, {
      advice: 'Turn its mode dial to M, or change the setting on the camera.',
    });
  if (choice !== undefined) return choice;
  throw new WpdError('usage', `The camera offers no ${name} "${typed}"`, {
    advice: `Choose from: ${choices.join(', ')}.`,
  });
}

/** Makes a control of a camera's own values. Of two that read alike, the first counts. */
export function controlOf<Raw>(
  { value, choices, writable }: { value: Raw; choices: readonly Raw[]; writable: boolean },
  textOf: (raw: Raw) => string,
  write: (raw: Raw) => Promise<void>,
): Control {
  const byText = new Map<string, Raw>();
  for (const raw of choices) if (!byText.has(textOf(raw))) byText.set(textOf(raw), raw);
  return {
    value: textOf(value),
    choices: [...byText.keys()],
    writable: writable && byText.size > 0,
    set: (choice) => write(byText.get(choice) ?? value),
  };
}
