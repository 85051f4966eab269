// Where the sources go, by the rules of `cp -r`; then the plan, and its execution.
import { extensionOf } from '../../files/names/music-names';
import type { Entry } from '../../files/tree';
import { isContainer } from '../../operations/objects/description';
import type { Listing } from '../../operations/objects/listing';
import { hasKind, toWpdError, WpdError } from '../../protocol/errors';
import { Filter } from './choosing/filter';
import { Executor } from './execute';
import { Planner } from './planner';
import { warnOfRiskyNames } from './refused-names';
import { confirmMove, remarkOnPlan } from './remarks';
import type { Sides } from './sides';

export interface Sources<Source> extends Listing<Source> {
  /** They are some folder's contents, so the destination is a folder however few they are. */
  areContents: boolean;
  /** For local folders that stand for storages. */
  storageNames?: string[];
}

interface Destination<Target> {
  /** The deepest folder on the way that exists, and the names after it. */
  found: Target;
  missing: string[];
  /** It was typed with a trailing slash. */
  saysFolder: boolean;
  notFound(): Promise<WpdError>;
}

/** One missing source of several does not stop the rest. */
export async function gatherSources<Name, Source extends Entry>(
  names: readonly Name[],
  find: (name: Name) => Sources<Source> | Promise<Sources<Source>>,
): Promise<Sources<Source>> {
  const all: Sources<Source> = { entries: [], problems: [], areContents: false };
  const seen = new Set<unknown>();
  for (const name of names) {
    try {
      const { entries, problems, areContents } = await find(name);
      for (const entry of entries)
        if (seen.size < seen.add('id' in entry ? entry.id : `${entry.name}\0${entry.path}`).size)
          all.entries.push(entry);
      all.problems = all.problems.concat(problems);
      all.areContents ||= areContents;
    } catch (error) {
      if (
        !hasKind(error, 'not-found', 'local') ||
        (all.entries.length === 0 && all.problems.length === names.length - 1)
      )
        throw error;
      all.problems.push({ path: String(name), error: error as WpdError });
    }
  }
  return all;
}

/** Devices tell a file's format by its extension, so MP3 data under the name `a.flac` would not play. */
function requireFittingExtension({ path, conversion }: Entry, name: string): void {
  const extension = conversion && extensionOf(conversion.name);
  if (extension && extension !== extensionOf(name))
    throw new WpdError('usage', `${path} is converted to .${extension}, so it cannot be called ${name}`, {
      advice: `End the name with .${extension}, or give a folder.`,
    });
}

async function planAndRun<Source extends Entry, Target extends Entry>(
  sides: Sides<Source, Target>,
  sources: Sources<Source>,
  destination: Destination<Target>,
): Promise<void> {
  const { found, missing, saysFolder } = destination;
  const { job } = sides;
  const { parents, filesFrom, dryRun } = job.options;
  const [first] = sources.entries;
  const isLone = first !== undefined && sources.entries.length + sources.problems.length === 1 && !sources.areContents;
  const renames = !parents && missing.length === 1 && isLone && (!saysFolder || isContainer(first));
  if (!parents && missing.length > 1) throw await destination.notFound();
  if (!parents && missing.length === 1 && !renames && !saysFolder && !sources.areContents) {
    throw new WpdError('usage', `${sides.to.features.pathIn(found.path, missing.join())} is not a folder`, {
      advice: 'Several sources need a folder. End its name with a slash to have it made.',
    });
  }
  if (renames) requireFittingExtension(first, missing.join());

  const filter = await Filter.of(
    job,
    sides.device,
    sources.storageNames ?? sources.entries.flatMap(({ kind, name }) => (kind === 'storage' ? name : [])),
    filesFrom === undefined
      ? undefined
      : await (await import('./choosing/files-from')).readFilesFrom(sides, filesFrom, sources.entries),
  );
  const planner = new Planner(sides, filter);
  let folder = planner.addFolder(undefined, found.name, found);
  for (const name of renames ? [] : missing) folder = planner.addFolder(folder, name, undefined);
  await planner.fill({ folder, names: [] }, sources, renames ? missing[0] : undefined);
  remarkOnPlan(job, planner.plan, filter);
  if (dryRun && sides.targetDevice) warnOfRiskyNames(job, planner.plan);
  await sides.hooks?.prepare(planner.plan);
  await confirmMove(job, filter, () =>
    planner.plan.folders.flatMap(({ files }) => files.map(({ source }) => source.path)),
  );
  const copyOfFolder = renames ? planner.plan.folders[1] : undefined;
  const isNew = copyOfFolder !== undefined && !copyOfFolder.target;
  try {
    await new Executor(sides, found).run(planner.plan);
  } catch (error) {
    if (!isNew || !copyOfFolder.target) throw error;
    const { kind, message, code } = toWpdError(error);
    const advice = `${copyOfFolder.path} now exists, so the same command would copy into it. To finish, give the source as "${first?.path}/.".`;
    throw new WpdError(kind, message, { code, advice, cause: error });
  }
}

export function placeAndRun<Source extends Entry, Target extends Entry>(
  sides: Sides<Source, Target>,
  sources: Sources<Source>,
  destination: Destination<Target>,
): Promise<void> {
  return planAndRun(sides, { ...sources, entries: sides.asSources(sources.entries) }, destination).finally(() =>
    sides.sameness.save(),
  );
}
