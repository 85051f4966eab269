import { findObjects, type Criteria } from '../../api/survey';
import { noValueFor, parseNewerThan, parseOlderThan } from '../../helpers/option-values';
import type { CommandSpec } from '../command';
import { LISTING_OPTIONS, showListing, type ListingFlags } from '../output/listing';
import { sizeFor } from '../shared-options';

function parseType(text: string): Criteria['kind'] {
  if (/^(f|file)$/i.test(text)) return 'file';
  if (/^(d|dir|directory|folder)$/i.test(text)) return 'folder';
  throw noValueFor('--type', text, 'file or folder');
}

export const find: CommandSpec<ListingFlags & Omit<Criteria, 'kind'> & { type?: Criteria['kind'] }> = {
  name: 'find',
  arguments: '[path]',
  summary: 'find files and folders by name, size or age',
  details: 'It lists what meets all the conditions, at any depth.',
  examples: [
    'wpd find --name "*.jpg" --larger-than 1k -H --sort size -d demo',
    'wpd find /Music --newer-than 7d --json -d demo',
  ],
  options: [
    { flags: '--name <glob>', help: 'its name matches this, in any case' },
    { flags: '--type <kind>', help: 'it is a file, or a folder', parse: parseType },
    { flags: '--larger-than <size>', help: 'it has more than this: 500k, 100M, 1.5G', parse: sizeFor('--larger-than') },
    { flags: '--newer-than <when>', help: 'it has changed since then: 7d, 12h, 2024-05-31', parse: parseNewerThan },
    { flags: '--older-than <when>', help: 'it has not changed since then: 6mo, 1y, 2024-05-31', parse: parseOlderThan },
    ...LISTING_OPTIONS,
  ],
  completes: 'device',
  async run(runtime, [path = '/'], flags) {
    const { signal, onProblem } = runtime;
    const found = findObjects(await runtime.open(), path, { ...flags, kind: flags.type }, { signal, onProblem });
    await showListing(runtime, found, 'path', flags);
  },
};
