// A service's capabilities, in the layout of Microsoft's WpdServicesApiSample.
import type { EventInfo, FormatInfo, MethodInfo, ParameterInfo } from '../api/services/capabilities';
import { keyParts } from '../protocol/names';
import { print, printIndented } from './output';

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

function printParameters(
  kind: string,
  parameters: ParameterInfo[],
  identify: (parameter: ParameterInfo) => string[],
): void {
  printIndented(1, `${parameters.length} ${kind} Parameters:`);
  for (const parameter of parameters) {
    for (const line of [...identify(parameter), `VARTYPE: ${parameter.type}`, `Form: ${FORM[parameter.form]}`])
      printIndented(2, line);
  }
}

export function printFormats(formats: FormatInfo[]): void {
  print(`${formats.length} Supported Formats Found on the service`);
  for (const { name } of formats) print(name);
}

export function printMethods(methods: MethodInfo[]): void {
  print(`${methods.length} Supported Methods Found on the service`);
  for (const { name, access, format, parameters } of methods) {
    print(name, 'bold');
    printIndented(1, `Access: ${ACCESS[access]}`);
    if (format) printIndented(1, `Associated Format: ${format.name}`);
    if (parameters)
      printParameters('Method', parameters, (parameter) => [
        `Name: ${parameter.name}`,
        `Usage: ${USAGE[parameter.usage]}`,
      ]);
  }
}

export function printBroadcast(broadcast: boolean): void {
  printIndented(1, `WPD_EVENT_OPTION_IS_BROADCAST_EVENT = ${broadcast ? 'TRUE' : 'FALSE'}`);
}

export function printServiceEvents(events: EventInfo[]): void {
  print(`${events.length} Supported Events Found on the service`);
  for (const { name, broadcast, parameters } of events) {
    print(name, 'bold');
    printBroadcast(broadcast);
    printParameters('Event', parameters, ({ key }) => [`PROPERTYKEY: {${keyParts(key).fmtid}}.${keyParts(key).pid}`]);
  }
}
