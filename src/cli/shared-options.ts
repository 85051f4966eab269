// Options that several commands have.
import { noValueFor, parseNewerThan, parseOlderThan, parseWait, wholeNumber } from '../helpers/option-values';
import { parseSize } from '../helpers/text';
import { WpdError } from '../protocol/errors';
import type { OptionSpec } from './command';

export function collect(text: string, previous: string[] | undefined): string[] {
  return [...(previous ?? []), text];
}

export function sizeFor(flag: string): (text: string) => number {
  return (text) => {
    const size = parseSize(text.replace(' ', ''));
    if (size !== undefined) return size;
    throw noValueFor(flag, text, 'a size such as 500k, 100M or 1.5G');
  };
}

export function splitPair(text: string): [name: string, value: string] {
  const equals = text.indexOf('=');
  if (equals > 0) return [text.slice(0, equals), text.slice(equals + 1)];
  throw new WpdError('usage', `"${text}" has no value`, { advice: 'Write it as NAME=VALUE.' });
}

export const GLOBAL_OPTIONS: OptionSpec[] = [
  {
    flags: '-d, --device <device>',
    help: 'index, id, serial or part of a name; or demo, demo-camera, sensor, folder:DIR (default: WPD_DEVICE)',
    parse: collect,
  },
  { flags: '--json', help: 'print one JSON value' },
  {
    flags: '--wait <time>',
    help: 'wait this long, as in 60s, for the device to be plugged in and unlocked',
    parse: parseWait,
  },
  { flags: '--read-only', help: 'open the device so that nothing can be written' },
  { flags: '--trace', help: 'show each WPD command, result and event on stderr' },
  { flags: '--trace-file <file>', help: 'append the trace to a file, as JSON lines' },
  {
    flags: '--fault <faults>',
    help: 'make a virtual device misbehave, as in locked or unplug-after=2M (default: WPD_FAULTS)',
    parse: collect,
  },
];

export const DRY_RUN: OptionSpec = { flags: '-n, --dry-run', help: 'show what would be done, and change nothing' };
export const YES: OptionSpec = { flags: '-y, --yes', help: 'delete without asking' };
export const OVERWRITE: OptionSpec = { flags: '--overwrite', help: 'replace a different file of the same name' };
export const SERVICE: OptionSpec = {
  flags: '-s, --service <service>',
  help: 'a service, by name, id or type (default: Contacts)',
};
export const IN_SERVICE: OptionSpec = {
  flags: SERVICE.flags,
  help: 'work in this service, such as Contacts, not in the device',
};

export const DEVICES_OPTIONS: OptionSpec[] = [
  { flags: '--all-devices', help: 'run on every attached device' },
  {
    flags: '--expect <count>',
    help: 'with --all-devices, do nothing if fewer are attached',
    parse: wholeNumber('--expect', 1),
  },
];
export const INTO_FOLDER: OptionSpec = {
  flags: '-p, --parents',
  help: 'the destination is a folder; make it, and its parents, if missing',
};

/** For what the destination has already. */
export const EXISTING_OPTIONS: OptionSpec[] = [
  { flags: '-u, --update', help: 'leave alone a file that is newer in the destination' },
  { flags: '--ignore-existing', help: 'leave alone any file that the destination has' },
  { flags: '--backup-dir <folder>', help: 'keep in this local folder all that is replaced or deleted' },
];

/** For what goes from this computer to a device. */
export const UPLOAD_OPTIONS: OptionSpec[] = [
  {
    flags: '--convert <rule>',
    help: 'convert audio with ffmpeg: flac=mp3, wav=aac:256k, flac=opus, or auto; may be repeated',
    parse: collect,
  },
  { flags: '--safe-names', help: 'give names that devices refuse, such as "Live?", a safe spelling' },
  { flags: '-L, --copy-links', help: 'follow the symbolic links inside a local source' },
];

export const TRANSFER_OPTIONS: OptionSpec[] = [
  { flags: '--include <glob>', help: 'take only files that match; may be repeated', parse: collect },
  { flags: '--exclude <glob>', help: 'leave out what matches; may be repeated', parse: collect },
  {
    flags: '--newer-than <when>',
    help: 'take only files changed since then: 7d, 12h, 2024-05-31',
    parse: parseNewerThan,
  },
  {
    flags: '--older-than <when>',
    help: 'take only files not changed since then: 6mo, 1y, 2024-05-31',
    parse: parseOlderThan,
  },
  { flags: '--verify', help: 'read each copy back and compare hashes' },
  { flags: '--checksum', help: 'compare the contents of files that are already there' },
  ...DEVICES_OPTIONS,
  { flags: '-v, --verbose', help: 'list each file copied or deleted' },
  DRY_RUN,
];
