// Stands between the product and the disk, in process. Import it before the product.
// It logs each change, and can play a kill: from some change on, no other reaches the disk, so no clean-up runs.

export const disk = {
  /** Such as `renameSync /a /b`. A descriptor shows as the path that it was opened by. */
  log: [] as string[],
  /** Called before each change; it may throw. */
  before: undefined as ((change: string) => void) | undefined,
  /** Runs `work`, and gives the changes that it made. */
  async watch(work: () => Promise<unknown>, before?: (change: string) => void) {
    Object.assign(disk, { log: [], before: before ?? (() => undefined) });
    try {
      await work();
      return disk.log;
    } finally {
      disk.before = undefined;
    }
  },
};

/** For `watch`: the change for which `isLast` holds is the first that does not happen. */
export function killedAt(isLast: (change: string) => boolean) {
  let isDead = false;
  return (change: string) => {
    if ((isDead ||= isLast(change))) throw Object.assign(new Error('Killed'), { name: 'AbortError' });
  };
}

const CHANGES =
  /^(write|rename|link|unlink|rmdir|rm|mkdir|cp|copyFile|appendFile|writeFile|f?truncate|[fl]?utimes|fsync|open|createWriteStream)(Sync)?$/;
const paths = new Map<unknown, string>();

function mockWatched(module: Record<string, (...args: unknown[]) => unknown>) {
  const watched = { ...module };
  for (const name of Object.keys(module).filter((key) => CHANGES.test(key))) {
    const wrapper = (...args: unknown[]) => {
      const opens = name === 'openSync';
      if (disk.before && (!opens || /w/.test(String(args[1])))) {
        const isPair = /^(rename|link|cp|copy)/.test(name);
        const change = [name, ...args.slice(0, isPair ? 2 : 1).map((arg) => paths.get(arg) ?? arg)].join(' ');
        disk.before(change);
        disk.log.push(change);
      }
      // No power is cut here, so a flush need only be logged.
      if (name === 'fsyncSync') return undefined;
      const result = module[name](...args);
      if (opens) paths.set(result, String(args[0]));
      return result;
    };
    watched[name] = Object.defineProperties(wrapper, Object.getOwnPropertyDescriptors(module[name]));
  }
  return watched;
}

jest.doMock('node:fs', () => mockWatched(jest.requireActual('node:fs')));
jest.doMock('node:fs/promises', () => mockWatched(jest.requireActual('node:fs/promises')));
// Retries need not take their time.
jest.doMock('../../src/helpers/timing', () => {
  const timing = jest.requireActual('../../src/helpers/timing');
  return { ...timing, pause: (_: number, signal?: AbortSignal) => timing.pause(0, signal) };
});
