// Every way to change a file, with how often it is chosen. A new one is a row here.
import fc from 'fast-check';
import type { Snapshot, World } from '../world';
import { captureByDialect, captureOntoCard } from './camera';
import { copy, createFile, makeFolder, move, remove, rename, update } from './changes';
import { cutUpload } from './cut-upload';
import { freeing, repairing } from './library';
import { syncChosen, syncPlaylist } from './music';
import type { Kind } from './step';
import { get, importing, put, syncDown, syncFromOther, syncToOther, syncUp } from './transfers';
import { davCopy, davDelete, davMakeFolder, davMove, davMoveOff, davPut } from './webdav';

const KINDS: Record<string, [weight: number, kind: Kind<unknown>]> = {
  get: [3, get],
  put: [3, put],
  'sync down': [6, syncDown],
  'sync up': [6, syncUp],
  'sync --playlist': [3, syncPlaylist],
  'sync --files-from, --delete-excluded, --convert': [3, syncChosen],
  'sync to another device': [2, syncToOther],
  'sync from another device': [2, syncFromOther],
  import: [3, importing],
  'import --keep, --free': [2, freeing],
  'verify --repair': [2, repairing],
  'the connection after a cut upload': [2, cutUpload],
  'camera capture, onto a card': [2, captureOntoCard],
  'camera capture, by dialect': [2, captureByDialect],
  rm: [3, remove],
  mv: [2, move],
  cp: [2, copy],
  rename: [2, rename],
  mkdir: [1, makeFolder],
  'writeFile, createWriteStream': [2, createFile],
  updateFromFile: [1, update],
  PUT: [5, davPut],
  DELETE: [3, davDelete],
  MOVE: [5, davMove],
  COPY: [3, davCopy],
  MKCOL: [1, davMakeFolder],
  'GET, then DELETE': [2, davMoveOff],
};

const chosen = Object.entries(KINDS).filter(([name]) => new RegExp(process.env.WPD_MODEL_STEPS ?? '').test(name));

export const anyAction = fc.oneof(
  ...chosen.map(([name, [weight, { spec }]]) => ({
    weight,
    arbitrary: fc.record({ kind: fc.constant(name), spec }),
  })),
);

interface Action {
  kind: string;
  spec: unknown;
}

export const prepareStep = ({ kind, spec }: Action, world: World) => KINDS[kind][1].prepare?.(spec, world);

export const planStep = ({ kind, spec }: Action, world: World, before: Snapshot) =>
  KINDS[kind][1].plan(spec, world, before);
