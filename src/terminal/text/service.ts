// A service's capabilities, in the layout of Microsoft's WpdServicesApiSample.
import type { EventInfo, FormatInfo, MethodInfo, ParameterInfo } from '../../api/services/capabilities';
import { keyParts, type Key } from '../../protocol/names';
import { formatValue } from '../../protocol/value-printing';
import { asList } from '../../protocol/values';
import { print, printIndented } from '../output';

const ACCESS: Record<MethodInfo['access'], string> = {
  read: 'Read',
  readWrite: 'Read/Write',
  unknown: 'Unknown Access',
};
const USAGE: Record<ParameterInfo['usage'], string> = {
  return: 'Return Value',
  in: 'Input Parameter',
  out: 'Output Parameter',
  inOut: 'Input/Output Parameter',
};
const FORM: Record<ParameterInfo['form'], string> = {
  unspecified: 'Unspecified',
  range: 'Range',
  enumeration: 'Enumeration',
  regularExpression: 'Regular Expression',
  objectIdentifier: 'Object Identifier',
};

/** The values that a parameter takes, which the samples leave out. */
function limitsOf({ attributes }: ParameterInfo): string[] {
  const text = (key: Key): string | undefined => {
    const value = attributes[key];
    return value === undefined ? undefined : (asList(value) ?? [value]).map((each) => formatValue(each)).join(', ');
  };
  const [least, most] = [text('WPD_PARAMETER_ATTRIBUTE_RANGE_MIN'), text('WPD_PARAMETER_ATTRIBUTE_RANGE_MAX')];
  const lines = {
    Range: (least ?? most) && `${least ?? '?'} to ${most ?? '?'}`,
    Step: text('WPD_PARAMETER_ATTRIBUTE_RANGE_STEP'),
    Values: text('WPD_PARAMETER_ATTRIBUTE_ENUMERATION_ELEMENTS'),
    Pattern: text('WPD_PARAMETER_ATTRIBUTE_REGULAR_EXPRESSION'),
    Default: text('WPD_PARAMETER_ATTRIBUTE_DEFAULT_VALUE'),
  };
  return Object.entries(lines).flatMap(([label, value]) => (value ? `${label}: ${value}` : []));
}

/** `sample` has the sample's lines and no more. */
type Layout = 'sample' | 'full';

function printParameters(
  kind: string,
  parameters: ParameterInfo[],
  layout: Layout,
  identify: (parameter: ParameterInfo) => string[],
): void {
  printIndented(1, `${parameters.length} ${kind} Parameters:`);
  for (const parameter of parameters) {
    const lines = [...identify(parameter), `VARTYPE: ${parameter.type}`, `Form: ${FORM[parameter.form]}`];
    for (const line of layout === 'full' ? [...lines, ...limitsOf(parameter)] : lines) printIndented(2, line);
  }
}

export function printFormats(formats: FormatInfo[]): void {
  print(`${formats.length} Supported Formats Found on the service`);
  for (const { name } of formats) print(name);
}

export function printMethods(methods: MethodInfo[], layout: Layout): void {
  print(`${methods.length} Supported Methods Found on the service`);
  for (const { name, access, format, parameters } of methods) {
    print(name, 'bold');
    printIndented(1, `Access: ${ACCESS[access]}`);
    if (format) printIndented(1, `Associated Format: ${format.name}`);
    if (parameters)
      printParameters('Method', parameters, layout, (parameter) => [
        `Name: ${parameter.name}`,
        `Usage: ${USAGE[parameter.usage]}`,
      ]);
  }
}

export function printBroadcast(broadcast: boolean): void {
  printIndented(1, `WPD_EVENT_OPTION_IS_BROADCAST_EVENT = ${broadcast ? 'TRUE' : 'FALSE'}`);
}

export function printServiceEvents(events: EventInfo[], layout: Layout): void {
  print(`${events.length} Supported Events Found on the service`);
  for (const { name, broadcast, parameters } of events) {
    print(name, 'bold');
    printBroadcast(broadcast);
    printParameters('Event', parameters, layout, ({ key }) => [
      ...(layout === 'full' && !key.startsWith('{') ? [`Name: ${key}`] : []),
      `PROPERTYKEY: {${keyParts(key).fmtid}}.${keyParts(key).pid}`,
    ]);
  }
}
