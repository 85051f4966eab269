// npm takes the flags that stand before `--` for its own, and in PowerShell some versions of it drop the `--`. Then
// `npm start -- rm /a --dry-run` would really delete. What npm took shows in the variables that it sets.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../../helpers/attempt';
import { WpdError } from '../../protocol/errors';

type Setting = [name: string, value?: string];

/** Our flags that mean something to npm, and the setting that each becomes. `-s` is left out: it is often meant for npm. */
const NPM_OWN: Record<string, Setting> = {
  '-a': ['all', 'true'],
  '--all': ['all', 'true'],
  '--async': ['all', 'true'],
  '-c': ['call'],
  '-d': ['loglevel', 'info'],
  '--json': ['json', 'true'],
  '-l': ['long', 'true'],
  '--long': ['long', 'true'],
  '-n': ['yes', ''],
  '-p': ['parseable', 'true'],
  '--verbose': ['loglevel', 'verbose'],
  '-y': ['yes', 'true'],
  '--yes': ['yes', 'true'],
};
const PREFIX = 'npm_config_';

const settingName = (text: string): string => text.toLowerCase().replaceAll('-', '_');

/** npm also hands on what its files set. */
function namesInNpmrc(env: NodeJS.ProcessEnv): string[] {
  const files = [
    env.npm_config_userconfig,
    env.npm_config_globalconfig,
    join(env.npm_config_local_prefix ?? '', '.npmrc'),
  ];
  const text = files.map((file) => attempt(() => readFileSync(file ?? '', 'utf8')) ?? '').join('\n');
  return [...text.matchAll(/^[ \t\uFEFF]*([\w-]+)/gm)].map(([, name = '']) => settingName(name));
}

/** `flags` are those that the command has. */
function swallowedFlags(argv: string[], flags: string[], env: NodeJS.ProcessEnv, isWindows: boolean): string[] {
  const fromFiles = namesInNpmrc(env);
  // npm writes these in lower case, and people in upper.
  const settings = new Map(
    Object.entries(env).flatMap(([name, value]) =>
      name.startsWith(PREFIX) ? [[name.slice(PREFIX.length), value]] : [],
    ),
  );
  const isSet = ([name, value]: Setting): boolean =>
    settings.has(name) && (value ?? settings.get(name)) === settings.get(name);
  // Where a file says yes=false, a lost -n cannot be told. On Windows, where that happens unasked, doubt is enough.
  const isTyped = (setting: Setting): boolean =>
    isSet(setting) && (!fromFiles.includes(setting[0]) || (isWindows && setting === NPM_OWN['-n']));
  // Once one flag has come through, npm's own were meant for npm.
  const noneCame = !argv.some((word) => word.startsWith('-'));
  const letters = flags.flatMap((flag) => (flag.length === 2 ? flag.slice(1).toLowerCase() : [])).join('');
  const clusters = [...settings.keys()].filter((name) => [...name].every((letter) => letters.includes(letter)));
  return [
    ...flags.filter((flag) => {
      const own = NPM_OWN[flag];
      if (own) return noneCame && isTyped(own) && (flag !== '-d' || argv.length > 0);
      return flag.length > 2 && !argv.includes(flag) && isTyped([settingName(flag.replace(/^--(no-)?/, ''))]);
    }),
    ...clusters.filter((name) => isTyped([name, 'true']) && !flags.includes(`--${name}`)).map((name) => `-${name}`),
  ];
}

/** In other people's npm scripts, whose settings we cannot judge, only a lost `--dry-run` counts. */
export function refuseSwallowedFlags(
  argv: string[],
  flags: string[],
  env: NodeJS.ProcessEnv = process.env,
  isWindows: boolean = process.platform === 'win32',
): void {
  const isOurs = env.npm_lifecycle_event === 'start' && env.npm_package_name === 'wpd';
  const [flag] = swallowedFlags(argv, flags, env, isWindows).filter((each) => isOurs || each === '--dry-run');
  if (flag === undefined) return;
  const cure = `Put -- before wpd's arguments. In PowerShell, which can drop it, write npm.cmd in place of npm`;
  throw new WpdError('usage', `npm has taken ${flag} for itself, so nothing was done`, {
    advice: isOurs ? `${cure}. Or run: node bin/wpd.js` : `${cure}.`,
  });
}
