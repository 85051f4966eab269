import { readdirSync } from 'node:fs';
import { scratchFolder, writeTree } from '../support/files';
import { NODE, start, windowsPath, WPD } from './wine/lab';

export const folderWith = (files: Parameters<typeof writeTree>[1] = {}) => writeTree(scratchFolder(), files);

/** The stand-in's report when every object and string was given back and no rule was broken. */
export const CLEAN = { liveObjects: 0, unfreedStrings: 0, complaints: [] };

type RunOptions = { folder?: string; faults?: string; input?: string; cwd?: string; env?: object };

/** Starts the real program in node.exe, with a home of its own. */
export function startWpd(args: string[], options: RunOptions = {}) {
  const env = { WPD_HOME: windowsPath(folderWith()), ...options.env };
  return start(NODE, [WPD, ...args], { cwd: folderWith(), ...options, env });
}

/** Also checks the exit code, and that a run on the stand-in leaked nothing. */
export async function wpd(args: string[], options: RunOptions = {}, status = 0) {
  const result = await startWpd(args, options).finished;
  if (result.status !== status) throw new Error(`Exit ${result.status}:\n${result.stdout}${result.stderr}`);
  if (options.folder) expect(result.report).toMatchObject(CLEAN);
  return result;
}

export const namesIn = (folder: string) => readdirSync(folder, { recursive: true }).sort();
