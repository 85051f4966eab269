// Runs a step through the real program instead of the library.
import { spawnSync } from 'node:child_process';
import type { Faults } from '../../../src';
import { WPD } from '../../support/cli';
import { faultText } from '../../support/phone-profiles';
import type { World } from './world';

/** Turns `{dryRun: true, exclude: ['a']}` into `--dry-run --exclude=a`. */
export const flagsOf = (options: Record<string, boolean | string | string[] | undefined>) =>
  Object.entries(options).flatMap(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
    return [value || []].flat().map((each) => (each === true ? flag : `${flag}=${each}`));
  });

export function runProgram({ rig }: World, faults: Faults, words: string[]) {
  const { status, stderr } = spawnSync(process.execPath, [WPD, ...words, '--device', `folder:${rig.phone}`], {
    env: { ...process.env, WPD_HOME: rig.home, WPD_VIRTUAL_ONLY: '1', WPD_FAULTS: faultText(faults) },
    encoding: 'utf8',
    timeout: 50_000,
  });
  expect(status).not.toBeNull();
  expect(stderr).not.toMatch(/^\s+at .*:\d+|unknown option|no option/im);
}
