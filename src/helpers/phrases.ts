// The library's words name no flag or command, since the page and other programs show them too. A sentence that the
// command line says differently stands here in both forms, and terminal/reword.ts exchanges them as it prints.

export interface Phrase {
  /** `{}` stands for the one value that it may hold. */
  library: string;
  commandLine: string | ((value: string) => string);
}

const SHELL_WORD = String.raw`"[^"]*"|'(?:'\\''|[^'])*'`;
const SOURCE_AND_DESTINATION: RegExp = new RegExp(`(${SHELL_WORD}) to (${SHELL_WORD})(, then )?`, 'g');

/** A phrase must end the message, advice or warning that holds it. That tells it from a file's name. */
export const PHRASES = {
  chooseDevice: { library: 'Choose one of these: {}.', commandLine: 'Choose with --device: {}.' },
  plugInDevice: {
    library: 'Plug one in, unlock it and choose File transfer. Or use a virtual one: demo, sensor or folder:DIR.',
    commandLine:
      'Plug one in, unlock it and choose File transfer; "wpd doctor" helps. Or use a virtual one: --device demo, sensor or folder:DIR.',
  },
  tryDemo: {
    library: 'To try wpd without one, choose the virtual device "demo"',
    commandLine: 'To try wpd without one: wpd -d demo',
  },
  listDevices: {
    library: 'List the devices to see those attached.',
    commandLine: 'Run `wpd devices` to see those attached.',
  },
  noPermission: {
    library: 'No permission to open it; a udev rule can give that',
    commandLine: 'No permission to open it; `wpd doctor` has the cure',
  },
  heldByProgram: {
    library: 'Another program holds it, and must let go of it first',
    commandLine: 'Another program holds it; `wpd doctor` says which',
  },
  reportWithTrace: {
    library: 'Try again. If it keeps happening, report it with a trace.',
    commandLine: 'Try again. If it keeps happening, report it with the output of --trace.',
  },
  listCommands: {
    library: "The device's capabilities list its commands.",
    commandLine: 'List the commands with: wpd caps',
  },
  listIds: { library: 'Enumerate the objects to see their ids.', commandLine: 'List the ids with: wpd enum' },
  listFolder: { library: 'List "{}" to see what is there.', commandLine: 'See what is there with: wpd ls "{}"' },
  skipFolder: {
    library: 'Name a folder that does not hold it, or exclude it.',
    commandLine: 'Name a folder that does not hold it, or leave it out with --exclude.',
  },
  deleteRecursively: {
    library: 'Delete it recursively, or empty it first.',
    commandLine: 'Use "wpd rm -r" to delete it with all that it holds.',
  },
  deleteOriginal: {
    library: 'Open the copy, and if it is whole, delete the original yourself.',
    commandLine: 'Open the copy, and if it is whole, delete the original with "wpd rm".',
  },
  overwrite: { library: 'Allow overwriting to replace it.', commandLine: 'Use --overwrite to replace it.' },
  downloadOneFile: {
    library: 'For one file, download it and allow overwriting.',
    commandLine: 'For one file, use "wpd get --overwrite".',
  },
  uploadOneFile: {
    library: 'For one file, upload it and allow overwriting.',
    commandLine: 'For one file, use "wpd put --overwrite".',
  },
  downloadOnly: { library: 'You can still copy files from it.', commandLine: 'You can copy from it with "wpd get".' },
  writeToPipe: {
    library: 'To write to a pipe, read the file as a stream.',
    commandLine: 'To write to a pipe, use "wpd cat".',
  },
  largerTemporaryFolder: {
    library: 'Point TMPDIR (on Windows, TEMP) at a larger disk.',
    commandLine: 'Point TMPDIR (on Windows, TEMP) at a larger disk, or use "wpd put" or "wpd get".',
  },
  serveInstead: {
    library: 'Or start the server alone, and give its URL to your file manager.',
    commandLine: 'Or run "wpd serve", and give its URL to your file manager.',
  },
  markDeviceSide: {
    library: 'Write it as device:PATH, as in device:/DCIM.',
    commandLine: 'Write it as device:PATH, as in: wpd sync device:/DCIM ~/Photos',
  },
  restoreEachStorage: {
    library: 'Or restore one storage at a time: sync {}',
    commandLine: (pairs) =>
      `Or restore one storage at a time: ${pairs.replace(
        SOURCE_AND_DESTINATION,
        (_pair, from: string, to: string, more?: string) => `wpd sync ${from} ${to}${more ? ' && ' : ''}`,
      )}`,
  },
  previewDeletions: {
    library: 'See them in a dry run without the limit.',
    commandLine: 'See them with --dry-run and no --max-delete.',
  },
  backupIsDestination: {
    library: 'The backup folder is the destination itself',
    commandLine: '--backup-dir is the destination itself',
  },
  backupBothWays: {
    library: 'A backup folder is named, but backups are turned off',
    commandLine: '--no-backup cannot go with --backup-dir',
  },
  moveThumbnail: {
    library: 'A thumbnail is no copy, so its original cannot be moved',
    commandLine: 'A thumbnail is no copy, so --move cannot go with --thumbnail',
  },
  excludeIdleInSource: {
    library: 'The exclude pattern "{}" matched nothing in the source',
    commandLine: '--exclude "{}" matched nothing in the source',
  },
  excludeIdleOnBothSides: {
    library: 'The exclude pattern "{}" matched nothing on either side',
    commandLine: '--exclude "{}" matched nothing on either side',
  },
  includeIdle: {
    library: 'The include pattern "{}" matched nothing',
    commandLine: '--include "{}" matched nothing',
  },
  useSafeNames: {
    library: 'Ask for safe names to send it under another spelling, or rename it.',
    commandLine: 'Use --safe-names to send it under another spelling, or rename it.',
  },
  riskyName: {
    library: 'Many devices refuse the name of {}; safe names give it another spelling',
    commandLine: 'Many devices refuse the name of {}; --safe-names gives it another spelling',
  },
  followLinks: { library: 'Ask for links to be followed.', commandLine: 'Use --copy-links to follow it.' },
  linksNotFollowed: {
    library: 'Links inside a folder are not followed. Name the files that they lead to, or ask for that.',
    commandLine: 'Links inside a folder are not followed. Name the files that they lead to, or use --copy-links.',
  },
  onlyToDevice: {
    library: 'Playlists and conversions are for a sync from this computer to a device',
    commandLine: '--playlist and --convert are for a sync from this computer to a device',
  },
  playlistAndList: {
    library: 'A playlist and a list of files cannot both choose the files',
    commandLine: '--playlist cannot go with --files-from',
  },
  badConvert: { library: '"{}" is no value for convert', commandLine: '"{}" is no value for --convert' },
  takenOnTrust: {
    library: 'Took {} on trust, as all times have shifted alike; a comparison by checksum reads them',
    commandLine: 'Took {} on trust, as all times have shifted alike; --checksum reads them',
  },
  markAndCopy: {
    library: 'Marking files as imported copies nothing, so it cannot go with moving or a backup',
    commandLine: '--mark-imported copies nothing, so it cannot go with --move or --backup',
  },
  newBackupAlone: {
    library: 'A new backup is asked for, but no folder is named',
    commandLine: '--new-backup names no folder',
  },
  nameBackup: { library: 'Name the folder of the backup too.', commandLine: 'Give it together with --backup FOLDER.' },
  backupIsLibrary: {
    library: 'The backup is the destination itself',
    commandLine: '--backup is the destination itself',
  },
  startNewBackup: {
    library: 'To start anew in that place, import once and allow a new backup.',
    commandLine: 'To start a new backup in that place, run this once with --new-backup.',
  },
  otherLayout: {
    library: 'Move it away, or choose another layout.',
    commandLine: 'Move it away, or choose another --layout.',
  },
  limitWithoutMove: {
    library: 'An age to keep or a space to free is given, but nothing is to be deleted',
    commandLine: '--keep and --free only limit what --move deletes',
  },
  addMove: { library: 'Ask for the files to be moved too.', commandLine: 'Add --move.' },
  keptWithoutCopy: {
    library:
      'Kept {} on the device, imported earlier but no longer in the library unchanged; an import that ignores the record fetches them anew',
    commandLine:
      'Kept {} on the device, imported earlier but no longer in the library unchanged; --again fetches them anew',
  },
  emptyReportPath: { library: 'The path of the report is empty', commandLine: 'The value of --report is empty' },
  badTimeout: { library: '"{}" is no value for timeout', commandLine: '"{}" is no value for --timeout' },
  badWait: { library: '"{}" is no value for wait', commandLine: '"{}" is no value for --wait' },
  badEvery: { library: '"{}" is no value for every', commandLine: '"{}" is no value for --every' },
  badNewerThan: { library: '"{}" is no value for newerThan', commandLine: '"{}" is no value for --newer-than' },
  badOlderThan: { library: '"{}" is no value for olderThan', commandLine: '"{}" is no value for --older-than' },
  badKeep: { library: '"{}" is no value for keep', commandLine: '"{}" is no value for --keep' },
  badTimeShift: { library: '"{}" is no value for timeShift', commandLine: '"{}" is no value for --time-shift' },
  badPort: { library: '"{}" is no value for port', commandLine: '"{}" is no value for --port' },
} as const satisfies Record<string, Phrase>;

type PhraseName = keyof typeof PHRASES;
type ValueOf<Name extends PhraseName> = (typeof PHRASES)[Name]['library'] extends `${string}{}${string}`
  ? [value: string]
  : [];

/** Gives the library's form of a phrase. */
export function phrase<Name extends PhraseName>(name: Name, ...[value]: ValueOf<Name>): string {
  return PHRASES[name].library.replace('{}', () => value ?? '');
}
