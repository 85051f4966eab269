import type { CommandSpec } from '../command';

/** In the order of the help. Each loads on demand. */
const LOADERS: Record<string, () => Promise<CommandSpec>> = {
  menu: async () => (await import('./menu')).menu,
  ui: async () => (await import('./ui')).ui,
  devices: async () => (await import('./devices')).devices,
  info: async () => (await import('./info')).info,
  enum: async () => (await import('./enum')).enumerate,
  ls: async () => (await import('./ls')).ls,
  tree: async () => (await import('./tree')).tree,
  find: async () => (await import('./find')).find,
  du: async () => (await import('./du')).du,
  cat: async () => (await import('./cat')).cat,
  import: async () => (await import('./import')).importCommand,
  verify: async () => (await import('./verify')).verify,
  get: async () => (await import('./get')).get,
  put: async () => (await import('./put')).put,
  sync: async () => (await import('./sync')).sync,
  mount: async () => (await import('./mount')).mount,
  serve: async () => (await import('./serve')).serve,
  mkdir: async () => (await import('./mkdir')).mkdir,
  rm: async () => (await import('./rm')).rm,
  mv: async () => (await import('./mv')).mv,
  cp: async () => (await import('./cp')).cp,
  props: async () => (await import('./props')).props,
  caps: async () => (await import('./caps')).caps,
  services: async () => (await import('./services')).services,
  methods: async () => (await import('./methods')).methods,
  formats: async () => (await import('./formats')).formats,
  events: async () => (await import('./events')).events,
  invoke: async () => (await import('./invoke')).invoke,
  contacts: async () => (await import('./contacts')).contacts,
  watch: async () => (await import('./watch')).watch,
  send: async () => (await import('./send')).send,
  doctor: async () => (await import('./doctor')).doctor,
  completion: async () => (await import('./completion')).completion,
};

export const COMMAND_NAMES: string[] = Object.keys(LOADERS);

/** Those among `words`; all of them if no words are given. */
export function loadCommands(words: string[] = COMMAND_NAMES): Promise<CommandSpec[]> {
  return Promise.all(Object.entries(LOADERS).flatMap(([name, load]) => (words.includes(name) ? load() : [])));
}
