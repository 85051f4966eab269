import { withSuffix } from '../../files/names/safe-names';
import type { Entry } from '../../files/tree';
import { groupBy } from '../../helpers/group-by';

export interface Naming<Source> {
  nameFor: (source: Source) => string;
  /** Names with one key cannot stand side by side in the destination. */
  keyOf: (name: string) => string;
  /** Tells twins apart from one run to the next. */
  identityOf: (source: Source) => Promise<string>;
}

/** The first thing about it that none of its rivals shares, and that will be the same on the next run. */
async function distinctions<Source extends Entry>(rivals: Source[], naming: Naming<Source>): Promise<string[]> {
  const traits: ((entry: Source) => string)[] = [
    ({ name }) => name,
    ({ path }) => path,
    (entry) => `${entry.name} ${entry.kind === 'file' ? entry.size : 'folder'}`,
  ];
  const telling = traits.map((trait) => rivals.map(trait)).find((texts) => new Set(texts).size === rivals.length);
  if (telling) return telling;
  const identities: string[] = [];
  for (const rival of rivals) identities.push(await naming.identityOf(rival));
  return identities;
}

/** A name in the destination for each source. Those that would share one each get a suffix. */
export async function distinctNames<Source extends Entry>(
  sources: Source[],
  naming: Naming<Source>,
): Promise<string[]> {
  const names = sources.map((source) => naming.nameFor(source));
  const keys = names.map((name) => naming.keyOf(name));
  const taken = new Set(keys);
  if (taken.size === keys.length) return names;

  for (const group of groupBy(keys.keys(), (index) => keys[index] ?? '').values()) {
    if (group.length === 1) continue;
    const rivals = group.map((index) => sources[index] as Source);
    const unchanged = group.filter((index) => names[index] === sources[index]?.name);
    const texts = await distinctions(rivals, naming);
    group.forEach((index, place) => {
      // A name that was safe as it stood is not given up for one that was made safe.
      if (unchanged.length === 1 && unchanged[0] === index) return;
      let name = withSuffix(names[index] ?? '', texts[place] ?? '');
      while (taken.has(naming.keyOf(name))) name = withSuffix(names[index] ?? '', name);
      taken.add(naming.keyOf(name));
      names[index] = name;
    });
  }
  return names;
}
