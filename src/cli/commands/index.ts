import type { CommandSpec } from '../command';

type Loaders = Record<string, () => Promise<CommandSpec>>;

/** By job, in the order of the help. Each loads on demand. */
const GROUPS: Record<string, Loaders> = {
  'Use it in a window': {
    ui: async () => (await import('./ui')).ui,
    mount: async () => (await import('./mount')).mount,
    serve: async () => (await import('./serve')).serve,
  },
  Photos: {
    import: async () => (await import('./import')).importCommand,
    verify: async () => (await import('./verify')).verify,
    camera: async () => (await import('./camera')).camera,
  },
  'Copy files and music': {
    get: async () => (await import('./get')).get,
    put: async () => (await import('./put')).put,
    sync: async () => (await import('./sync')).sync,
  },
  'Look around': {
    devices: async () => (await import('./devices')).devices,
    info: async () => (await import('./info')).info,
    ls: async () => (await import('./ls')).ls,
    tree: async () => (await import('./tree')).tree,
    find: async () => (await import('./find')).find,
    du: async () => (await import('./du')).du,
    cat: async () => (await import('./cat')).cat,
    watch: async () => (await import('./watch')).watch,
  },
  'Change the device': {
    mkdir: async () => (await import('./mkdir')).mkdir,
    rm: async () => (await import('./rm')).rm,
    mv: async () => (await import('./mv')).mv,
    cp: async () => (await import('./cp')).cp,
    contacts: async () => (await import('./contacts')).contacts,
  },
  'Probe a driver': {
    menu: async () => (await import('./menu')).menu,
    enum: async () => (await import('./enum')).enumerate,
    props: async () => (await import('./props')).props,
    caps: async () => (await import('./caps')).caps,
    services: async () => (await import('./services')).services,
    methods: async () => (await import('./methods')).methods,
    formats: async () => (await import('./formats')).formats,
    events: async () => (await import('./events')).events,
    invoke: async () => (await import('./invoke')).invoke,
    send: async () => (await import('./send')).send,
  },
  'Get help': {
    doctor: async () => (await import('./doctor')).doctor,
    completion: async () => (await import('./completion')).completion,
  },
};
const LOADERS: Loaders = Object.fromEntries(Object.values(GROUPS).flatMap((loaders) => Object.entries(loaders)));

export function groupOf(name: string): string | undefined {
  return Object.keys(GROUPS).find((group) => GROUPS[group]?.[name]);
}

export const COMMAND_NAMES: string[] = Object.keys(LOADERS);

/** Those among `words`; all of them if no words are given. */
export function loadCommands(words: string[] = COMMAND_NAMES): Promise<CommandSpec[]> {
  return Promise.all(Object.entries(LOADERS).flatMap(([name, load]) => (words.includes(name) ? load() : [])));
}
