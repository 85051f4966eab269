// Changes a stored contact. A device may refuse one property, or cut it short, and take the others.
import type { Service } from '../api/service';
import type { Cancellable } from '../protocol/driver';
import { errorFromHresult, hasKind, isFatal, throwIfAborted, toWpdError, type WpdError } from '../protocol/errors';
import { isFailure } from '../protocol/hresults';
import type { Key } from '../protocol/names';
import { entriesOf, errorOf, type Value, type Values } from '../protocol/values';
import type { Field, Texts } from './fields/field';
import type { Schema } from './fields/schema';
import { FIELDS } from './fields/table';
import { readContact, type StoredContact } from './store';

const GRACE_MS = 5000;

function differsAt(key: Key, a: Texts, b: Texts, identity: Field['identity'] = String): boolean {
  if (a.get(key) === b.get(key)) return false;
  const [ours, theirs] = [a, b].map((texts) => (texts.get(key) ?? []).map((text) => identity(text)).join('\0'));
  return ours !== theirs;
}

function changedKeys(fields: Field[], before: Texts, after: Texts): Key[] {
  return fields.flatMap(({ keys }) => keys.filter((key) => differsAt(key, before, after)));
}

export function differ(a: Texts, b: Texts): boolean {
  return changedKeys(FIELDS, a, b).length > 0;
}

/** An update takes several commands, and half of them would leave two addresses mixed. So Ctrl-C waits a little. */
async function withGrace<Result>(
  signal: AbortSignal | undefined,
  work: (options: Cancellable) => Promise<Result>,
): Promise<Result> {
  throwIfAborted(signal);
  const late = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const onAbort = (): unknown => (timer = setTimeout(() => late.abort(signal?.reason), GRACE_MS));
  signal?.addEventListener('abort', onAbort);
  try {
    return await work({ signal: late.signal });
  } finally {
    signal?.removeEventListener('abort', onAbort);
    clearTimeout(timer);
  }
}

class Update {
  readonly #service: Service;
  readonly #schema: Schema;
  readonly #options: Cancellable;
  #now: StoredContact;
  #failure: WpdError | undefined;

  constructor(service: Service, stored: StoredContact, schema: Schema, options: Cancellable) {
    this.#service = service;
    this.#now = stored;
    this.#schema = schema;
    this.#options = options;
  }

  async run(wanted: Texts): Promise<StoredContact> {
    const before = this.#now;
    const has = (field: Field, keys: Key[] = field.keys): boolean =>
      keys.every((key) => !differsAt(key, this.#now.texts, wanted, field.identity));
    await this.#set(FIELDS, wanted, (key) => this.#schema.valueFor(key, wanted.get(key) ?? []));
    // An old value goes only once its field's new ones have been read back.
    const arrived = FIELDS.filter((field) =>
      has(
        field,
        field.keys.filter((key) => wanted.has(key)),
      ),
    );
    await this.#clear(arrived, wanted);
    const spoilt = FIELDS.filter((field) => !has(field) && field.keys.some((key) => before.texts.has(key)));
    await this.#set(spoilt, before.texts, (key) => before.properties[key]);
    await this.#clear(spoilt, before.texts);
    if (this.#failure) throw this.#failure;
    return this.#now;
  }

  async #set(fields: Field[], texts: Texts, valueFor: (key: Key) => Value | undefined): Promise<void> {
    const keys = changedKeys(fields, this.#now.texts, texts).filter((key) => texts.has(key));
    if (keys.length === 0) return;
    await this.#write(keys, valueFor);
    await this.#readBack();
  }

  async #clear(fields: Field[], texts: Texts): Promise<void> {
    const keys = changedKeys(fields, this.#now.texts, texts).filter((key) => !texts.has(key));
    if (keys.length === 0) return;
    const { id: objectId, kind } = this.#now.object;
    // Under a deleted property, a stored vCard's own value would show again.
    const deleted = keys.filter((key) => kind !== 'file' && this.#schema.canDelete(key));
    const emptied = keys.filter((key) => !deleted.includes(key));
    if (deleted.length > 0)
      await this.#note(
        this.#service.send('WPD_COMMAND_OBJECT_PROPERTIES_DELETE', { objectId, keys: deleted }, this.#options),
      );
    if (emptied.length > 0) await this.#write(emptied, (key) => this.#schema.valueFor(key, []));
    await this.#readBack();
  }

  #write(keys: Key[], valueFor: (key: Key) => Value | undefined): Promise<void> {
    const values = Object.fromEntries(keys.map((key) => [key, valueFor(key)]));
    const objectId = this.#now.object.id;
    return this.#note(this.#service.send('WPD_COMMAND_OBJECT_PROPERTIES_SET', { objectId, values }, this.#options));
  }

  /** A value that the device will not have is a loss like any other. A full or protected device is a failure. */
  async #note(request: Promise<{ results?: Values }>): Promise<void> {
    try {
      for (const [key, result] of entriesOf((await request).results ?? {})) {
        const hresult = errorOf(result) ?? 0;
        const error = isFailure(hresult) ? errorFromHresult(hresult, `Cannot set ${key}`) : undefined;
        if (!hasKind(error, 'invalid', 'unsupported')) this.#failure ??= error;
      }
    } catch (error) {
      if (isFatal(error)) throw error;
      this.#failure ??= toWpdError(error);
    }
  }

  async #readBack(): Promise<void> {
    this.#now = await readContact(this.#service, this.#now.object, this.#options);
  }
}

/** Gives the contact as the device then has it. A field that it did not take whole is put back as it was. */
export async function updateContact(
  service: Service,
  stored: StoredContact,
  wanted: Texts,
  schema: Schema,
  { signal }: Cancellable,
): Promise<StoredContact> {
  if (!differ(stored.texts, wanted)) return stored;
  return withGrace(signal, (options) => new Update(service, stored, schema, options).run(wanted));
}
