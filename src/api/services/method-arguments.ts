// Finds a method, and types its arguments from what the service says of its parameters.
import { didYouMean } from '../../helpers/suggest';
import { fold } from '../../helpers/text';
import { WpdError } from '../../protocol/errors';
import { parseGuid, parseKey } from '../../protocol/names';
import { parseValue } from '../../protocol/value-parsing';
import { formatValue } from '../../protocol/value-printing';
import { typeOfVarType } from '../../protocol/value-types';
import { asList, asNumber, fitsType, fromVariant, plain, type Value, type Values } from '../../protocol/values';
import type { MethodInfo, ParameterInfo } from './capabilities';

/** By parameter name. Text is converted to the parameter's type. */
export type MethodArguments = Record<string, Value>;

export function methodNamed(methods: MethodInfo[], text: string): MethodInfo {
  const method = methods.find(({ id, name }) => fold(name) === fold(text) || id === parseGuid(text));
  if (method) return method;
  const names = methods.map(({ name }) => name);
  throw new WpdError('usage', `The service has no method "${text}"`, {
    advice: didYouMean(text, names) ?? `It has: ${names.join(', ') || 'none'}.`,
  });
}

function checkForm({ name, form, attributes }: ParameterInfo, value: Value): void {
  const refuse = (allowed: string): never => {
    throw new WpdError('usage', `${formatValue(value)} is no value for ${name}`, { advice: `Give ${allowed}.` });
  };
  const least = asNumber(attributes.WPD_PARAMETER_ATTRIBUTE_RANGE_MIN) ?? -Infinity;
  const most = asNumber(attributes.WPD_PARAMETER_ATTRIBUTE_RANGE_MAX) ?? Infinity;
  const number = asNumber(value) ?? least;
  if (form === 'range' && (number < least || number > most)) refuse(`a number from ${least} to ${most}`);
  const choices = asList(attributes.WPD_PARAMETER_ATTRIBUTE_ENUMERATION_ELEMENTS)?.map((choice) => formatValue(choice));
  if (form === 'enumeration' && choices && !choices.includes(formatValue(value)))
    refuse(`one of ${choices.join(', ')}`);
}

function typed(parameter: ParameterInfo, given: Value): Value {
  const { key, name, attributes } = parameter;
  const type = typeOfVarType(asNumber(attributes.WPD_PARAMETER_ATTRIBUTE_VARTYPE) ?? -1);
  if (!type) return given;
  const inner = plain(given) ?? given;
  // Numbers go through text too, which checks that they fit the type's width.
  const passes = typeof inner === 'object' && fitsType(type, inner);
  const value = passes ? fromVariant(key, type, inner) : parseValue(key, type, formatValue(inner), name);
  checkForm(parameter, value);
  return value;
}

/** The values to send, in parameter order. */
export function methodValues(method: MethodInfo, given: MethodArguments): Values {
  const inputs = (method.parameters ?? []).filter(({ usage }) => usage === 'in' || usage === 'inOut');
  const advice = `It takes: ${inputs.map(({ name, type }) => `${name} (${type})`).join(', ') || 'nothing'}.`;
  const chosen = new Map<ParameterInfo, Value>();
  for (const [name, value] of Object.entries(given)) {
    const parameter = inputs.find((input) => fold(input.name) === fold(name) || input.key === parseKey(name));
    if (!parameter) throw new WpdError('usage', `${method.name} has no input "${name}"`, { advice });
    chosen.set(parameter, value);
  }
  const values: Values = {};
  for (const parameter of inputs) {
    const value = chosen.get(parameter) ?? plain(parameter.attributes.WPD_PARAMETER_ATTRIBUTE_DEFAULT_VALUE);
    if (value === undefined) throw new WpdError('usage', `${method.name} needs ${parameter.name}=VALUE`, { advice });
    values[parameter.key] = typed(parameter, value);
  }
  return values;
}
