import type { ObjectInfo } from '../../operations/objects/description';
import { isContainer } from '../../operations/objects/description';
import { paint } from '../../terminal/colour';
import { printBytes, printRaw } from '../../terminal/output';
import { printable, printableJson } from '../../terminal/printable';
import type { Runtime } from '../runtime';

const OBJECTS_PER_CHUNK = 1000;

export function objectName(object: ObjectInfo, text: string): string {
  return paint(isContainer(object) ? 'blue' : undefined, printable(text));
}

/** Holds the text back until the listing is complete, so that a failure on the way still prints one JSON value. */
async function printJsonArray(objects: AsyncIterable<ObjectInfo>): Promise<void> {
  const chunks: Buffer[] = [];
  let batch: ObjectInfo[] = [];
  const encode = (): void => {
    if (batch.length === 0) return;
    chunks.push(
      Buffer.from(`${chunks.length > 0 ? ',' : ''}\n${batch.map((object) => printableJson(object)).join(',\n')}`),
    );
    batch = [];
  };
  for await (const object of objects) if (batch.push(object) === OBJECTS_PER_CHUNK) encode();
  encode();
  for (const chunk of ['[', ...chunks, chunks.length > 0 ? '\n]\n' : ']\n']) await printBytes(chunk);
}

/** `lineOf` gives text that is safe to print. */
export async function showObjects(
  runtime: Runtime,
  objects: AsyncIterable<ObjectInfo>,
  lineOf: (object: ObjectInfo) => string,
): Promise<void> {
  if (runtime.json && !runtime.isOneOfSeveral) return printJsonArray(objects);
  const all: ObjectInfo[] = [];
  for await (const object of objects) {
    if (runtime.json) all.push(object);
    else printRaw(`${lineOf(object)}\n`);
  }
  runtime.show(all, () => undefined);
}
