import { bulk } from './bulk';
import { cancelling } from './cancelling';
import { errorCodes } from './error-codes';
import { eventsAndMethods } from './events-and-methods';
import { music } from './music';
import { objects } from './objects';
import { opening } from './opening';
import { partialReads } from './partial-reads';
import { queuedChunks } from './queued-chunks';
import { streams } from './streams';
import type { Scenarios } from './tools';
import { values } from './values';

export { FILES } from './tools';
export const SCENARIOS: Scenarios = {
  ...opening,
  ...values,
  ...objects,
  ...bulk,
  ...streams,
  ...queuedChunks,
  ...partialReads,
  ...errorCodes,
  ...eventsAndMethods,
  ...cancelling,
  ...music,
};
