import { openSync, writeSync } from 'node:fs';
import { locally } from '../../host/file-errors';
import type { Tracer, TraceRecord } from '../../operations/connection/trace';
import { formatJson } from '../../protocol/value-printing';
import { note } from '../../terminal/output';
import { printableJson } from '../../terminal/printable';

const MARKS: Record<TraceRecord['type'], string> = { command: '->', result: '<-', event: '**', wire: '  ' };

function traceLine({ type, name, values, hresult, milliseconds, error }: TraceRecord): string {
  const outcome = hresult === undefined ? [] : [`hr = ${hresult}`, `(${milliseconds} ms)`, ...(error ? [error] : [])];
  return [
    MARKS[type],
    name,
    ...outcome,
    ...Object.entries(values).map(([key, value]) => `${key}=${formatJson(value)}`),
  ].join(' ');
}

export function createTracer(onScreen: boolean, path: string | undefined): Tracer | undefined {
  if (!onScreen && path === undefined) return undefined;
  const file = path === undefined ? undefined : locally(`Cannot write ${path}`, () => openSync(path, 'a'));
  return (record) => {
    if (onScreen) note(traceLine(record), 'dim');
    try {
      if (file !== undefined) writeSync(file, `${printableJson(record)}\n`);
    } catch {
      // A full disk under the trace must not keep a command, such as a revert, from the device.
    }
  };
}
