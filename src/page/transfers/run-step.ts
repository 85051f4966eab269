// The requests for one step. Nothing is replaced unless the user has agreed to that very file.
import { extensionOf, isFolder } from '../model/items';
import { changeUrl, inspect, request, RequestError, urlOf } from '../model/requests';
import { keyOf, type Names } from '../model/store';
import type { Batch, Step } from './batch';

const NAMES_PER_TRY = 20;

interface Attempt {
  task: string;
  signal: AbortSignal;
}

/** `photo (2).jpg`. */
async function freeName({ target, isFolder: hasNoExtension }: Step, signal: AbortSignal): Promise<Names> {
  const name = target.at(-1) ?? '';
  const extension = hasNoExtension || !extensionOf(name) ? '' : `.${extensionOf(name)}`;
  const stem = name.slice(0, name.length - extension.length);
  for (let first = 2; ; first += NAMES_PER_TRY) {
    const paths = Array.from({ length: NAMES_PER_TRY }, (_, more) => [
      ...target.slice(0, -1),
      `${stem} (${first + more})${extension}`,
    ]);
    const free = (await inspect(paths, false, signal)).found.find(({ entry }) => !entry);
    if (free) return free.names;
  }
}

async function readable(step: Step): Promise<File> {
  try {
    const file = await (step.file as () => Promise<File>)();
    await file.slice(0, 1).arrayBuffer();
    return file;
  } catch {
    throw new Error('It is no longer on this computer, or has changed since it was chosen.');
  }
}

async function send(
  { verb }: Batch,
  step: Step,
  target: Names,
  seen: string | undefined,
  { task, signal }: Attempt,
): Promise<void> {
  if (step.source) {
    const headers = { Destination: urlOf(target), Overwrite: seen ? 'T' : 'F' };
    await request(changeUrl(step.source, { task, seen }), { method: verb.toUpperCase(), headers, signal });
  } else if (step.isFolder) await request(changeUrl(target), { method: 'MKCOL', signal });
  else {
    const body = await readable(step);
    const headers = { 'X-OC-Mtime': String(body.lastModified / 1000), ...(!seen && { 'If-None-Match': '*' }) };
    await request(changeUrl(target, { task, seen }), { method: 'PUT', headers, body, signal }).catch(
      async (error: unknown) => {
        // A file that vanishes halfway looks like a server that has gone.
        if (error instanceof RequestError && error.status === 0) await readable(step);
        throw error;
      },
    );
  }
}

export function canReplace(step: Step): boolean {
  return !step.isFolder && step.clash !== undefined && !isFolder(step.clash);
}

export async function runStep(batch: Batch, step: Step, attempt: Attempt): Promise<Step['state']> {
  const { task, signal } = attempt;
  if (batch.verb === 'delete') {
    await request(changeUrl(step.target, { task, seen: step.token }), { method: 'DELETE', signal }).catch(
      (error: unknown) => {
        if (!(error instanceof RequestError && error.status === 404)) throw error;
      },
    );
    return 'done';
  }
  const { token, found } = await inspect([step.target], false, signal);
  const { names: target = step.target, entry } = found[0] ?? {};
  if (!entry) return send(batch, step, target, undefined, attempt).then(() => 'done');
  if (batch.verb === 'upload' && step.isFolder) {
    if (isFolder(entry)) return 'done';
    throw new Error('The device has a file of that name.');
  }

  const asked = step.clash;
  step.clash = entry;
  // An answer holds only for the file that the user was shown.
  const isAsAsked = asked?.size === entry.size && asked.modified === entry.modified;
  const isDuplicate = step.source !== undefined && keyOf(step.source) === keyOf(target);
  const answer = isDuplicate ? 'keep-both' : ((isAsAsked ? step.answer : undefined) ?? batch.answer);
  if (!answer || (answer === 'replace' && !canReplace(step))) return 'asking';
  if (answer === 'skip') return 'skipped';
  await (answer === 'replace'
    ? send(batch, step, target, token, attempt)
    : send(batch, step, await freeName({ ...step, target }, signal), undefined, attempt));
  return 'done';
}
