import type { Service } from '../../api/service';
import type { ImportSummary } from '../../contacts/import';
import { addToGroup } from '../../helpers/group-by';
import { didYouMean } from '../../helpers/suggest';
import { compareText, count } from '../../helpers/text';
import { WpdError } from '../../protocol/errors';
import { valuesToJson } from '../../protocol/value-printing';
import { noteProse, print, printRaw } from '../../terminal/output';
import { withSpinner } from '../../terminal/spinner';
import type { CommandSpec } from '../command';
import type { Runtime } from '../runtime';
import { DRY_RUN, SERVICE } from '../shared-options';

const NAMES_SHOWN = 2;

interface Options {
  service?: string;
  overwrite?: boolean;
  dryRun?: boolean;
}

type Action = (runtime: Runtime, file: string | undefined, options: Options) => Promise<void>;

async function onService<Result>(
  runtime: Runtime,
  options: Options,
  work: (service: Service) => Promise<Result>,
): Promise<Result> {
  const service = await runtime.service(options.service);
  return withSpinner(
    () => ['Working on the contacts'],
    () => work(service),
  );
}

const list: Action = async (runtime, file, options) => {
  if (file !== undefined)
    throw new WpdError('usage', '"contacts list" takes no file', {
      advice: 'To save them, use: wpd contacts export FILE',
    });
  const { listContacts } = await import('../../contacts/export');
  const found = await onService(runtime, options, (service) => listContacts(service, { signal: runtime.signal }));
  runtime.show(
    found.map((contact) => ({ ...contact, properties: valuesToJson(contact.properties) })),
    () => {
      for (const { name, phones, emails } of found) print([name, ...phones, ...emails].join('  '));
    },
  );
};

/** Once for each kind. With `--json`, `dropped` names every card. */
function noteLosses({ dropped }: ImportSummary): void {
  const namesByKind = new Map<string, string[]>();
  for (const { name, kinds } of dropped) for (const kind of kinds) addToGroup(namesByKind, kind, name);
  for (const [kind, names] of [...namesByKind].sort(([a], [b]) => compareText(a, b))) {
    const shown = names.slice(0, NAMES_SHOWN).join(', ') + (names.length > NAMES_SHOWN ? ', ...' : '');
    noteProse(`Not kept: ${kind}, in ${count(names.length, 'card')} (${shown})`, 'yellow');
  }
}

const importFile: Action = async (runtime, file, options) => {
  if (file === undefined)
    throw new WpdError('usage', 'The file to import is missing', {
      advice: 'Name a .vcf file, or - for standard input.',
    });
  const { signal } = runtime;
  const data = await (await import('../../contacts/vcard-files')).readVcardFile(file, signal);
  const { importContacts } = await import('../../contacts/import');
  const summary = await onService(runtime, options, (service) =>
    importContacts(service, data, { signal, dryRun: options.dryRun }),
  );
  noteLosses(summary);
  summary.failed.forEach(runtime.onProblem);
  const counts = (['added', 'updated', 'unchanged', 'failed'] as const).map(
    (outcome) => `${summary[outcome].length} ${outcome}`,
  );
  runtime.show(summary, () =>
    print(`Contacts: ${counts.join(', ')}.${options.dryRun ? ' This was a dry run: nothing was changed.' : ''}`),
  );
};

const exportFile: Action = async (runtime, file, options) => {
  const { exportContacts } = await import('../../contacts/export');
  const cards = await onService(runtime, options, (service) => exportContacts(service, { signal: runtime.signal }));
  const vcard = cards.join('');
  if (file === undefined || file === '-') return runtime.show({ exported: cards.length, vcard }, () => printRaw(vcard));
  if (!options.dryRun)
    (await import('../../contacts/vcard-files')).writeVcardFile(file, vcard, options.overwrite === true);
  runtime.show({ exported: cards.length, file }, () =>
    print(`${options.dryRun ? 'Would export' : 'Exported'} ${count(cards.length, 'contact')} to ${file}.`),
  );
};

const ACTIONS: Map<string, Action> = new Map([
  ['list', list],
  ['import', importFile],
  ['export', exportFile],
]);

export const contacts: CommandSpec<Options> = {
  name: 'contacts',
  arguments: '[action] [file]',
  usage: 'list | import <file> | export [file]',
  summary: 'list, import or export contacts as vCard',
  details: 'Import reads vCard 2.1, 3.0 and 4.0, and makes no duplicates. Export writes 3.0.',
  examples: ['wpd contacts list -d demo', 'wpd contacts export all.vcf -d demo', 'wpd contacts import all.vcf -d demo'],
  options: [{ flags: '--overwrite', help: 'let export replace a file' }, DRY_RUN, SERVICE],
  completes: [...ACTIONS.keys()],
  writes: ([action]) => action === 'import',
  run(runtime, [name = 'list', file], options) {
    const action = ACTIONS.get(name);
    if (action) return action(runtime, file, options);
    throw new WpdError('usage', `There is no action "${name}"`, {
      advice: didYouMean(name, ACTIONS.keys()) ?? 'Choose list, import or export.',
    });
  },
};
