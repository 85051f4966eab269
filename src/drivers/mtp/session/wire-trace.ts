// Transactions as lines of the trace.
import { hex, nameOf, Operation } from '../wire/codes';

interface Request {
  operation: number;
  parameters?: readonly number[];
}

export function wireLine(
  { operation, parameters = [] }: Request,
  outcome: string,
  bytes: number,
  milliseconds: number,
): string {
  const data = bytes > 0 ? `, ${bytes} bytes` : '';
  return `${nameOf(Operation, operation)}(${parameters.map(hex).join(', ')}) ${outcome}${data}, ${milliseconds.toFixed(1)} ms`;
}

/** For a series that is about to begin, in which each transaction begins as the one before it ends. */
export function answerTracer(
  requestAt: (index: number) => Request,
  onWire: (text: string) => void,
): (index: number, bytes: number) => void {
  let began = performance.now();
  return (index, bytes) => {
    onWire(wireLine(requestAt(index), 'OK', bytes, performance.now() - began));
    began = performance.now();
  };
}
