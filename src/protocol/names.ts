// A GUID or key travels as its WPD name, or in braces if it has none. Each has one spelling, so `===` compares them.
import { ALIASES, GUIDS, KEYS, type KeyEntry } from './constants';
import type { ValueType } from './value-types';

type Groups = typeof KEYS;

/** A WPD name such as `WPD_CONTENT_TYPE_IMAGE`, or `{XXXXXXXX-XXXX-XXXX-XXXX-XXXXXXXXXXXX}` in upper case. */
export type Guid = keyof typeof GUIDS | `{${string}}`;

/** A WPD name such as `WPD_OBJECT_NAME`, or `{GUID}.pid`. Commands are keys too. */
export type Key = { [Format in keyof Groups]: keyof Groups[Format] }[keyof Groups] | `{${string}}.${number}`;

interface KeyParts {
  /** Upper case, without braces. */
  fmtid: string;
  pid: number;
}

interface Index {
  guidNames: Map<string, Guid>;
  keyNames: Map<string, Key>;
  keys: Map<string, KeyParts & { type?: ValueType }>;
  byUpperCase: Map<string, string>;
}

const GUID_PATTERN: RegExp = /^\{?([0-9A-F]{8}(?:-[0-9A-F]{4}){3}-[0-9A-F]{12})\}?$/i;
const KEY_PATTERN: RegExp = /^(.+)[.\\ ](\d{1,10})$/;

let built: Index | undefined;

/** Built at first use: most commands never need it. */
function index(): Index {
  if (built) return built;
  built = { guidNames: new Map(), keyNames: new Map(), keys: new Map(), byUpperCase: new Map() };
  for (const [name, digits] of Object.entries(GUIDS)) built.guidNames.set(digits, name as Guid);
  for (const [fmtid, group] of Object.entries(KEYS)) {
    for (const [name, [pid, type]] of Object.entries<KeyEntry>(group)) {
      built.keys.set(name, { fmtid, pid, type });
      built.keyNames.set(`${fmtid}.${pid}`, name as Key);
    }
  }
  for (const name of [...Object.keys(GUIDS), ...built.keys.keys()]) built.byUpperCase.set(name.toUpperCase(), name);
  for (const [alias, name] of Object.entries(ALIASES)) built.byUpperCase.set(alias.toUpperCase(), name);
  return built;
}

/** From 36 characters without braces. */
export function guidFromDigits(digits: string): Guid {
  const upper = digits.toUpperCase();
  return index().guidNames.get(upper) ?? `{${upper}}`;
}

/** To 36 characters without braces. */
export function guidDigits(guid: Guid): string {
  return guid.startsWith('{') ? guid.slice(1, -1) : GUIDS[guid as keyof typeof GUIDS];
}

export function keyFromParts(fmtid: string, pid: number): Key {
  const upper = fmtid.toUpperCase();
  return index().keyNames.get(`${upper}.${pid}`) ?? `{${upper}}.${pid}`;
}

export function keyParts(key: Key): KeyParts {
  return index().keys.get(key) ?? { fmtid: key.slice(1, 37), pid: Number(key.slice(39)) };
}

/** The type that WPD documents for a key, if any. */
export function declaredType(key: Key): ValueType | undefined {
  return index().keys.get(key)?.type;
}

/** Reads a name or alias in any case, or a GUID with or without braces. */
export function parseGuid(text: string): Guid | undefined {
  const digits = GUID_PATTERN.exec(text)?.[1];
  if (digits) return guidFromDigits(digits);
  const name = index().byUpperCase.get(text.toUpperCase());
  return name !== undefined && name in GUIDS ? (name as Guid) : undefined;
}

/** Reads a name or alias in any case, or `{GUID}.pid`. */
export function parseKey(text: string): Key | undefined {
  const name = index().byUpperCase.get(text.toUpperCase());
  if (name !== undefined) return index().keys.has(name) ? (name as Key) : undefined;
  const [, format, pid] = KEY_PATTERN.exec(text) ?? [];
  const guid = format === undefined ? undefined : parseGuid(format);
  return guid && Number(pid) <= 0xffffffff ? keyFromParts(guidDigits(guid), Number(pid)) : undefined;
}

export function knownKeys(): Key[] {
  return [...index().keyNames.values()];
}
