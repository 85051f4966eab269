import { fold } from '../../../helpers/text';
import { CommandAccess, Form, Usage } from '../../../protocol/enums';
import { WpdError } from '../../../protocol/errors';
import type { Guid, Key } from '../../../protocol/names';
import { SCALAR_TYPES } from '../../../protocol/value-types';
import { asNumber, asString, type Values } from '../../../protocol/values';
import { CONTACTS_ID, descendants, type ObjectTree } from '../tree';
import { CONTACT_KEYS } from './contact-keys';

const MOST_FOUND = 1000;

export interface Method {
  guid: Guid;
  name: string;
  access: number;
  format?: Guid;
  /** In order, each with its attributes. */
  parameters?: [Key, Values][];
  run(values: Values): Values;
}

function parameter(order: number, name: string, usage: number, varType: number, more: Values = {}): Values {
  return {
    WPD_PARAMETER_ATTRIBUTE_NAME: name,
    WPD_PARAMETER_ATTRIBUTE_ORDER: order,
    WPD_PARAMETER_ATTRIBUTE_USAGE: usage,
    WPD_PARAMETER_ATTRIBUTE_VARTYPE: varType,
    WPD_PARAMETER_ATTRIBUTE_FORM: Form.unspecified,
    ...more,
  };
}

/** Count goes in as the most names wanted, and comes out as the number of contacts that match. */
function findContacts(tree: ObjectTree, values: Values): Values {
  const text = asString(values.FIND_CONTACTS_TEXT);
  const most = asNumber(values.FIND_CONTACTS_COUNT) ?? MOST_FOUND;
  if (text === undefined || most < 1 || most > MOST_FOUND) throw new WpdError('invalid', 'Text or Count is wrong');
  const matches = [...descendants(tree, CONTACTS_ID)].filter((contact) =>
    ['WPD_OBJECT_NAME' as const, ...CONTACT_KEYS].some((key) =>
      fold(asString(contact[key]) ?? '').includes(fold(text)),
    ),
  );
  const names = matches.slice(0, most).map((contact) => asString(contact.WPD_OBJECT_NAME));
  return { FIND_CONTACTS_NAMES: names.join('; '), FIND_CONTACTS_COUNT: matches.length };
}

/** The methods of one connection, which has one sync session. */
export function contactMethods(tree: ObjectTree): Method[] {
  let syncing = false;
  return [
    {
      guid: 'METHOD_SyncSvc_BeginSync',
      name: 'BeginSync',
      access: CommandAccess.readWrite,
      run: () => {
        if (syncing) throw new WpdError('busy', 'A sync session is already open');
        syncing = true;
        return {};
      },
    },
    {
      guid: 'METHOD_SyncSvc_EndSync',
      name: 'EndSync',
      access: CommandAccess.readWrite,
      run: () => {
        syncing = false;
        return {};
      },
    },
    {
      guid: 'METHOD_Virtual_FindContacts',
      name: 'FindContacts',
      access: CommandAccess.read,
      format: 'WPD_OBJECT_FORMAT_ABSTRACT_CONTACT',
      parameters: [
        ['FIND_CONTACTS_NAMES', parameter(0, 'Names', Usage.return, SCALAR_TYPES.VT_LPWSTR)],
        ['FIND_CONTACTS_TEXT', parameter(1, 'Text', Usage.in, SCALAR_TYPES.VT_LPWSTR)],
        [
          'FIND_CONTACTS_COUNT',
          parameter(2, 'Count', Usage.inOut, SCALAR_TYPES.VT_UI4, {
            WPD_PARAMETER_ATTRIBUTE_FORM: Form.range,
            WPD_PARAMETER_ATTRIBUTE_RANGE_MIN: 1,
            WPD_PARAMETER_ATTRIBUTE_RANGE_MAX: MOST_FOUND,
            WPD_PARAMETER_ATTRIBUTE_RANGE_STEP: 1,
            WPD_PARAMETER_ATTRIBUTE_DEFAULT_VALUE: MOST_FOUND,
          }),
        ],
      ],
      run: (values) => findContacts(tree, values),
    },
  ];
}
