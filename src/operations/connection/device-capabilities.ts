import type { Cancellable } from '../../protocol/driver';
import { unlessRefused } from '../../protocol/errors';
import type { Guid, Key } from '../../protocol/names';
import { asBoolean } from '../../protocol/values';
import type { SharedChannel } from './shared-channel';

export interface CategoryInfo {
  category: Guid;
  functionalObjects: string[];
  contentTypes: { contentType: Guid; formats: Guid[] }[];
}

export interface Capabilities {
  commands: Key[];
  categories: CategoryInfo[];
  events: { event: Guid; broadcast: boolean }[];
}

const ASK = 'WPD_COMMAND_CAPABILITIES_GET_';

async function describeCategory(channel: SharedChannel, category: Guid, options: Cancellable): Promise<CategoryInfo> {
  const { objectIds } = await channel.send(`${ASK}FUNCTIONAL_OBJECTS`, { category }, options);
  const types = await unlessRefused(channel.send(`${ASK}SUPPORTED_CONTENT_TYPES`, { category }, options));
  const contentTypes: CategoryInfo['contentTypes'] = [];
  for (const contentType of types?.contentTypes ?? []) {
    const answer = await unlessRefused(channel.send(`${ASK}SUPPORTED_FORMATS`, { contentType }, options));
    contentTypes.push({ contentType, formats: [...(answer?.formats ?? [])] });
  }
  return { category, functionalObjects: [...objectIds], contentTypes };
}

export async function readCategories(channel: SharedChannel, options: Cancellable): Promise<CategoryInfo[]> {
  const described: CategoryInfo[] = [];
  const { categories } = await channel.send(`${ASK}SUPPORTED_FUNCTIONAL_CATEGORIES`, {}, options);
  for (const category of categories) described.push(await describeCategory(channel, category, options));
  return described;
}

export async function readEvents(channel: SharedChannel, options: Cancellable): Promise<Capabilities['events']> {
  const described: Capabilities['events'] = [];
  for (const event of (await channel.send(`${ASK}SUPPORTED_EVENTS`, {}, options)).events) {
    const answer = await unlessRefused(channel.send(`${ASK}EVENT_OPTIONS`, { event }, options));
    described.push({ event, broadcast: asBoolean(answer?.options.WPD_EVENT_OPTION_IS_BROADCAST_EVENT) === true });
  }
  return described;
}

export async function readCapabilities(channel: SharedChannel, options: Cancellable): Promise<Capabilities> {
  return {
    commands: [...(await channel.commands(options))],
    categories: await readCategories(channel, options),
    events: await readEvents(channel, options),
  };
}
