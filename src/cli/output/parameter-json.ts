import type { ParameterInfo } from '../../api/services/capabilities';
import { valuesToJson } from '../../protocol/value-printing';

/** A parameter's attributes can hold 64-bit values, which JSON.stringify refuses. */
export function withJsonParameters({ parameters, ...rest }: { parameters: ParameterInfo[] | null }): object {
  return {
    ...rest,
    parameters:
      parameters?.map((parameter) => ({ ...parameter, attributes: valuesToJson(parameter.attributes) })) ?? [],
  };
}
