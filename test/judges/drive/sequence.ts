// One seed's sequence: a phone, its faults, a mount, and random steps with a check after each.
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { posix } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { caseTwins, PROFILES, type Profile } from '../../support/phone-profiles';
import { Accounts } from './accounts';
import { Chooser } from './chooser';
import { Mounted, waitUntil } from './mounted';
import { Places, type File, type Scope } from './places';
import { STEPS, type Scene } from './steps';

const STEPS_PER_MOUNT = 14;
/** rclone sends a file a second after it is closed, and tries again two seconds after a failure. */
const SENDING_MS = 2500;
const UNPLUGGED_MS = 1500;
/** rclone retries a read that can never succeed for minutes. A user would give up, which ends the sequence. */
const PATIENCE_MS = 20_000;
/** Without a fault, nothing may take this long. */
const HANG_MS = 120_000;

/** With these 16 and 7 profiles, any 168 consecutive seeds come to every pair. */
const FAULTS = [
  'full-after=20k',
  'listed-size=0',
  'unplug-after=50k',
  'rescan-after=2',
  'corrupt,no-move',
  'undescribable=b.jpg',
  'no-move,full-after=1k',
  'slow=1M',
  'no-rename',
  'unplug-after=1M',
  'no-rename,full-after=1M',
  'unknown-size',
  'flaky-open',
  'truncate-after=4k',
  'no-length,no-dates',
  'unreadable=a.jpg',
];

export class Sequence {
  /** What a user would have to do to see the same. */
  readonly transcript: string[] = [];
  readonly counts = { steps: 0, succeeded: 0, changed: 0, appeared: 0, unplugs: 0, givenUp: 0 };
  readonly #seed: number;
  readonly #profile: Profile;
  readonly #fault: string;
  readonly #places: Places;
  readonly #accounts = new Accounts();
  readonly #latecomers = new Set<string>();
  /** The names of renames that failed beside unsent files. The manual warns that rclone mixes them up. */
  readonly #mixedUp = new Set<string>();
  #stuck = new Set<string>();

  constructor(seed: number) {
    this.#seed = seed;
    this.#profile = PROFILES[seed % PROFILES.length];
    // Every third sequence has no fault.
    this.#fault = seed % 3 === 0 ? '' : FAULTS[(seed - Math.ceil(seed / 3)) % FAULTS.length];
    this.#places = new Places(this.#profile, new Chooser(`${seed}`).oneOf<Scope>(['device', 'storage', 'folder']));
  }

  /** Gives the findings. It stops at the first step that has any. */
  async run(): Promise<string[]> {
    const { box, from } = this.#places;
    this.#populate();
    const faults = [this.#profile !== 'plain' && `like=${this.#profile}`, this.#fault].filter(Boolean).join();
    const args = ['--from', from, ...(faults ? ['--fault', faults] : [])];
    this.transcript.push(`$ ${shellLine(['wpd', 'mount', 'drive', ...args])}`);
    const drive = new Mounted(box, args);
    const findings: string[] = [];
    try {
      await drive.ready();
      for (let number = 1; number <= STEPS_PER_MOUNT && findings.length + this.counts.givenUp === 0; number++)
        findings.push(...(await this.#step(drive, number)));
    } catch (error) {
      findings.push(String(error));
    } finally {
      findings.push(...(await drive.end(this.counts.givenUp > 0)));
    }
    if (findings.length === 0)
      findings.push(...this.#check(), ...this.#accounts.unmentioned(this.#places.snapshot(), box.home, drive.output));
    this.transcript.push('wpd said:', ...new Set(drive.output.trim().split('\n')));
    for (const folder of [box.phone, box.home, box.cwd]) rmSync(folder, { recursive: true });
    return findings;
  }

  #chooser(key: string) {
    return new Chooser(`${this.#seed} ${key}`, [...this.#places.tops.keys()], this.#places.snapshot());
  }

  #populate() {
    for (const top of this.#places.tops.keys())
      for (const folder of ['D', 'Trip', 'Empty']) mkdirSync(this.#places.diskPathOf(`${top}/${folder}`));
    mkdirSync(this.#places.diskPathOf('local/D'));
    for (let number = 0; number < 16; number++) {
      const choose = this.#chooser(`file ${number}`);
      const path = choose.anyFile(number % 3 ? 'drive' : 'local');
      if (!path.includes('/Empty/')) this.#add(path, choose.size(), 'is there');
    }
    this.#check();
  }

  /** A real storage has no twins, and a camera overwrites nothing. */
  #add(path: string, size: number, verb: string) {
    const isTaken = this.#places.snapshot().files.some((file) => file.path.toLowerCase() === path.toLowerCase());
    if (isTaken || !existsSync(this.#places.diskPathOf(posix.dirname(path)))) return undefined;
    const contents = this.#places.write(path, size);
    this.#accounts.owe(contents, path);
    this.transcript.push(`# ${path} ${verb}: ${contents}`);
    return contents;
  }

  async #step(drive: Mounted, number: number) {
    const places = this.#places;
    const choose = this.#chooser(`step ${number}`);
    const appear = (path: string) => {
      const contents = this.#add(path, choose.size(), 'appears on the phone');
      if (contents) this.#latecomers.add(contents);
      this.counts.appeared += Number(contents !== undefined);
    };
    if (choose.chance(0.15)) appear(choose.anyFile('drive'));
    // A user often looks first, which fills the caches that a new file then outdates.
    if (choose.chance(0.3)) await this.#execute(drive, ['ls', '-R', 'drive']);

    const before = places.snapshot();
    // A file may have been sent since the last check, and this step may replace it again.
    const earlier = this.#accounts.losses(before, places.made);
    if (earlier.length > 0) return earlier;
    const scene: Scene = {
      choose,
      places,
      files: this.#accounts.asUserSees(before.files),
      latecomers: this.#latecomers,
      fault: this.#fault,
      appear,
      create: (path) => {
        const contents = places.write(path, choose.size());
        this.transcript.push(`# ${path} is made: ${contents}`);
        return { place: 'local', path, diskPath: places.diskPathOf(path), contents };
      },
    };
    const isCorrupt = this.#fault.includes('corrupt');
    const kinds = Object.values(STEPS).filter(({ readsDrive }) => !(readsDrive && isCorrupt));
    const kind = choose.oneOf(kinds.flatMap((each) => Array.from({ length: each.weight }, () => each)));
    const step = kind.plan(scene);

    const execute = () => this.#execute(drive, step.words);
    const succeeded = await (this.#fault && choose.chance(0.08) ? this.#whileUnplugged(execute) : execute());
    rmSync(places.diskPathOf('new'), { recursive: true, force: true });
    this.#accounts.permit(step.permits?.(succeeded) ?? []);
    this.#allowForMixUps(before.files, succeeded ? undefined : step.renames);
    if (succeeded && step.renames) this.#allowForOutdated(before.files, step.renames[0]);
    // Under a mixed-up name, a program may read another file than the one that it edits.
    const promises = step.promises?.filter(({ path }) => !(kind.readsDrive && this.#mixedUp.has(path)));
    if (succeeded) for (const { contents, path } of promises ?? []) this.#accounts.owe(contents, path);
    // Every other user is a script, which seldom waits.
    if (choose.chance(this.#seed % 2 ? 0.15 : 0.7)) await this.#pause();
    this.counts.steps++;
    this.counts.succeeded += Number(succeeded);
    this.counts.changed += Number(JSON.stringify(before) !== JSON.stringify(places.snapshot()));
    return this.#check();
  }

  #allowForMixUps(files: File[], failedRename: string[] = []) {
    if (files.some(({ place }) => place === 'unsent')) for (const path of failedRename) this.#mixedUp.add(path);
    for (const { path, place, contents } of files) {
      if (!this.#mixedUp.has(path)) continue;
      if (place === 'unsent') this.#accounts.permit([{ contents }]);
      else this.#latecomers.add(contents);
    }
  }

  /** When an unsent file is renamed, its older version stays on the phone, and the drive may not show that. */
  #allowForOutdated(files: File[], from: string) {
    const versions = files.filter(({ path }) => path === from);
    if (!versions.some(({ place }) => place === 'unsent')) return;
    for (const { place, contents } of versions) if (place === 'phone') this.#latecomers.add(contents);
  }

  /** Waits for the writes to be sent, except for those that an earlier pause has seen fail. */
  async #pause() {
    const waiting = () => this.#places.unsent().filter(({ path }) => !this.#stuck.has(path));
    if (waiting().length === 0) return;
    await waitUntil(() => waiting().length === 0, SENDING_MS);
    this.#stuck = new Set(this.#places.unsent().map(({ path }) => path));
    this.transcript.push(`# a pause; still unsent: ${[...this.#stuck].join(', ') || 'nothing'}`);
  }

  async #whileUnplugged(execute: () => Promise<boolean>) {
    this.transcript.push(`# the phone is unplugged for the next program, for at most ${UNPLUGGED_MS} ms`);
    const plugIn = this.#places.unplug();
    const result = execute();
    await Promise.race([result, sleep(UNPLUGGED_MS)]).finally(plugIn);
    this.counts.unplugs++;
    return result;
  }

  async #execute(drive: Mounted, words: string[]) {
    const line = this.transcript.push(`$ ${shellLine(words)}`) - 1;
    const { status, complaint } = await drive.run(words, this.#fault ? PATIENCE_MS : HANG_MS);
    if (status === null && !this.#fault) throw new Error(`${words[0]} hangs`);
    this.counts.givenUp += Number(status === null);
    if (status !== 0) this.transcript[line] += `    # exit ${status}: ${complaint}`;
    return status === 0;
  }

  #check() {
    const snapshot = this.#places.snapshot();
    const onPhone = snapshot.files.filter(
      ({ place, diskPath }) => place === 'phone' && !diskPath.includes('wpd1-old-'),
    );
    const paths = [...onPhone.map(({ path }) => path), ...snapshot.folders.filter((path) => path.startsWith('drive/'))];
    const twins = this.#profile === 'plain' ? [] : caseTwins(paths);
    return [
      ...this.#accounts.losses(snapshot, this.#places.made),
      ...(twins.length > 0 ? [`Twins on a storage that ignores case: ${twins.join(', ')}`] : []),
    ];
  }
}

const shellLine = (words: string[]) => words.map((word) => (/^[\w./=,-]+$/.test(word) ? word : `'${word}'`)).join(' ');
