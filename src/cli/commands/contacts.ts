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
import type { Session } from '../session';
import { DRY_RUN, SERVICE } from '../shared-options';

const NAMES_SHOWN = 2;

interface Options {
  service?: string;
  overwrite?: boolean;
  dryRun?: boolean;
}

type Action = (session: Session, file: string | undefined, options: Options) => Promise<void>;

async function onService<Result>(
  session: Session,
  options: Options,
  work: (service: Service) => Promise<Result>,
): Promise<Result> {
  const service = await session.service(options.service);
  return withSpinner(
    () => ['Working on the contacts'],
    () => work(service),
  );
}

const list: Action = async (session, file, options) => {
  if (file !== undefined)
    throw new WpdError('usage', '"contacts list" takes no file', {
      advice: 'To save them, use: wpd contacts export FILE',
    });
  const { listContacts } = await import('../../contacts/export');
  const found = await onService(session, options, (service) => listContacts(service, { signal: session.signal }));
  session.show(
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

const importFile: Action = async (session, file, options) => {
  if (file === undefined)
    throw new WpdError('usage', 'The file to import is missing', {
      advice: 'Name a .vcf file, or - for standard input.',
    });
  const { signal } = session;
  const data = await (await import('../../contacts/vcard-files')).readVcardFile(file, signal);
  const { importContacts } = await import('../../contacts/import');
  const summary = await onService(session, options, (service) =>
    importContacts(service, data, { signal, dryRun: options.dryRun }),
  );
  noteLosses(summary);
  summary.failed.forEach(session.onProblem);
  const counts = (['added', 'updated', 'unchanged', 'failed'] as const).map(
    (outcome) => `${summary[outcome].length} ${outcome}`,
  );
  session.show(summary, () =>
    print(`Contacts: ${counts.join(', ')}.${options.dryRun ? ' This was a dry run: nothing was changed.' : ''}`),
  );
};

const exportFile: Action = async (session, file, options) => {
  const { exportContacts } = await import('../../contacts/export');
  const cards = await onService(session, options, (service) => exportContacts(service, { signal: session.signal }));
  const vcard = cards.join('');
  if (file === undefined || file === '-') return session.show({ exported: cards.length, vcard }, () => printRaw(vcard));
  if (!options.dryRun)
    (await import('../../contacts/vcard-files')).writeVcardFile(file, vcard, options.overwrite === true);
  session.show({ exported: cards.length, file }, () =>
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
  run(session, [name = 'list', file], options) {
    const action = ACTIONS.get(name);
    if (action) return action(session, file, options);
    throw new WpdError('usage', `There is no action "${name}"`, {
      advice: didYouMean(name, ACTIONS.keys()) ?? 'Choose list, import or export.',
    });
  },
};
